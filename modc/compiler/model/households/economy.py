"""Joins the households to the aggregate model."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

from modc.compiler.model.data import Command, Equation, Model, Symbol, unused_name
from modc.compiler.model.household_data import AGE, LAST_AGE, SURVIVAL, Households, Profile
from modc.compiler.model.households.dimensions import Dimension, Item, split_households
from modc.compiler.model.households.limits import refuse_what_cannot_work
from modc.compiler.model.households.profiles import YEAR, read_profiles
from modc.compiler.model.households.reader import Retime, read_households
from modc.compiler.model.households.sums import with_sums_named
from modc.compiler.model.scope import ENDOGENOUS, EXOGENOUS, Scope
from modc.compiler.syntax.expressions import ZERO, Product, Sum, Variable, variables_in
from modc.compiler.syntax.files import Files
from modc.compiler.syntax.source import SourceError
from modc.core.dates import FIRST_YEAR


class Economy:
    """Its steps come in the order of its methods. For a file without households, none of them does anything."""

    def __init__(self, items: list[Item], files: Files) -> None:
        self.items, self.dimensions = split_households(items)
        self._files = files
        self._profiles: dict[str, list[Profile]] = {dimension.name: [] for dimension in self.dimensions}
        self._commands: list[Command] = []
        self._year: str | None = None
        if self.dimensions:
            refuse_what_cannot_work(self.items)
            self.items = with_sums_named(self.items, self.dimensions)

    def declare(self, scope: Scope) -> None:
        """Once the aggregate model's own names are declared."""
        for dimension in self.dimensions:
            self._check_names(dimension, scope)
            scope.household_names |= dict.fromkeys(dimension.names - scope.kinds.keys(), dimension.name)
            self._read_profiles(dimension)
            for name, summed in dimension.sums.items():
                scope.symbols[name], scope.kinds[name] = Symbol(name, summed.at or dimension.at), ENDOGENOUS
                scope.added.add(name)
        changing = [profile for profiles in self._profiles.values() for profile in profiles if profile.years]
        if changing:
            self._year = unused_name(YEAR, {*scope.kinds, *scope.household_names})
            scope.declare(Symbol(self._year, changing[0].at), EXOGENOUS)
            scope.added.add(self._year)

    def read(self, scope: Scope, retime: Retime) -> tuple[Households, ...]:
        """Once the aggregate model's local variables are defined."""
        return tuple(
            read_households(dimension, self._profiles[dimension.name], self._year, scope, retime)
            for dimension in self.dimensions
        )

    def joined(self, model: Model, households: tuple[Households, ...]) -> Model:
        equations = stand_ins(households)
        rows = {name: row for row, name in enumerate(equations, len(model.equations))}
        return replace(
            model,
            households=households,
            equations=(*model.equations, *equations.values()),
            auxiliaries={**model.auxiliaries, **rows},
            commands=(*self._commands, *self._with_years(model.commands)),
        )

    def _with_years(self, commands: Iterable[Command]) -> Iterator[Command]:
        """The year starts as the tables' first, and endval makes it their last. Small years are periods, from 0."""
        years = [year for profiles in self._profiles.values() for profile in profiles for year in profile.years]
        if not years:
            yield from commands
            return
        ends = {"initval": min(years) if min(years) >= FIRST_YEAR else 0, "endval": max(years)}
        yield Command("set", self.dimensions[0].at, (self._year, ends["initval"]))
        for command in commands:
            yield command
            if command.action in ends:
                yield replace(command, action="set", arguments=(self._year, ends[command.action]))

    def _check_names(self, dimension: Dimension, scope: Scope) -> None:
        """Two dimensions may each have a profile or a local variable of one name, but no variable."""
        others = [other for other in self.dimensions if other is not dimension]
        taken = {item.name: item.at for other in others for item in (*other.variables, *other.shocks)}
        taken |= {name: symbol.at for name, symbol in scope.symbols.items()}
        for item in dimension.declared:
            if item.name in taken:
                line = taken[item.name].location.line
                raise SourceError(
                    f"'{item.name}' is also declared on line {line}: each needs a name of its own", item.at
                )
            taken[item.name] = item.at
        reserved = [item for item in dimension.declared if item.name in (AGE, LAST_AGE)]
        reserved += [
            item for item in (*dimension.variables, *dimension.shocks) if item.name in (SURVIVAL, "population")
        ]
        if reserved and dimension.ages:
            raise SourceError(
                f"'{reserved[0].name}' already has a meaning in a life cycle: choose another name", reserved[0].at
            )
        built_in = dimension.names - {item.name for item in dimension.declared} if dimension.ages else set()
        if clashes := sorted(built_in & scope.symbols.keys()):
            message = f"'{clashes[0]}' already has a meaning for {dimension.name}: choose another name"
            raise SourceError(message, scope.symbols[clashes[0]].at)

    def _read_profiles(self, dimension: Dimension) -> None:
        for statement in dimension.profiles:
            if not dimension.ages:
                advice = f"write heterogeneity_dimension {dimension.name}(ages = 21:80)"
                raise SourceError(f"profiles are by age, and these lives are endless: {advice}", statement.at)
            first, last = dimension.ages
            profiles, notices = read_profiles(statement, range(first, last + 1), self._files)
            self._profiles[dimension.name] += profiles
            self._commands += [Command("notice", statement.at, (text,)) for text in notices]


def stand_ins(households: tuple[Households, ...]) -> dict[str, Equation]:
    return {name: _stand_in(name, each) for each in households for name in each.sums}


def _stand_in(name: str, households: Households) -> Equation:
    """An equation that always holds, and in whose row the solvers for households put the sum's own.

    It names the aggregates that the households read, so that the model has their leads and lags. Households always
    look ahead, which the sum's own lead says.
    """
    own = households.own_names
    read = [found for found in variables_in(*households.expressions()) if found.name not in own]
    nothing = Product((ZERO, Sum((Variable(name, 1), *read))))
    at = households.sums[name].at or households.at
    return Equation(Variable(name), Sum((Variable(name), nothing)), at, f"the sum over {households.name}", name)
