"""A system of equations F(x) = 0, its root, and the ways in which the search for one can end without it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.linear import Matrix
from modc.numerics.tolerances import LEAST_SIZE

# How far from a point, next to its size, a slope is taken if it is infinite there.
_HAIR = 1e-9


class System(NamedTuple):
    """n equations in n unknowns. Both functions take a point of shape (n,)."""

    residual: Callable[[Array], Array]
    jacobian: Callable[[Array], Matrix]


@dataclass
class Root:
    point: Array
    residual: Array
    iterations: int
    #: The last Jacobian that was solved with, or the one at the root if the guess was right.
    jacobian: Matrix

    @property
    def max_residual(self) -> float:
        return float(np.abs(self.residual).max(initial=0.0))


class Stop(Enum):
    """Why a search ended without a root."""

    UNDEFINED_START = auto()
    ITERATION_LIMIT = auto()
    NO_CONTRACTION = auto()
    SINGULAR = auto()
    NO_DESCENT = auto()
    SHORT_STEPS = auto()
    RUNAWAY = auto()
    GMRES_STALLS = auto()
    TRUST_REGION_FAILS = auto()
    HOMOTOPY_UNDEFINED = auto()
    HOMOTOPY_STALLS = auto()
    ACTIVE_SET_CYCLES = auto()
    NO_MAXIMUM = auto()
    IPOPT_MISSING = auto()
    #: The caller, or a subclass of NoConvergence, knows the reason.
    OTHER = auto()


class IpoptMissing(Exception):
    """CasADi is not installed, as may happen to a standalone module."""

    message = "this problem needs the solver IPOPT; install it with `pip install casadi`"


_REASONS = {
    Stop.UNDEFINED_START: "the equations cannot be evaluated at the starting values",
    Stop.ITERATION_LIMIT: "no convergence in {iterations} iterations",
    Stop.NO_CONTRACTION: "the steps do not shrink",
    Stop.SINGULAR: "the Jacobian is singular",
    Stop.NO_DESCENT: "no step reduces the residuals",
    Stop.SHORT_STEPS: "the steps became too short",
    Stop.RUNAWAY: "the values grow without bound",
    Stop.GMRES_STALLS: "GMRES stalls",
    Stop.TRUST_REGION_FAILS: "the trust region failed",
    Stop.HOMOTOPY_UNDEFINED: "homotopy has no place to start from",
    Stop.HOMOTOPY_STALLS: "too many steps",
    Stop.ACTIVE_SET_CYCLES: "the constraints that bind do not settle",
    Stop.NO_MAXIMUM: "the controls do not maximise the Hamiltonian",
    Stop.IPOPT_MISSING: IpoptMissing.message,
}


@dataclass(eq=False)
class NoConvergence(Exception):
    """The search gave up at `point`."""

    stop: Stop
    point: Array
    residual: Array
    #: The first point that it met at which a residual is not a number.
    outside: Array | None = None
    iterations: int = 0

    @property
    def reason(self) -> str:
        """For a message."""
        return _REASONS[self.stop].format(iterations=self.iterations)

    def at(self, point: Array, residual: Array, outside: Array | None = None) -> NoConvergence:
        """The same failure, as a larger system sees it."""
        return NoConvergence(self.stop, point, residual, outside, self.iterations)


def finite_jacobian(system: System, point: Array) -> Matrix:
    """The Jacobian, taken a hair away where a slope such as that of sqrt at zero is infinite."""
    jacobian = system.jacobian(point)
    broken = ~np.isfinite(jacobian.values)
    if broken.any():
        nearby = system.jacobian(point + _HAIR * np.maximum(np.abs(point), 1.0)).values
        nearby = np.where(np.isfinite(nearby), nearby, 0.0)
        jacobian = jacobian.with_values(np.where(broken, nearby, jacobian.values))
    jacobian.sizes = np.maximum(np.abs(point), LEAST_SIZE)
    jacobian.point = point
    return jacobian


def offset_system(system: System, offset: Array) -> System:
    """F(x) - offset."""
    return System(lambda point: system.residual(point) - offset, system.jacobian)


def in_units(system: System, units: Array, row_units: Array) -> System:
    """F(units y)/row_units, so that what counts as zero suits each unknown and each row."""

    def jacobian(point: Array) -> Matrix:
        plain = system.jacobian(point * units)
        return plain.with_values(plain.values * units[plain.sparsity.columns] / row_units[plain.sparsity.rows])

    return System(lambda point: system.residual(point * units) / row_units, jacobian)
