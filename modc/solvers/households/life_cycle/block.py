"""A life cycle without risk, as a block. At given prices each cohort's choices are a small banded system."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import NamedTuple

import numpy as np

from modc.core.compiled_model import CompiledModel
from modc.core.household_model import HouseholdModel, LifeCycleFunctions
from modc.numerics.arrays import Array
from modc.solvers.households.block import POPULATION, Aggregates
from modc.solvers.households.life_cycle.choices import Choices
from modc.solvers.households.life_cycle.linear import LinearLife
from modc.solvers.households.life_cycle.lives import AgeFunctions, Lives, Sheet, picked
from modc.solvers.households.life_cycle.newton import Plans
from modc.solvers.households.life_cycle.population import SURVIVAL, masses, require
from modc.solvers.households.life_cycle.search import Signs, find_plans, flat_guesses


class CrossSection(NamedTuple):
    """All ages at the end of a period."""

    #: Of shape (variables, ages).
    choices: Array
    #: The mass of each age that lives on.
    survivors: Array
    signs: Signs


@dataclass(frozen=True, eq=False)
class Cohorts:
    """The solved lives of a stationary state or of a path. Its arrays are in lanes."""

    block: LifeCycle
    lives: Lives
    plans: Plans
    signs: Signs
    mass: Array
    survival: Array
    sums: Array

    @property
    def level(self) -> Array:
        return self.lives.aggregates.level

    def by_age(self) -> dict[str, Array]:
        names = [*self.block.households.variables, POPULATION]
        cells = np.concatenate([self.plans.choices[: len(names) - 1], self.mass[None]])
        tables = self.lives.by_period(cells).transpose(0, 2, 1) + 0.0
        return dict(zip(names, tables[:, 0] if self.lives.is_stationary else tables, strict=True))

    def after(self, period: int = 1) -> CrossSection:
        choices, survivors = map(self.lives.by_period, (self.plans.choices, self.mass * self.survival))
        return CrossSection(choices[..., period - 1], survivors[:, period - 1], self.signs)

    @cached_property
    def linear(self) -> LinearLife:
        """Of a stationary state."""
        system, setting, _ = self.block.posed(self.lives)
        for bounded in system.bounded:
            bounded.sign = self.signs[bounded.case.rows[0]]
        return LinearLife(system, setting, Sheet(self.block.summed, self.lives), self.plans.choices, self.mass)


class LifeCycle:
    """`block.py` of the package above says what its methods do."""

    # The lives are solved to rounding error, and differences of paths then still give derivatives.
    accuracy = 1e-11

    def __init__(self, model: CompiledModel, households: HouseholdModel) -> None:
        assert households.ages
        self.households = households
        self.functions: LifeCycleFunctions = households.functions
        self.choices, self.setting, self.summed = (
            AgeFunctions(model, households, equations)
            for equations in (self.functions.choices, self.functions.setting, self.functions.summed)
        )
        self.inputs: Sequence[int] = [self.choices.symbols[name] for name in households.inputs]
        self.sums: Sequence[int] = [self.choices.symbols[name] for name in households.sums]
        #: The first age, and how many there are.
        self.ages = households.ages[0], households.ages[1] - households.ages[0] + 1

    @np.errstate(all="ignore")
    def stationary(self, level: Array, guess: Cohorts | None = None) -> Cohorts:
        lives = Lives(*self.ages, Aggregates(level[:, None], 0, 1, level))
        system, setting, known = self.posed(lives)
        mass = masses(setting, known, None)

        def guesses() -> Iterator[Array]:
            if guess:
                yield guess.plans.choices
            # At prices far from those of the guess, there is more likely no solution than another way to it.
            yield from islice(flat_guesses(system, known), 1 if guess else None)

        plans, signs = find_plans(
            system, guesses(), guess.signs if guess else {}, guess.plans.factors if guess else None
        )
        return Cohorts(self, lives, plans, signs, mass, known[SURVIVAL], self._sums(lives, plans.choices, mass)[:, 0])

    @np.errstate(all="ignore")
    def transition(
        self, aggregates: Aggregates, start: Cohorts | CrossSection, end: Cohorts, guess: Cohorts | None = None
    ) -> Cohorts:
        before = start.after() if isinstance(start, Cohorts) else start
        lives = Lives(*self.ages, aggregates, before.choices, end.after().choices)
        system, setting, known = self.posed(lives)
        mass = masses(setting, known, before.survivors)

        def guesses() -> Iterator[Array]:
            if guess:
                yield guess.plans.choices
            for at_rest in (end.after(), before):
                yield np.repeat(at_rest.choices[:, :, None], aggregates.periods, axis=2)

        signs = before.signs | end.signs | (guess.signs if guess else {})
        plans, signs = find_plans(system, guesses(), signs, guess.plans.factors if guess else None)
        return Cohorts(self, lives, plans, signs, mass, known[SURVIVAL], self._sums(lives, plans.choices, mass))

    @np.errstate(all="ignore")
    def stationary_slopes(self, stationary: Cohorts, symbols: Sequence[int]) -> Array:
        return stationary.linear.stationary_slopes(symbols)

    @np.errstate(all="ignore")
    def jacobians(self, stationary: Cohorts, periods: int, symbols: Sequence[int]) -> Array:
        return stationary.linear.jacobians(periods, symbols)

    def posed(self, lives: Lives) -> tuple[Choices, Sheet, Array]:
        """The system of these lives, their setting, and its values."""
        setting = Sheet(self.setting, lives)
        known = setting.values()
        return Choices(Sheet(self.choices, lives), setting, known), setting, known

    def _sums(self, lives: Lives, choices: Array, mass: Array) -> Array:
        sheet = Sheet(self.summed, lives)
        summed = picked(sheet.values(choices), np.array([lives.rows_by_age(rows) for rows in self.functions.sum_rows]))
        for rows, values in zip(self.functions.sum_rows, summed, strict=True):
            require(sheet, rows[0], values, np.isfinite(values), "a number")
        return lives.by_period(summed * mass).sum(axis=1)
