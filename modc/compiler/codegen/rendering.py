"""Loads the Jinja2 templates."""

from __future__ import annotations

from functools import cache
from pathlib import Path

import jinja2


@cache
def template_named(name: str) -> jinja2.Template:
    loader = jinja2.FileSystemLoader(Path(__file__).parent / "templates")
    environment = jinja2.Environment(
        loader=loader, trim_blocks=True, keep_trailing_newline=True, undefined=jinja2.StrictUndefined
    )
    return environment.get_template(name)
