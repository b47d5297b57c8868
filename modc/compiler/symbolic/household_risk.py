"""Prepares the equations of households with risk for a solver that works backwards on a grid.

Each term with a lead is split into what is known today and an expectation. The solver tabulates the expectation for
every state that the household may choose, so it may hold tomorrow's variables, today's states and any shocks.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from modc.compiler.model.data import Equation
from modc.compiler.model.household_data import Case, Households
from modc.compiler.symbolic.closed_forms import holds, linear_parts, solved_for
from modc.compiler.symbolic.life_cycle import without_leads
from modc.compiler.syntax.expressions import (
    COMPARISONS,
    ONE,
    ZERO,
    Call,
    Expr,
    Local,
    Negate,
    Number,
    Power,
    Product,
    Reciprocal,
    Sum,
    Variable,
    add,
    multiply,
    rewriter,
    variables_in,
    walk,
)
from modc.compiler.syntax.source import Position, SourceError
from modc.compiler.syntax.writing import as_text

_USUAL_CONSUMPTION = ("c", "cons", "consumption")


@dataclass(frozen=True)
class PointForm:
    """An equation as the solver needs it at a point."""

    equation: Equation
    residual: Expr
    size: Expr
    solutions: dict[Variable, Expr]
    #: The solutions that divide by something that is 0 for some households, as hours by the wage of the retired.
    fragile: list[Variable]
    #: Each base with its exponent. Where both are negative, the household is beyond a pole.
    poles: list[tuple[Expr, Expr]]


def without_locals(root: Expr) -> Expr:
    return rewriter(lambda node: node.operands[0] if isinstance(node, Local) else node)(root)


class RiskEquations:
    def __init__(self, households: Households) -> None:
        self.households = households
        self.variables = [symbol.name for symbol in households.variables]
        self.shocks = [symbol.name for symbol in households.shocks]
        self.states = households.states
        self._own = {*self.variables, *self.shocks}
        #: What each expectation averages, and the variable that stands for it.
        self.expectations: dict[Expr, Variable] = {}
        self.groups = list(households.equations)
        self.sums = [self._summand(name, summed) for name, summed in households.sums.items()]

    def _summand(self, name: str, summed: Expr) -> Expr:
        """One that holds a lead becomes a variable, so that its expectation is taken with the others."""
        if not self.has_lead(summed):
            return summed
        self.variables.append(name := f"term of {name}")
        self.groups.append(
            (Case(Equation.derived(Variable(name), summed, summed.at or self.households.at, name), None),)
        )
        return Variable(name)

    def has_lead(self, root: Expr) -> bool:
        return any(found.name in self._own and found.shift > 0 for found in variables_in(root))

    def form(self, equation: Equation, at_last_age: bool = False) -> PointForm:
        sides = [without_locals(side) for side in (equation.left, equation.right)]
        if at_last_age:
            sides = [without_leads(side, self._own) for side in sides]
        left, right = (self._expected(side, equation.at) for side in sides)
        residual = left if right == ZERO else Sum((left, Negate((right,))))
        terms = [term for side in (left, right) for term in _terms(side)]
        looks_ahead = any(holds(residual, expectation) for expectation in self.expectations.values())
        # A state also stands in every expectation.
        hidden = [Variable(state) for state in self.states] if looks_ahead else []
        unknowns = [found for found in variables_in(residual) if found.name in self.variables and found not in hidden]
        solutions = {found: x for found in unknowns if (x := solved_for(residual, ZERO, found)) is not None}
        fragile = [found for found, solution in solutions.items() if self._may_divide_by_zero(solution)]
        poles = [] if self._only_reports(equation) else list(dict.fromkeys(self._poles(residual)))
        return PointForm(equation, residual, add(Call((term,), "abs") for term in terms), solutions, fragile, poles)

    def consumption(self) -> str | None:
        """The variable that `welfare` names, or else the one with the usual name."""
        if self.households.welfare:
            return self.households.welfare.consumption
        return next((name for name in self.variables if name.lower() in _USUAL_CONSUMPTION), None)

    def utility(self) -> tuple[Expr, Expr] | None:
        """The utility of one period, and the weight of the next. Without `welfare`, V = u(c) + beta*V(+1) gives them."""
        welfare, consumption = self.households.welfare, self.consumption()
        if welfare:
            if self.has_lead(welfare.utility):
                raise SourceError("with risk, the utility of one period cannot hold a household's lead", welfare.at)
            return welfare.utility, multiply([welfare.discount, self.households.survival])
        for equation in (group[0].equation for group in self.groups if len(group) == 1):
            value = equation.left
            if not (consumption and isinstance(value, Variable) and value.name in self.variables and not value.shift):
                continue
            weight, flow = linear_parts(without_locals(equation.right), replace(value, shift=1)) or (ZERO, ZERO)
            is_curved = linear_parts(flow, Variable(consumption)) is None
            is_discount = weight != ZERO and not any(found.name in self.variables for found in variables_in(weight))
            if is_curved and is_discount and not self.has_lead(flow) and self._only_reports(equation, leads=True):
                return flow, weight
        return None

    def _expected(self, node: Expr, at: Position) -> Expr:
        if not self.has_lead(node):
            return node
        if isinstance(node, Sum | Negate):
            return replace(node, operands=tuple(self._expected(operand, at) for operand in node.operands))
        factors = list(self._factors(node))
        known = [factor for factor in factors if not self.has_lead(factor)]
        uncertain = [factor for factor in factors if self.has_lead(factor)]
        mixed = [factor for factor in uncertain if self._misplaced(factor)]
        if not mixed:
            name = f"expected {len(self.expectations) + 1}"
            return multiply([*known, self.expectations.setdefault(multiply(uncertain), Variable(name))])
        if not isinstance(mixed[0], Sum):
            stray = as_text(self._misplaced(mixed[0])[0])
            message = f"the expectation of {as_text(mixed[0])} cannot be taken, since {stray} is no factor of it"
            advice = "give what has the lead a variable of its own, as in m = c(+1)^(-gamma)"
            raise SourceError(f"{message}: {advice}", mixed[0].at or at)
        others = [factor for factor in uncertain if factor is not mixed[0]]
        return multiply([*known, add(self._expected(multiply([term, *others]), at) for term in mixed[0].operands)])

    def _misplaced(self, root: Expr) -> list[Variable]:
        """What a table over the chosen states cannot hold."""
        own = (found for found in variables_in(root) if found.name in self.variables)
        return [found for found in own if found.shift < 0 or (found.shift == 0 and found.name not in self.states)]

    def _factors(self, node: Expr) -> Iterator[Expr]:
        """Quotients, powers and exponentials are taken apart only where they must be."""
        is_mixed = self.has_lead(node) and self._misplaced(node)
        match node:
            case Product():
                for operand in node.operands:
                    yield from self._factors(operand)
            case Negate(operands=(inner,)):
                yield from (Number(-1.0), *self._factors(inner))
            case Reciprocal(operands=(inner,)) if is_mixed:
                yield from (Reciprocal((factor,)) for factor in self._factors(inner))
            case Power(operands=(base, exponent)) if is_mixed and not isinstance(base, Sum | Variable):
                yield from (Power((multiply([factor]), exponent)) for factor in self._factors(base))
            case Call(function="exp", operands=(inner,)) if is_mixed:
                yield from (Call((term,), "exp") for term in _terms(inner))
            case _:
                yield node

    def _poles(self, residual: Expr) -> Iterator[tuple[Expr, Expr]]:
        for node in walk(residual):
            if isinstance(node, Reciprocal | Power):
                base, exponent = node.operands if isinstance(node, Power) else (node.operands[0], Negate((ONE,)))
                is_chosen = any(found.name in self.variables and not found.shift for found in variables_in(base))
                if is_chosen and not isinstance(exponent, Number):
                    yield base, exponent

    def _only_reports(self, equation: Equation, leads: bool = False) -> bool:
        """Whether it defines a variable that no other equation reads. With `leads`, it may read its own."""
        others = [case.equation.residual for group in self.groups for case in group if case.equation is not equation]
        read = {found.name for found in variables_in(*others)}
        read |= {found.name for found in variables_in(equation.residual) if found.shift and not leads}
        return isinstance(equation.left, Variable) and equation.left.name not in read

    def _may_divide_by_zero(self, solution: Expr) -> bool:
        varying = self.households.own_names - set(self.variables)
        divisors = [node for node in walk(solution) if isinstance(node, Reciprocal)]
        return any(
            (isinstance(node, Variable) and node.name in varying)
            or (isinstance(node, Call) and node.function in COMPARISONS)
            for node in walk(*divisors)
        )


def _terms(node: Expr) -> list[Expr]:
    """With a factor in front of a sum multiplied out, if it is the only sum."""
    if isinstance(node, Sum):
        return [term for operand in node.operands for term in _terms(operand)]
    if isinstance(node, Negate):
        return [Negate((term,)) for term in _terms(node.operands[0])]
    sums = [factor for factor in node.operands if isinstance(factor, Sum)] if isinstance(node, Product) else []
    if isinstance(node, Product) and len(sums) == 1:
        others = [factor for factor in node.operands if factor is not sums[0]]
        return [multiply([*others, term]) for term in _terms(sums[0])]
    return [node]
