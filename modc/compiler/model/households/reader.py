"""From what the file says of one dimension to its checked households."""

from __future__ import annotations

from collections.abc import Callable, Collection
from contextlib import suppress
from copy import copy
from dataclasses import replace

from modc.compiler.model.data import Symbol
from modc.compiler.model.equations import EquationReader, tags_of
from modc.compiler.model.household_data import AGE, GROWTH, LAST_AGE, SURVIVAL, Case, Households, Profile, Welfare
from modc.compiler.model.households.conditions import read_condition
from modc.compiler.model.households.dimensions import Dimension
from modc.compiler.model.households.grids import with_grids
from modc.compiler.model.options import option_text, read_options
from modc.compiler.model.scope import ENDOGENOUS, EXOGENOUS, Scope, suggestion
from modc.compiler.syntax.expressions import (
    ONE,
    ZERO,
    Call,
    Expr,
    Local,
    Name,
    Number,
    Product,
    Sum,
    Variable,
    is_call,
    rewriter,
    shifted,
    variables_in,
    walk,
)
from modc.compiler.syntax.source import Position, SourceError
from modc.compiler.syntax.statements import Declared, LocalDefinition, Relation
from modc.core.plurals import counted

Retime = Callable[[Expr, bool], Expr]
#: No name in a file reads so.
_SURVIVAL_PROFILE = "survival in the table"


def read_households(
    dimension: Dimension, profiles: list[Profile], year: str | None, scope: Scope, retime: Retime
) -> Households:
    """`scope` is the aggregate model's, with its local variables."""
    reader = _Reader(dimension, scope, retime)
    return with_grids(reader.households(profiles, year), reader.equations.expression)


def _symbol(item: Declared) -> Symbol:
    labels = [option_text(option) for option in item.options if option.name == "long_name"]
    return Symbol(item.name, item.at, item.tex, *labels[:1])


def _household_scope(dimension: Dimension, aggregate: Scope) -> Scope:
    """To a household, only its own variables are endogenous. Its local variables hide those of the aggregate model."""
    scope = copy(aggregate)
    scope.strict, scope.symbols = True, dict(aggregate.symbols)
    scope.kinds = {name: EXOGENOUS if kind == ENDOGENOUS else kind for name, kind in aggregate.kinds.items()}
    scope.locals = {name: local for name, local in aggregate.locals.items() if name not in dimension.names}
    for name in (AGE, LAST_AGE, SURVIVAL) if dimension.ages else ():
        scope.declare(Symbol(name, dimension.at), EXOGENOUS)
    for item in dimension.declared:
        scope.declare(_symbol(item), ENDOGENOUS if item in dimension.variables else EXOGENOUS)
    scope.dimension = dimension.name
    return scope


