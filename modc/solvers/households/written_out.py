"""An economy of life cycles, linearised and written out age by age.

It is then a model like any other, whose first-order rule and eigenvalues the usual solvers find. Its variables are the
aggregates, followed by those such as a[30].
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from modc.core.compiled_model import CompiledModel, Equations, Row
from modc.core.errors import ModelError, Place
from modc.core.evaluator import Evaluator, evaluator_of
from modc.core.failures import Failure
from modc.numerics.arrays import Array
from modc.solvers.households.block import POPULATION, Stationary
from modc.solvers.households.blocks import sum_rows
from modc.solvers.households.life_cycle.block import Cohorts
from modc.solvers.households.steady import Households
from modc.solvers.perturbation.problem import LinearProblem
from modc.solvers.perturbation.solution import Solution


@dataclass(eq=False)
class NoRuleForHouseholds(Failure):
    order: int

    def error(self, place: Place) -> ModelError:
        if self.order > 1:
            return ModelError("with households, a decision rule is of the first order: write order = 1", place)
        advice = "use heterogeneity_solve and heterogeneity_simulate"
        return ModelError(f"households with risk have no rule in a few states: {advice}", place)


class _Entry(NamedTuple):
    row: int
    #: The name of a variable, and its date.
    input: tuple[str, int]
    value: float


class WrittenOutProblem(LinearProblem):
    """The rule of an economy with households. Its states include each age's lagged variables."""

    @np.errstate(all="ignore")
    def solve(self, level: Array, factor: Array) -> Solution:
        if self.options.order > 1:
            raise NoRuleForHouseholds(self.options.order)
        stationary = Households(self.model, self.options.households).at(level)
        model, whole_level = written_out(self.layout.evaluator, self.with_expectations(level), stationary)
        assert model.equations
        perturbation = replace(self.perturbation, equations=model.equations, order=1, higher=(), expectations=())
        problem = LinearProblem(replace(model, perturbation=perturbation), self.options)
        return replace(problem.solve(whole_level, factor), level=level)


def written_out(aggregate: Evaluator, level: Array, stationary: Sequence[Stationary]) -> tuple[CompiledModel, Array]:
    """The linear model, and its steady state. `aggregate` has the derivatives of the aggregate equations at `level`."""
    model, size = aggregate.model, aggregate.size
    rows, names, values = list(aggregate.equations.rows[:size]), list(model.endogenous), level[:size].tolist()
    entries, summing = [], set[int]()
    for households in stationary:
        if not isinstance(households, Cohorts):
            raise NoRuleForHouseholds(1)
        ages = _Ages(households, first_row=len(rows), is_alone=len(stationary) == 1)
        own_sums = sum_rows(evaluator_of(households.block.choices.model), households.block)
        entries += [*ages.entries(), *ages.sum_entries(own_sums)]
        summing.update(own_sums)
        rows += ages.rows()
        names += ages.names.ravel().tolist()
        values += ages.values.ravel().tolist()
    slopes = zip(
        aggregate.rows.tolist(), aggregate.derivative_inputs.tolist(), aggregate.static_derivatives(level), strict=True
    )
    for row, position, slope in slopes:
        name, date = aggregate.equations.inputs[position]
        if row < size and row not in summing and date is not None:
            entries.append(_Entry(row, (name, date), slope))
    reported = set(model.reported_variables)
    hidden = {name: row for row, name in enumerate(names) if name not in reported}
    whole = replace(model, endogenous=names, equations=_linear_equations(rows, entries, hidden), households=())
    return whole, np.concatenate([values, level[size:]])


def _linear_equations(rows: list[Row], entries: list[_Entry], hidden: dict[str, int]) -> Equations:
    """Only their derivatives at the steady state are known, and that they hold there."""
    positions = {dated: position for position, dated in enumerate(dict.fromkeys(entry.input for entry in entries))}
    slopes = np.array([entry.value for entry in entries])
    return Equations(
        rows=rows,
        inputs=list(positions),
        local_count=0,
        residuals=lambda z, p: np.zeros(len(rows)),
        jacobian=lambda z, p: slopes,
        entry_rows=[entry.row for entry in entries],
        entry_columns=[positions[entry.input] for entry in entries],
        auxiliaries=hidden,
        takes_one_period=True,
    )


class _Ages:
    """The variables and the equations of one dimension, each in an array of shape (ages, variables)."""

    def __init__(self, cohorts: Cohorts, first_row: int, is_alone: bool) -> None:
        self._linear, self._households = cohorts.linear, cohorts.block.households
        self._symbols = list(cohorts.block.choices.symbols)
        owner = "" if is_alone else f"_{self._households.name}"
        variables = list(self._households.functions.variables)
        # Where nothing moves the population, it is no state.
        if self._linear.loads[:, len(variables) :].any():
            variables += [POPULATION + owner, "survivors" + owner]
        self._count, first_age = len(variables), cohorts.lives.first_age
        self.values = self._linear.values[:, : self._count]
        self.names = np.array(
            [[f"{name}[{first_age + age}]" for name in variables] for age in range(len(self.values))], object
        )
        self._rows = first_row + np.arange(self.values.size).reshape(self.values.shape)

    def rows(self) -> list[Row]:
        label = f"an equation of the {self._households.name} for"
        return [Row(f"{label} {name}", self._households.at, "") for name in self.names.flat]

    def entries(self) -> Iterator[_Entry]:
        lower, middle, upper, lagged, leading = self._linear.chains
        for shift, blocks, variables in (
            (-1, lower, lagged),
            (0, middle, np.arange(middle.shape[2])),
            (1, upper, leading),
        ):
            for age, group, column in zip(*np.nonzero(blocks[:, : self._count, :, 0]), strict=True):
                if variables[column] < self._count:
                    name = self.names[age + shift, variables[column]]
                    yield _Entry(int(self._rows[age, group]), (name, shift), blocks[age, group, column, 0])
        for age, group, channel in zip(*np.nonzero(self._linear.loads[:, : self._count]), strict=True):
            yield from self._by_channel(int(self._rows[age, group]), channel, self._linear.loads[age, group, channel])

    def sum_entries(self, rows: list[int]) -> Iterator[_Entry]:
        yield from (_Entry(row, (name, 0), 1.0) for row, name in zip(rows, self._households.sums, strict=True))
        for shift, weights in self._linear.weights.items():
            for age, number, variable in zip(*np.nonzero(weights[:, :, : self._count]), strict=True):
                yield _Entry(rows[number], (self.names[age + shift, variable], shift), -weights[age, number, variable])
        for number, channel in zip(*np.nonzero(self._linear.direct), strict=True):
            yield from self._by_channel(rows[number], channel, -self._linear.direct[number, channel])

    def _by_channel(self, row: int, channel: int, slope: float) -> Iterator[_Entry]:
        symbol, date = self._linear.channels[channel]
        if date is not None:
            yield _Entry(row, (self._symbols[symbol], date), slope)
