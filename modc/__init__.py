"""modc: a compiler for economic model files.

The names in `__all__` are the public interface. Every module and package below this one is private.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

if _TYPE_CHECKING:
    from modc.api.model import ModcWarning, Model, load, loads
    from modc.api.posterior import Posterior
    from modc.api.results import Results, load_results
    from modc.api.state_space import StateSpace
    from modc.core.errors import ModcError, ModelError, SolveError
    from modc.core.results import Check, Path, Scenario, SteadyState

__all__ = [
    "Check",
    "ModcError",
    "ModcWarning",
    "Model",
    "ModelError",
    "Path",
    "Posterior",
    "Results",
    "Scenario",
    "SolveError",
    "StateSpace",
    "SteadyState",
    "load",
    "load_results",
    "loads",
]


def __getattr__(name: str) -> object:
    # On first use, so that the command can set up NumPy's threads before NumPy loads.
    if name in __all__:
        for home in ("core.errors", "core.results", "api.results", "api.model"):
            if hasattr(module := _import_module(f"modc.{home}"), name):
                return getattr(module, name)
    raise AttributeError(f"module 'modc' has no attribute '{name}'")


def load_ipython_extension(shell: object) -> None:
    """What `%load_ext modc` calls, to add the cell magic `%%modc`."""
    _import_module("modc.cli.notebook").register(shell)


def __dir__() -> list[str]:
    return __all__
