"""The households' equations in every cell, as one system for each lane.

Where an equation F has bounds on a variable x, its row is Fischer and Burmeister's function of x - lower, upper - x and
F, as in `numerics/complementarity.py`.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from modc.core.household_model import Case, LifeCycleFunctions
from modc.numerics.arrays import Array
from modc.numerics.chains import Chains
from modc.numerics.complementarity import fischer_burmeister, minimum_with_slopes
from modc.solvers.households.life_cycle.failures import EmptyLimits, NoEquation, TwoEquations, first_cell
from modc.solvers.households.life_cycle.lives import Sheet, picked
from modc.solvers.households.life_cycle.population import require

# A variable counts as at least this share of the largest, or of 1, since one that is 0 throughout has no size of its own.
_LEAST_SHARE = 1e-3
# A slope is taken this far from a zero, next to the variable's size: at 0 itself a power has an infinite one, or none.
_HAIR = 1e-12


@dataclass(eq=False)
class Bounded:
    """An equation with bounds, and the cells in which it holds."""

    group: int
    case: Case
    cells: Array
    variable: int
    #: The rows of the bounds at each age, or None.
    lower: Array | None
    upper: Array | None
    #: -1 if the equation is written with the opposite sign to lmmcp's.
    sign: float = 1.0
    #: What brings its residual to the units of the variables.
    scale: Array | float = 1.0


class Weighted(NamedTuple):
    """A generated row, or with `variable` an unknown itself, and its weight in the system's row for a group."""

    group: int
    row: int
    weight: Array
    variable: int | None = None


