"""modc: a compiler for economic model files.

The names in `__all__` are the public interface. Every module and package below this one is private.
"""

from modc._api import ModcWarning, Model, load, loads
from modc._results import Results
from modc.runtime.errors import ModcError, ModelError, SolveError
from modc.runtime.results import Check, Path, Scenario, SteadyState

__all__ = [
    "Check",
    "ModcError",
    "ModcWarning",
    "Model",
    "ModelError",
    "Path",
    "Results",
    "Scenario",
    "SolveError",
    "SteadyState",
    "load",
    "loads",
]