class _Reader:
    def __init__(self, dimension: Dimension, aggregate: Scope, retime: Retime) -> None:
        self.dimension, self.aggregate, self.retime = dimension, aggregate, retime
        self.scope = _household_scope(dimension, aggregate)
        self.equations = EquationReader(self.scope, self.finished)
        self.own = {item.name for item in (*dimension.variables, *dimension.shocks)}
        self.survival: Expr | None = None
        self.has_survival_profile = False
        self.with_ages = rewriter(self._age_node)

    def households(self, profiles: list[Profile], year: str | None) -> Households:
        dimension = self.dimension
        if not dimension.variables:
            advice = f"declare them with var(heterogeneity = {dimension.name})"
            raise SourceError(f"the dimension '{dimension.name}' has no variables: {advice}", dimension.at)
        for row in dimension.rows:
            if isinstance(row, LocalDefinition):
                self.equations.define(row)
        given = self.distribution_rows()
        # A profile that is called survival or growth is just that.
        listed = {profile.name: profile.at for profile in profiles}
        given = {name: Name(name, at=listed[name]) for name in (SURVIVAL, GROWTH) if name in listed} | given
        profiles = [replace(each, name=_SURVIVAL_PROFILE) if each.name == SURVIVAL else each for each in profiles]
        self.has_survival_profile = SURVIVAL in listed
        self.survival = self.read_survival(given.pop(SURVIVAL, None))
        growth = self.demographic(given.pop(GROWTH), "growth") if GROWTH in given and dimension.ages else ZERO
        newborn = {name.removesuffix("(0)"): given.pop(name) for name in list(given) if name.endswith("(0)")}
        return Households(
            name=dimension.name,
            at=dimension.at,
            ages=dimension.ages,
            variables=tuple(map(_symbol, dimension.variables)),
            shocks=tuple(map(_symbol, dimension.shocks)),
            profiles=tuple(profiles),
            year=year if any(profile.years for profile in profiles) else None,
            equations=self.groups(),
            survival=self.survival,
            growth=growth,
            newborn={name: self.demographic(value, "what the newborn bring") for name, value in newborn.items()},
            distributions=given,
            sums={name: self.equations.expression(summed) for name, summed in dimension.sums.items()},
            guesses=self.guesses(),
            welfare=self.welfare(),
        )

    def finished(self, root: Expr, redate: bool) -> Expr:
        for node in walk(root):
            if is_call(node, "expectation") or is_call(node, "others"):
                raise SourceError(f"{node.function}() cannot stand in a household's equations", node.at)
            if isinstance(node, Variable) and node.steady and node.name in self.dimension.names:
                raise SourceError(f"steady_state() takes only aggregates, and '{node.name}' is a household's", node.at)
        root = self.retime(root, redate)
        return self.with_ages(root) if self.dimension.ages else root

    def _age_node(self, node: Expr) -> Expr:
        assert self.dimension.ages
        if not isinstance(node, Variable):
            return node
        if node.name == LAST_AGE:
            return Number(float(self.dimension.ages[1]), at=node.at)
        if node.name == AGE and node.shift:
            return Sum((Variable(AGE), Number(float(node.shift))), at=node.at)
        if node.name != SURVIVAL:
            return node
        if self.survival is None and self.has_survival_profile:
            return replace(node, name=_SURVIVAL_PROFILE)
        if self.survival is None:
            raise SourceError("survival cannot depend on itself", node.at)
        return self.with_ages(shifted(self.survival, node.shift)) if node.shift else self.survival

    def distribution_rows(self) -> dict[str, Expr]:
        """The right sides by what they set: a name, or for the newborn a name and "(0)"."""
        given: dict[str, Expr] = {}
        for row in self.dimension.distribution:
            key = self._key_of(row)
            if key in given:
                raise SourceError(f"the distribution gives {key} twice", row.at)
            given[key] = row.terms[1] if row.terms[1].at else replace(row.terms[1], at=row.at)
        return given

    def _key_of(self, row: Relation) -> str:
        target, dimension = row.terms[0], self.dimension
        is_newborn = isinstance(target, Call) and target.operands == (ZERO,)
        if row.operators != ("=",) or not (isinstance(target, Name) or is_newborn):
            raise SourceError("a line of the distribution reads as in survival = 0.99, or a(0) = 0", row.at)
        name = target.function if isinstance(target, Call) else getattr(target, "name", "")
        is_demographic = is_newborn or (name in (SURVIVAL, GROWTH) and name not in self.own)
        if is_demographic and not dimension.ages:
            advice = f"write heterogeneity_dimension {dimension.name}(ages = 21:80)"
            raise SourceError(f"these lives are endless, so nobody is born and nobody dies: {advice}", row.at)
        known = [item.name for item in dimension.variables] if is_newborn else [*self.own, SURVIVAL, GROWTH]
        if name not in known:
            raise SourceError(f"'{name}' is no variable of {dimension.name}{suggestion(name, known)}", row.at)
        if not (is_demographic or dimension.shocks or not dimension.ages or is_call(row.terms[1], "grid")):
            raise SourceError(f"write {name}(0) = ... for what the newborn bring", row.at)
        return f"{name}(0)" if is_newborn else name

    def read_survival(self, given: Expr | None) -> Expr:
        if not self.dimension.ages:
            return ONE
        is_young = Call((Variable(AGE), Number(float(self.dimension.ages[1]))), "<")
        chance = is_young if given is None else Product((is_young, self.demographic(given, "survival")))
        return Local((chance,), SURVIVAL, at=given.at if given else self.dimension.at)

    def demographic(self, given: Expr, what: str) -> Expr:
        value = self.equations.expression(given)
        _refuse(value, self.own, f"{what} is the same for all of an age, so it cannot depend on", given.at)
        return value if value.at else replace(value, at=given.at)

    def groups(self) -> tuple[tuple[Case, ...], ...]:
        """An equation is a group of its own, unless its name has a `when` somewhere."""
        rows = [row for row in self.dimension.rows if isinstance(row, Relation)]
        cases = [self.case(row, number) for number, row in enumerate(rows, 1)]
        conditional = {case.equation.name for case in cases if case.when}
        groups: dict[object, list[Case]] = {}
        for number, case in enumerate(cases):
            name = case.equation.name
            group = groups.setdefault(name if name in conditional else number, [])
            if not case.when and any(not other.when for other in group):
                raise SourceError(f"every age has two equations '{name}': give one of them a 'when'", case.equation.at)
            group.append(case)
        self.check_counts(list(groups.values()))
        return tuple(map(tuple, groups.values()))

    def case(self, row: Relation, number: int) -> Case:
        tags = tags_of(tuple(tag for tag in row.tags if tag.name != "when"))
        for name in ("static", "dynamic", "bind", "relax"):
            if name in tags:
                raise SourceError(f"a household's equation takes no tag '{name}'", row.at)
        conditions = [read_condition(tag) for tag in row.tags if tag.name == "when"]
        if conditions and ("name" not in tags or len(conditions) > 1):
            raise SourceError("write [name = 'work', when = 'age >= 65'], with the name of what it replaces", row.at)
        when = self.equations.expression(conditions[0]) if conditions else None
        if when:
            endogenous = {symbol.name for symbol in self.aggregate.of_kind(ENDOGENOUS)}
            rule = "a condition holds only ages, profiles, parameters and exogenous variables, and not"
            _refuse(when, self.own | endogenous, rule, row.at)
        equation = self.equations.equation(row, f"{self.dimension.name} equation {number}")
        return Case(equation, when)

    def check_counts(self, groups: list[list[Case]]) -> None:
        dimension = self.dimension
        used = {found.name for group in groups for case in group for found in variables_in(case.equation.residual)}
        counts = f"each of the {dimension.name} has {counted(len(groups), 'equation')}"
        counts += f" for {counted(len(dimension.variables), 'variable')}"
        if unused := [item for item in dimension.variables if item.name not in used]:
            raise SourceError(f"{counts}, and no equation holds '{unused[0].name}'", unused[0].at)
        if len(groups) == len(dimension.variables):
            return
        names = [case.equation.name for group in groups for case in group if not case.when and case.equation.name]
        for first, *others in groups if len(groups) > len(dimension.variables) else ():
            name = str(first.equation.name)
            if first.when and not others:
                raise SourceError(f"{counts}: '{name}' replaces none{suggestion(name, names)}", first.equation.at)
            if names.count(name) > 1:
                raise SourceError(f"{counts}: two are named '{name}', and neither has a 'when'", first.equation.at)
        raise SourceError(counts, groups[0][0].equation.at)

    def guesses(self) -> dict[str, Expr]:
        """No guess is needed, so one that only MATLAB could work out is left out."""
        guesses = {}
        for name, given in self.dimension.guesses.items():
            with suppress(SourceError):
                guesses[name] = self.equations.expression(given)
        return guesses

    def welfare(self) -> Welfare | None:
        statement = self.dimension.welfare
        if not statement:
            return None
        options = read_options(
            replace(statement, options=tuple(o for o in statement.options if o.name != "discount")), self.scope
        )
        discounts = [option.value for option in statement.options if option.name == "discount"]
        if not (discounts and isinstance(discounts[-1], Expr)):
            raise SourceError("write welfare(discount = beta) followed by the utility of one period", statement.at)
        utility = self.equations.expression(statement.rows[0])
        held = [found.name for found in variables_in(utility)]
        candidates = [item.name for item in self.dimension.variables if item.name in held]
        usual = [name for name in candidates if len(candidates) == 1 or name.lower() in ("c", "cons", "consumption")]
        consumption = options.get("consumption", usual[0] if len(usual) == 1 else None)
        if consumption not in candidates:
            example = "welfare(discount = beta, consumption = c)"
            raise SourceError(f"say which variable of the utility is consumption, as in {example}", statement.at)
        discount = self.equations.expression(discounts[-1])
        _refuse(discount, self.own, "the discount factor cannot depend on", statement.at)
        return Welfare(utility, discount, consumption, statement.at)


def _refuse(root: Expr, names: Collection[str], rule: str, at: Position | None) -> None:
    if held := [found.name for found in variables_in(root) if found.name in names]:
        raise SourceError(f"{rule} '{held[0]}'", at)