class Choices:
    """It belongs to one solve. Unknowns have the shape (variables, ages, lanes), and residuals have a row for each group."""

    def __init__(self, sheet: Sheet, setting: Sheet, known: Array) -> None:
        """`known` has the values of the `setting`."""
        self.sheet, self.lives = sheet, sheet.lives
        self.functions: LifeCycleFunctions = sheet.functions.households.functions
        dates = sheet.functions.own.values()
        self.lagged, self.leading = (
            np.array(sorted({variable for variable, shift in dates if shift == side}), dtype=int) for side in (-1, 1)
        )
        #: The generated row that stands for each group in each cell.
        self.rows = np.empty((len(self.functions.equations), *self.lives.shape), dtype=int)
        self.bounded: list[Bounded] = []
        for group, cases in enumerate(self.functions.equations):
            for case, cells in self._cases_with_cells(cases, setting, known):
                np.copyto(self.rows[group], self.lives.rows_by_age(case.rows), where=cells)
                if case.limits and cells.any():
                    variable, *sides, _ = case.limits
                    lower, upper = (None if side is None else self.lives.rows_by_age(side) for side in sides)
                    position = self.functions.variables.index(variable)
                    self.bounded.append(Bounded(group, case, cells, position, lower, upper))
        #: For each generated row of an equation: its group, and the cells in which it holds.
        self.held = {
            row: (group, self.rows[group] == row)
            for group, cases in enumerate(self.functions.equations)
            for case in cases
            for row in case.rows
        }

    def _cases_with_cells(self, cases: Sequence[Case], setting: Sheet, known: Array) -> Iterator[tuple[Case, Array]]:
        taken = np.full(self.lives.shape, -1)
        for case in cases:
            if case.when is not None:
                require(setting, case.when, known[case.when], np.isfinite(known[case.when]), "a number")
                cells = known[case.when] != 0
                if (twice := cells & (taken >= 0)).any():
                    age, lane = first_cell(twice, self.sheet)
                    raise TwoEquations(self.sheet, case.rows[0], age, lane, int(taken[age, lane]))
                taken[cells] = case.rows[0]
                yield case, cells
        default = next((case for case in cases if case.when is None), None)
        if default:
            yield default, taken < 0
        elif (taken < 0).any():
            raise NoEquation(self.sheet, cases[0].rows[0], *first_cell(taken < 0, self.sheet))

    def limits(self, bounded: Bounded, values: Array) -> tuple[Array, Array]:
        """They are infinite in the cells in which the equation does not hold."""
        lower, upper = (
            np.where(bounded.cells, default if rows is None else picked(values, rows), default)
            for rows, default in ((bounded.lower, -np.inf), (bounded.upper, np.inf))
        )
        return lower, upper

    def require_room(self, values: Array) -> None:
        for bounded in self.bounded:
            lower, upper = self.limits(bounded, values)
            if (lower > upper).any():
                assert bounded.case.limits
                age, lane = first_cell(lower > upper, self.sheet)
                raise EmptyLimits(self.sheet, bounded.case.rows[0], age, lane, bounded.case.limits.text)

    def residuals(self, choices: Array, values: Array, smoothing: float = 0.0) -> Array:
        """`values` are the generated rows at `choices`."""
        residuals = picked(values, self.rows)
        for bounded in self.bounded:
            joined = self._joined(bounded, choices, values, smoothing)[0]
            np.copyto(residuals[bounded.group], joined, where=bounded.cells)
        return residuals

    def on_bounds(self, choices: Array, values: Array) -> Array:
        """The choices with each variable exactly on the bound that binds it."""
        choices = choices.copy()
        for bounded in self.bounded:
            _, by_lower, by_upper, _ = self._joined(bounded, choices, values, None)
            lower, upper = self.limits(bounded, values)
            value = choices[bounded.variable]
            value[:] = np.where(by_lower != 0, lower, np.where(by_upper != 0, upper, np.clip(value, lower, upper)))
        return choices

    def within_bounds(self, choices: Array, values: Array) -> Array:
        choices = choices.copy()
        for bounded in self.bounded:
            lower, upper = self.limits(bounded, values)
            choices[bounded.variable] = np.fmin(np.fmax(choices[bounded.variable], lower), upper)
        return choices

    def _joined(self, bounded: Bounded, choices: Array, values: Array, smoothing: float | None) -> tuple[Array, ...]:
        """The condition, and its slopes by x - lower, by x - upper and by F. With no `smoothing` it is a minimum."""
        join = minimum_with_slopes if smoothing is None else fischer_burmeister
        lower, upper = self.limits(bounded, values)
        value, weight = choices[bounded.variable], bounded.sign * bounded.scale
        residual = weight * picked(values, self.rows[bounded.group])
        inner, by_room, by_residual = join(upper - value, -residual, smoothing or 0.0)
        outer, by_excess, by_inner = join(value - lower, -inner, smoothing or 0.0)
        return outer, by_excess, by_inner * by_room, by_inner * by_residual * weight

    def slopes(self, choices: Array) -> Array:
        """The generated derivatives. It also brings the scale of each bounded equation up to date."""
        slopes = self.sheet.slopes(off_zero(choices))
        functions = self.sheet.functions
        for bounded in self.bounded:
            total = np.zeros(self.lives.shape)
            for entry, (row, position) in enumerate(functions.entries):
                if row in bounded.case.rows and position in functions.own:
                    total += np.where(self.held[row][1], np.abs(slopes[entry]), 0.0)
            bounded.scale = 1 / np.where(np.isfinite(total) & (total > 0), total, 1.0)
        return slopes

    def weights(self, choices: Array, values: Array, smoothing: float | None) -> list[Weighted]:
        """How the system's rows are made of generated rows and unknowns, to first order."""
        of_rows = {row: cells.astype(float) for row, (_, cells) in self.held.items()}
        others = []
        for bounded in self.bounded:
            _, by_lower, by_upper, by_residual = self._joined(bounded, choices, values, smoothing)
            for row in bounded.case.rows:
                of_rows[row] = np.where(self.held[row][1], by_residual, 0.0)
            others.append(Weighted(bounded.group, -1, by_lower + by_upper, bounded.variable))
            for rows, weight in ((bounded.lower, by_lower), (bounded.upper, by_upper)):
                if rows is not None:
                    others += [Weighted(bounded.group, row, -weight * (rows == row)) for row in set(rows.flat)]
        return [Weighted(self.held[row][0], row, weight) for row, weight in of_rows.items()] + others

    def weighted_slopes(self, slopes: Array, weights: list[Weighted], by_own: bool) -> Iterator[tuple[int, int, Array]]:
        """Each derivative of the system, by the households' variables or by the others: its group, input and values."""
        functions, of_row = self.sheet.functions, {each.row: each for each in weights}
        for entry, (row, position) in enumerate(functions.entries):
            if row in of_row and (position in functions.own) == by_own:
                group, _, weight, _ = of_row[row]
                yield group, position, np.where(weight != 0, weight * slopes[entry], 0.0)

    def jacobian(self, slopes: Array, weights: list[Weighted]) -> Chains:
        count, (ages, lanes) = len(self.rows), self.lives.shape
        columns = {-1: self.lagged.tolist(), 0: list(range(count)), 1: self.leading.tolist()}
        blocks = {shift: np.zeros((ages, count, len(listed), lanes)) for shift, listed in columns.items()}
        for group, position, slope in self.weighted_slopes(slopes, weights, by_own=True):
            variable, shift = self.sheet.functions.own[position]
            blocks[shift][:, group, columns[shift].index(variable)] += slope
        for group, _, weight, unknown in weights:
            if unknown is not None:
                blocks[0][:, group, unknown] += weight
        lower, upper = (np.where(self.lives.has_neighbour(side)[:, None, None], blocks[side], 0.0) for side in (-1, 1))
        return Chains(lower, blocks[0], upper, self.lagged, self.leading)


def sizes_of(choices: Array) -> Array:
    """The size of each variable, in the shape (variables, 1, 1)."""
    largest = np.abs(choices).max(axis=(1, 2), keepdims=True)
    return np.maximum(largest, _LEAST_SHARE * (min(1.0, largest.max()) or 1.0))


def off_zero(choices: Array) -> Array:
    """Where slopes are taken."""
    return np.where(choices == 0, _HAIR * sizes_of(choices), choices)


def equilibrated(chains: Chains, sizes: Array) -> tuple[Chains, Array]:
    """The system with each row divided by the size of its terms, and those sizes, of shape (ages, rows, lanes)."""
    parts = ((chains.lower, sizes[chains.lagged]), (chains.middle, sizes), (chains.upper, sizes[chains.leading]))
    terms = sum(np.einsum("jikc,k->jic", np.abs(block), size) for block, size in parts)
    terms = np.where(terms > 0, terms, 1.0)
    lower, middle, upper = (block / terms[:, :, None] for block, _ in parts)
    return chains._replace(lower=lower, middle=middle, upper=upper), terms
