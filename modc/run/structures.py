"""What the commands know of M_, oo_ and options_. The table of their fields is in run/matlab/fields."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from modc.core.errors import ModelError

POLICY = frozenset({"occbin_solver", "conditional_forecast", "osr"})
STOCHASTIC = frozenset({"stoch_simul", "forecast", "evaluate_planner_objective", "extended_path", *POLICY})
PATHS = frozenset({"perfect_foresight_setup", "perfect_foresight_solver"})
#: The commands that may run the smoother, and all that take the model to data.
SMOOTHING = frozenset({"estimation", "calib_smoother", "shock_decomposition", "initial_condition_decomposition"})
ESTIMATING = SMOOTHING | {"identification"}
_AFTER_SMOOTHING = frozenset({"plot_shock_decomposition", "smoother2histval"})
#: The commands that read the structures or leave something in them.
COMMANDS_ON_STRUCTURES = STOCHASTIC | PATHS | ESTIMATING | _AFTER_SMOOTHING | {"steady", "calibrate", "check"}


@dataclass(frozen=True)
class Unheeded:
    """A change to a field that modc cannot honour."""

    cause: ModelError
    #: The commands that it would have changed, and those that replace the field and so end the change.
    read_by: frozenset[str]
    renewed_by: frozenset[str] = frozenset()


@dataclass
class Structures:
    #: By the field's whole name: the results, and whatever else is only held. A function stands for its value.
    held: dict[str, Any] = field(default_factory=dict)
    unheeded: dict[str, Unheeded] = field(default_factory=dict)
    #: What has happened since MATLAB last looked: the name of a command, or a record of what one found.
    news: list[Any] = field(default_factory=list)
    #: The results that Dynare puts into the workspace, such as y_e. Even a call of a function does that.
    variables: dict[str, Any] = field(default_factory=dict)

    def require_heeded(self, command: str) -> None:
        stopping = [change for change in self.unheeded.values() if command in change.read_by]
        if stopping:
            raise stopping[0].cause

    def run(self, name: str, command: Callable[..., Any], /, *arguments: Any, **options: Any) -> Any:
        self.require_heeded(name)
        result = command(*arguments, **options)
        self.unheeded = {path: change for path, change in self.unheeded.items() if name not in change.renewed_by}
        self.news.append(name)
        return result
