"""A solved path, and how it was found."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from typing import Any, NamedTuple

from modc.core.diagnosis import Dependence
from modc.numerics.arrays import Array
from modc.numerics.systems import Root
from modc.solvers.paths.linear_solver import linear_solver_name
from modc.solvers.paths.stacked_system import PosedPath


class Method(Enum):
    """Each with its name in the results."""

    NEWTON = "Newton"
    QUASI_NEWTON = "quasi-Newton"
    NEIGHBOUR = "Newton from a neighbour"
    BY_PERIODS = "period by period"
    HOMOTOPY = "homotopy"
    SMOOTHING = "smoothing"
    LINEARISED = "linear approximation"
    TANGENT = "one linear step"
    IPOPT = "IPOPT"
    PROXIMAL = "proximal steps"


class Solved(NamedTuple):
    root: Root
    method: Method
    #: Whether it is a planner's path at which the objective has a minimum, as a loss does.
    is_minimum: bool = False


@dataclass(frozen=True, eq=False)
class PathSolution:
    path: PosedPath
    solved: Solved
    #: With households: how each dimension starts, how it ends, and its Transition.
    households: tuple[Any, ...] = ()

    @cached_property
    def table(self) -> Array:
        """A row for each variable, and columns for the lags, the periods and the leads."""
        return self.path.solved_table(self.solved.root.point)

    @property
    def method_name(self) -> str:
        return f"{self.solved.method.value}, {linear_solver_name(self.path)}"

    def dependence(self) -> Dependence | None:
        """Why this may be one path of many. Without leads, each period has been given the root nearest the last."""
        root = self.solved.root
        if self.path.stack.evaluator.looks_ahead and root.jacobian.may_be_singular():
            return self.path.dependence(root.point)
        return None
