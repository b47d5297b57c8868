"""The variables that a user asks for, by name or by pattern."""

from __future__ import annotations

from collections.abc import Iterable
from fnmatch import fnmatchcase

from modc.core.errors import ModelError
from modc.core.results import name_hint


def chosen_variables(wanted: Iterable[str], known: Iterable[str]) -> list[str]:
    """In the order asked for. A pattern such as `K_*` gives its matches in the order of their declaration."""
    names, chosen = list(known), []
    for pattern in [wanted] if isinstance(wanted, str) else wanted:
        matches = [name for name in names if fnmatchcase(name, pattern)]
        if not matches:
            raise ModelError(f"there is no variable '{pattern}'; {name_hint(pattern, names)}")
        chosen += matches
    return list(dict.fromkeys(chosen))
