"""Newton's method for all cohorts at once.

Each lane is a system of its own, with its own length of step, so one cohort that is hard does not hold back the others.
That is why this is not the Newton of `numerics/`. The factors of a Jacobian serve for as long as the error falls
quickly, and go on to the next solve.

An Euler equation such as c^-2 = beta R c(+1)^-2 also holds for -c. So no step may take a divisor, or the base of a power,
through zero.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.chains import FactoredChains, SingularLink
from modc.numerics.tolerances import ROUNDING_ERROR, TARGET_ERROR
from modc.solvers.households.life_cycle.choices import Choices, equilibrated, sizes_of
from modc.solvers.households.life_cycle.failures import NoPlan, Trouble, first_cell

# A double root, as that of hours^2 = 0, takes about forty steps.
_MOST_STEPS = 100
# It gives up once so many steps in a row have not halved the error.
_PATIENCE = 15
# Old factors are kept while each step leaves at most this share of the error.
_QUICK = 0.05
# The last step is taken unchecked once it should leave this error, if it cuts the error as the one before did. No step is
# trusted to cut it by more than the second factor.
_LEFT_OVER, _LEAST_CONTRACTION = 1e-13, 1e-3
# In so many first steps the error may grow by this factor, since Newton's path from a flat guess is seldom downhill.
_BOLD_STEPS, _BOLD_GROWTH = 12, 5.0
# The line search halves a step down to this fraction.
_LEAST_FRACTION = 1e-5
# What is this small next to its variable's size is a zero with rounding error, of which a power may have no value.
_ROUNDED_ZERO = 1e-14
# A value this small, with a step this large, sits where its equation is flat. It is moved away, up to so many times.
_NEAR_ZERO, _WILD_STEP, _MOST_MOVES = 1e-6, 1e4, 3


@dataclass(frozen=True, eq=False)
class Factors:
    chains: FactoredChains
    #: The size of each row's terms, of shape (ages, rows, lanes).
    terms: Array
    #: The scale of each bounded equation, by its first row.
    scales: dict[int, Array | float]


class Plans(NamedTuple):
    #: Of shape (variables, ages, lanes).
    choices: Array
    factors: Factors


class _Point(NamedTuple):
    choices: Array
    #: The generated rows.
    values: Array


class Newton:
    """With `strict`, even a base that the equations would allow to be negative stays as it is in the guess."""

    def __init__(self, system: Choices, strict: bool = True, smoothing: float = 0.0) -> None:
        self.system, self.strict, self.smoothing = system, strict, smoothing
        self._signs_kept: list[tuple[int, Array]] = []

    def solve(self, guess: Array, factors: Factors | None = None) -> Plans:
        """Raises NoPlan. `factors` are those of a solve nearby."""
        point = self._start(guess)
        factors = self._adopted(factors)
        moves, last_error, halved, halved_at = 0, np.inf, np.inf, 0
        misfit, contraction = None, 1.0
        for steps in range(_MOST_STEPS):
            is_fresh = factors is None
            factors = factors or self._factored(point)
            misfit = self._misfit(point, factors) if is_fresh or misfit is None else misfit
            error = float(np.abs(misfit).max())
            step = -factors.chains.solve(misfit).transpose(1, 0, 2)
            if (
                error * contraction <= _LEFT_OVER
                or error <= TARGET_ERROR
                or (is_fresh and last_error / 2 < error <= ROUNDING_ERROR)
            ):
                return Plans(self._finished(point, step), factors)
            last_error = error if is_fresh else last_error
            if is_fresh and error < halved / 2:
                halved, halved_at = error, steps
            if steps - halved_at > _PATIENCE:
                break
            if moves < _MOST_MOVES and is_fresh and (flat := _flat_cells(point.choices, step)).any():
                point = self._point(np.where(flat, np.maximum(sizes_of(point.choices), 1.0) / 2, point.choices))
                factors, moves = None, moves + 1
                continue
            growth = _BOLD_GROWTH if is_fresh and steps < _BOLD_STEPS else 1.0
            moved = self._line_search(point, step, misfit, factors, growth, _LEAST_FRACTION if is_fresh else 1.0)
            if moved is None and is_fresh:
                if error <= ROUNDING_ERROR:
                    return Plans(self._finished(point, 0 * step), factors)
                break
            point, misfit = moved or (point, misfit)
            contraction = float(np.abs(misfit).max()) / error
            factors = factors if contraction <= _QUICK else None
            contraction = max(contraction, _LEAST_CONTRACTION)
        raise self._unmet(point)

    def _start(self, guess: Array) -> _Point:
        point = self._point(guess)
        self._signs_kept = [
            (guard.row, cells)
            for guard in self.system.functions.guards
            if (cells := self.system.held[guard.owner][1]).any()
            and (guard.is_pole or (self.strict and (point.values[guard.row, cells] >= 0).all()))
        ]
        if (undefined := ~np.isfinite(self.system.residuals(*point))).any():
            raise self._failure(point, undefined, Trouble.UNDEFINED)
        for guard in self.system.functions.guards:
            cells = self.system.held[guard.owner][1]
            if guard.is_pole and (beyond := cells & (point.values[guard.row] < 0)).any():
                raise NoPlan(
                    self.system.sheet, guard.owner, *first_cell(beyond, self.system.sheet), Trouble.BEYOND_POLE
                )
        return point

    def _adopted(self, factors: Factors | None) -> Factors | None:
        if factors is None or factors.scales.keys() != {each.case.rows[0] for each in self.system.bounded}:
            return None
        for bounded in self.system.bounded:
            bounded.scale = factors.scales[bounded.case.rows[0]]
        return factors

    def _point(self, choices: Array) -> _Point:
        choices = np.where(np.abs(choices) < _ROUNDED_ZERO * sizes_of(choices), 0.0, choices)
        return _Point(choices, self.system.sheet.values(choices))

    def _factored(self, point: _Point) -> Factors:
        system = self.system
        slopes = system.slopes(point.choices)
        jacobian = system.jacobian(slopes, system.weights(*point, self.smoothing))
        chains, terms = equilibrated(jacobian, sizes_of(point.choices).ravel())
        if not np.isfinite(terms).all():
            raise self._failure(point, ~np.isfinite(terms).transpose(1, 0, 2), Trouble.UNDEFINED)
        try:
            factored = FactoredChains(chains)
        except SingularLink as link:
            row = int(system.rows[link.row, link.link, link.chain])
            raise NoPlan(system.sheet, row, link.link, link.chain, Trouble.SINGULAR) from None
        return Factors(factored, terms, {each.case.rows[0]: each.scale for each in system.bounded})

    def _misfit(self, point: _Point, factors: Factors) -> Array:
        """Each residual next to the terms of its equation, in the shape (ages, rows, lanes)."""
        return self.system.residuals(*point, self.smoothing).transpose(1, 0, 2) / factors.terms

    def _line_search(
        self, start: _Point, step: Array, misfit: Array, factors: Factors, growth: float, least: float
    ) -> tuple[_Point, Array] | None:
        """The new point and its misfit. None if no part of the step helps in some lane."""
        allowed = np.maximum(growth * _lengths(misfit), TARGET_ERROR)
        fractions = np.ones(len(allowed))
        while fractions.min() >= least:
            point = self._point(start.choices + fractions * step)
            left, lengths = self._measured(point, factors)
            if self.system.bounded and (outside := ~np.isfinite(lengths)).any():
                # A power of hours has no value just below their bound, where the step may well end.
                point = self._point(np.where(outside, self.system.within_bounds(*point), point.choices))
                left, lengths = self._measured(point, factors)
            is_too_far = ~(lengths < allowed)
            if not is_too_far.any():
                return point, left
            fractions[is_too_far] /= 2
        return None

    def _measured(self, point: _Point, factors: Factors) -> tuple[Array, Array]:
        """The misfit, and its length in each lane, which is NaN where a sign has changed that may not."""
        misfit = self._misfit(point, factors)
        lengths = _lengths(misfit)
        for row, cells in self._signs_kept:
            lengths[(cells & (point.values[row] < 0)).any(axis=0)] = np.nan
        return misfit, lengths

    def _finished(self, point: _Point, step: Array) -> Array:
        """The last step is too short to need a check, and lets the plans follow the least change of a price."""
        choices = point.choices + step
        choices = np.where((point.choices == 0) | (np.abs(choices) < _ROUNDED_ZERO * sizes_of(choices)), 0.0, choices)
        if not self.system.bounded or self.smoothing:
            return choices
        values = self.system.sheet.values(choices)
        self.system.require_room(values)
        return self.system.on_bounds(choices, values)

    def _unmet(self, point: _Point) -> NoPlan:
        self.system.require_room(point.values)
        misfit = np.nan_to_num(np.abs(self._misfit(point, self._factored(point))), nan=np.inf).transpose(1, 0, 2)
        return self._failure(point, misfit == misfit.max(), Trouble.UNMET)

    def _failure(self, point: _Point, marked: Array, trouble: Trouble) -> NoPlan:
        """`marked` has the shape of the residuals."""
        sheet = self.system.sheet
        age, lane = first_cell(np.logical_or.reduce(marked), sheet)
        # The message shows the sheet's inputs.
        sheet.values(point.choices)
        return NoPlan(sheet, int(self.system.rows[marked[:, age, lane].argmax(), age, lane]), age, lane, trouble)


def _lengths(misfit: Array) -> Array:
    return np.sqrt(np.einsum("jic,jic->c", misfit, misfit))


def _flat_cells(choices: Array, step: Array) -> Array:
    """As for someone who was retired in the guess and now works: hours^2 has no slope at 0."""
    sizes = sizes_of(choices)
    return (np.abs(choices) < _NEAR_ZERO * sizes) & (np.abs(step) > _WILD_STEP * np.maximum(sizes, 1.0))
