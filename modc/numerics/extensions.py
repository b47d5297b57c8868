"""SciPy's compiled modules without their packages, which take longer to import than most models take to solve."""

from __future__ import annotations

import sys
from contextlib import suppress
from functools import cache
from importlib import import_module
from importlib.machinery import PathFinder
from importlib.util import find_spec, module_from_spec
from typing import Any


@cache
def scipy_extension(name: str, routine: str) -> Any:
    """None unless the module has this routine. These modules are private, so each caller has a public way too."""
    module = sys.modules.get(name)
    if module is None:
        with suppress(ImportError, OSError):
            # On Windows, SciPy's package has to load first to say where its libraries are.
            package = import_module("scipy").__spec__ if sys.platform == "win32" else find_spec("scipy")
            tops = getattr(package, "submodule_search_locations", ())
            if spec := PathFinder.find_spec(name, ["/".join([top, *name.split(".")[1:-1]]) for top in tops]):
                module = module_from_spec(spec)
                # SciPy's own import has to find the module missing, or it does not attach it to its package.
                sys.modules.pop(name, None)
    return module if hasattr(module, routine) else None
