"""The steady state of a canonical system, its eigenvalues, and its stable subspace.

At a root z* of the rates, the ordered Schur form of their Jacobian splits the stable directions from the others. It is
a saddle if there are as many stable ones as given states.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np

from modc.core.errors import SolveError, listing
from modc.core.results import Check, SteadyState
from modc.numerics.arrays import Array
from modc.numerics.complementarity import Pairs, complementary_system, solve_by_smoothing
from modc.numerics.homotopy import shrink_residuals
from modc.numerics.linear import Matrix
from modc.numerics.newton import newton
from modc.numerics.systems import NoConvergence, System
from modc.solvers.continuous.explicit_time import DISTANT_FUTURE, last_movement
from modc.solvers.continuous.instant import (
    Units,
    active_jacobians,
    canonical_values,
    instant_equations,
    maximises,
    natural_units,
    solve_paired,
    state_constraints,
)
from modc.solvers.continuous.problem import CanonicalSystem, Instants
from modc.solvers.continuous.reporting import named_values
from modc.solvers.continuous.scales import TINY, ZERO_AT_REST

# A balanced matrix with a singular value below this is singular. The first is for the algebraic equations, and the
# second for the given states' part of the stable subspace.
_UNDETERMINED, _UNREACHED = 1e-11, 1e-10
# A variable takes part in such a freedom if it has this share of its direction.
_TAKES_PART = 1e-6
# A real part below this share of the largest root is zero.
_ZERO_ROOT = 1e-9
# The rounding error of a row, as a share of its terms.
_ROW_ROUNDING = 1e-12
# A model that still moves after this share of DISTANT_FUTURE never stops.
_NEVER_CALM = 0.9
# A variable has collapsed below this share of its guess, and a constraint is broken by this share of the states.
_COLLAPSED, _BROKEN = 1e-9, 1e-9
# What stands for a guess that the file leaves at zero. Then the states and the controls are tried at these multiples,
# and at last every variable without a bound at these.
_FILL = 0.5
_STATES_AND_CONTROLS = ((10, 1), (0.1, 0.3), (100, 10))
_ORDERS_OF_SIZE = (1e-3, 1e3, 1e-6, 1e6)


class StateConstraintBinds(SolveError):
    """The solution of the canonical system breaks a constraint on the states alone."""


@dataclass(frozen=True, eq=False)
class RestPoint:
    system: CanonicalSystem
    instant: Instants
    #: One column.
    unknowns: Array

    @property
    def steady_state(self) -> SteadyState:
        values = named_values(self.system.model, self.unknowns[self.system.own], self.instant)
        return SteadyState({name: float(value[0]) for name, value in values.items()})

    @cached_property
    def units(self) -> Units:
        return natural_units(self.system, self.unknowns, self.instant)

    @cached_property
    def sizes(self) -> Array:
        size = np.abs(self.unknowns[:, 0])
        return np.where(size > ZERO_AT_REST * self.units.unknowns, size, self.units.unknowns)

    @cached_property
    def linearisation(self) -> tuple[Array, Array]:
        """The slopes of the rates, and of the algebraic unknowns, by the states and costates."""
        jacobian, first = active_jacobians(self.system, self.unknowns, self.instant)[0], self.system.differential
        if not np.isfinite(jacobian).all():
            raise SolveError(f"the model has no finite slope at the steady state {self.description}")
        scaled = jacobian[first:, first:] * self.sizes[first:]
        for axis in (1, 0):
            scaled = scaled / np.maximum(np.abs(scaled).max(axis=axis, keepdims=True, initial=0), TINY)
        if len(scaled) and np.linalg.svd(scaled, compute_uv=False)[-1] < _UNDETERMINED:
            raise self._undetermined(np.abs(np.linalg.svd(scaled)[2][-1]))
        response = -np.linalg.solve(jacobian[first:, first:], jacobian[first:, :first])
        return jacobian[:first, :first] + jacobian[:first, first:] @ response, response

    @cached_property
    def roots(self) -> Array:
        roots = np.linalg.eigvals(self.linearisation[0]).astype(complex)
        real = np.where(np.abs(roots.real) <= _ZERO_ROOT * np.abs(roots).max(), 0.0, roots.real)
        return np.sort_complex(real + 1j * roots.imag)

    @cached_property
    def subspaces(self) -> tuple[Array, Array]:
        """Columns that span the stable subspace, and rows that are zero on just that subspace."""
        from scipy.linalg import schur

        sizes = self.sizes[: self.system.differential]
        _, basis, count = schur(self.linearisation[0] * sizes / sizes[:, None], sort="lhp")
        return basis[:, :count] * sizes[:, None], basis[:, count:].T / sizes

    @property
    def slowest_decay(self) -> float:
        stable = self.roots.real[self.roots.real < 0]
        return float(np.abs(stable if len(stable) else self.roots.real).min())

    @cached_property
    def calm_from(self) -> float:
        """The time from which t no longer disturbs this steady state."""
        if not self.system.model.timed:
            return 0.0

        def rows_at(time: Array) -> Array:
            instants = self.instant._replace(time=time)
            values = canonical_values(self.system, self.unknowns, instants)
            # A limit may move as it likes while it is not reached.
            slack = self.system.inequalities[self.unknowns[self.system.inequalities, 0] <= 0]
            values[slack] = np.minimum(values[slack], 0)
            return values

        slopes = self.system.functions.jacobians(self.unknowns, self.instant, len(self.unknowns))[0]
        terms = np.nan_to_num(np.abs(slopes) @ np.abs(self.unknowns[:, 0]), posinf=0.0)
        calm = last_movement(rows_at, _ROW_ROUNDING * terms)
        if calm > _NEVER_CALM * DISTANT_FUTURE:
            raise SolveError(
                "the model never stops changing with t, so it has no steady state to head for\n"
                "Write it in stationary variables, or use optimal_control."
            )
        return calm

    @property
    def description(self) -> str:
        return listing([f"{name} = {value:.6g}" for name, value in self.steady_state.items()], 5)

    def check(self, given: Array) -> Check:
        """Whether exactly one path leads here from any values of the `given` states nearby."""
        stable, count = int((self.roots.real < 0).sum()), len(given)
        names = listing([self.system.model.states[state] for state in given]) or "none"
        roots = "root" if stable == 1 else "roots"
        states = "state" if count == 1 else "states"
        tally = f"{stable} stable {roots} for {count} predetermined {states} ({names})"
        if (self.roots.real == 0).any() or (stable == count and self.subspaces[0].shape[1] != count):
            verdict = f"a root with a real part of zero, so paths need not return to this steady state: {tally}"
        elif stable != count:
            outcome = "many, so many paths converge" if stable > count else "few, so no path converges"
            verdict = f"{tally}: too {outcome}"
        elif count and np.linalg.svd(self.subspaces[0][given] / self.sizes[given, None])[1][-1] < _UNREACHED:
            verdict = f"{tally}, but the stable directions do not move those states, so no path converges"
        else:
            return Check(self.roots, True, f"{tally}: one path converges")
        return Check(self.roots, False, verdict)

    def require_saddle(self, given: Array) -> None:
        check = self.check(given)
        if not check.stable:
            roots = [f"{root.real:.6g}" + (f"{root.imag:+.6g}i" if root.imag else "") for root in self.roots]
            advice = "" if self.system.payoff else " States in histval are predetermined, and the others jump."
            raise SolveError(
                f"there is no unique saddle path: {check.verdict}\n"
                f"The roots are {listing(roots, 12)}, at the steady state {self.description}.{advice}"
            )
        if not maximises(self.system, self.unknowns, self.instant)[0]:
            raise SolveError(
                f"the controls do not maximise the Hamiltonian at the steady state {self.description}\n"
                "planner_objective is maximised: write a loss with a minus sign.",
                self.system.rows[self.system.differential].place,
            )

    def _undetermined(self, freedom: Array) -> SolveError:
        controls = self.system.model.controls
        names = [name for name, share in zip(controls, freedom, strict=False) if share > _TAKES_PART] or [
            "the multipliers"
        ]
        advice = (
            "saddle_path needs a Hamiltonian that is strictly concave in the controls, and a control in every "
            "equation without dot(). optimal_control needs neither."
            if self.system.payoff
            else "An equation without dot() must determine a variable that is not a state."
        )
        return SolveError(
            f"the states do not determine {listing(names)} at the steady state {self.description}\n{advice}"
        )


@np.errstate(all="ignore")
def find_rest_point(
    system: CanonicalSystem, parameters: Any, exogenous: Array, guess: Array, given: Array | None = None
) -> RestPoint:
    """The root of the canonical system nearest `guess`, which is (states + controls,). `exogenous` has the lasting values.

    A planner's steady state, or one at which a variable has collapsed to zero, is passed over if it is no saddle
    for the `given` states and another one is. Newton's method is tried from several starts, in levels and in logs, and
    then homotopy is.
    """
    instant = Instants(np.array([DISTANT_FUTURE]), np.reshape(exogenous, (-1, 1)), parameters)
    failures: list[NoConvergence] = []
    found, is_rate = [], _is_rate(system)
    for unknowns in _rest_candidates(system, instant, guess, failures):
        point = RestPoint(system, instant, unknowns[:, None])
        found.append(point)
        sizes = np.where(guess == 0, 1.0, np.abs(guess))
        collapsed = (np.abs(unknowns[system.own]) <= _COLLAPSED * sizes)[~is_rate].any()
        if given is None or not (system.payoff or collapsed) or is_saddle(point, given):
            break
    else:
        if not found:
            raise _no_rest_point(system, failures[0])
        point = found[0]
    require_slack(system, point.unknowns, instant, "at the steady state")
    return point


def require_slack(system: CanonicalSystem, unknowns: Array, instants: Instants, when: str = "") -> None:
    """Constraints on states alone are left out of the equations, so the answer stands only if it meets them."""
    values = canonical_values(system, unknowns, instants)
    for row in state_constraints(system):
        broken = values[row] < -_BROKEN * np.abs(unknowns[: len(system.model.states)]).max()
        if broken.any():
            raise StateConstraintBinds(
                f"`{system.rows[row].text}` would bind {when or f'at t = {instants.time[broken.argmax()]:.4g}'}\n"
                "Under saddle_path a constraint on states alone cannot bind in a game, or at the steady state. "
                "For one planner, use optimal_control with a long horizon.",
                system.rows[row].place,
            )


def _is_rate(system: CanonicalSystem) -> Array:
    """A rate that the model gives only implicitly is the one kind of unknown that the file does not declare."""
    return np.array([name not in system.model.declared for name in system.model.variables])


def is_saddle(point: RestPoint, given: Array) -> bool:
    try:
        point.require_saddle(given)
    except SolveError:
        return False
    return True


def _rest_candidates(
    system: CanonicalSystem, instant: Instants, guess: Array, failures: list[NoConvergence]
) -> Iterator[Array]:
    is_state = np.arange(len(guess)) < len(system.model.states)
    filled = np.where((guess == 0) & ~_is_rate(system), _FILL, guess)
    starts = [guess, filled, *(filled * np.where(is_state, *factors) for factors in _STATES_AND_CONTROLS)]
    row, column = system.functions.first_index
    bounded = np.isin(system.own, column[np.isin(row, system.inequalities)]) & ~is_state
    starts += [filled * np.where(bounded, 1, factor) for factor in _ORDERS_OF_SIZE]
    owns = [with_multipliers(system, instant, np.array(own)) for own in dict.fromkeys(map(tuple, starts))]

    def directly(equations: System, pairs: Pairs, start: Array) -> Array:
        return start

    def by_homotopy(equations: System, pairs: Pairs, start: Array) -> Array:
        return shrink_residuals(complementary_system(equations, pairs), start).point

    def from_inside(equations: System, pairs: Pairs, start: Array) -> Array:
        return solve_by_smoothing(equations, pairs, start).point

    slow = [by_homotopy, from_inside] if len(system.inequalities) else [by_homotopy]
    for methods in ([directly, _root_in_logs], slow):
        for start, approach in product(owns, methods):
            equations, pairs = instant_equations(system, start[:, None], instant, 0)
            try:
                yield solve_paired(equations, pairs, approach(equations, pairs, start)).point
            except NoConvergence as fault:
                failures.append(fault)


def _root_in_logs(equations: System, pairs: Pairs, start: Array) -> Array:
    """Newton in the logarithms of the positive unknowns, which copes with guesses of the wrong order of size."""
    plain, positive = complementary_system(equations, pairs), start > 0

    def levels(point: Array) -> Array:
        return np.where(positive, np.exp(point), point)

    def jacobian(point: Array) -> Matrix:
        matrix = plain.jacobian(levels(point))
        return Matrix(matrix.sparsity, matrix.values * np.where(positive, np.exp(point), 1.0)[matrix.sparsity.columns])

    in_logs = System(lambda point: plain.residual(levels(point)), jacobian)
    return levels(newton(in_logs, np.where(positive, np.log(start), start)).point)


def with_multipliers(system: CanonicalSystem, instant: Instants, own: Array) -> Array:
    """Pontryagin's conditions are linear in the costates and multipliers, so least squares gives a guess of those."""
    unknowns = np.zeros(len(system.rows))
    unknowns[system.own] = own
    if system.payoff:
        free = np.setdiff1d(np.arange(len(unknowns)), np.append(system.own, system.inequalities))
        rows = np.arange(len(system.model.states), system.differential + len(system.model.controls))
        slopes = system.functions.jacobians(unknowns[:, None], instant, len(unknowns))[0][np.ix_(rows, free)]
        values = canonical_values(system, unknowns[:, None], instant)[rows, 0]
        if np.isfinite(slopes).all() and np.isfinite(values).all():
            unknowns[free] = np.linalg.lstsq(slopes, -values, rcond=None)[0]
    return unknowns


def _no_rest_point(system: CanonicalSystem, fault: NoConvergence) -> SolveError:
    row = system.rows[int(np.nan_to_num(np.abs(fault.residual), nan=np.inf).argmax())]
    return SolveError(
        f"no steady state was found: {fault.reason}, and `{row.text}` is furthest from rest\n"
        "Give closer guesses in initval. A model that grows for ever must be written in stationary variables.",
        row.place,
    )
