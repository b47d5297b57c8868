"""Forwards the imports of saved modules from addresses that no longer exist."""

import sys
from functools import partial
from importlib import import_module
from types import ModuleType
from typing import Any

_MOVED = {
    "modc.runtime.continuous.session": "modc.runtime.session",
    "modc.syntax.matlab.blocks": "modc.runtime.matlab.parsing",
}


def forward_old_addresses() -> None:
    """The module at the new address is loaded only when a name is taken from the old one."""
    for old, new in _MOVED.items():
        stand_in = sys.modules.setdefault(old, ModuleType(old))
        vars(stand_in)["__getattr__"] = partial(_name_at, new)


def _name_at(address: str, name: str) -> Any:
    # Tools that go through all loaded modules ask for names such as __file__, and should load nothing.
    if name.startswith("_"):
        raise AttributeError(name)
    return getattr(import_module(address), name)
