"""Derivatives of a continuous-time model at one instant, and Pontryagin's conditions."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from modc.compiler.model.continuous import Dynamics, Row
from modc.compiler.symbolic.derivatives import differentiate
from modc.compiler.symbolic.games import in_equilibrium
from modc.compiler.syntax.expressions import ZERO, Expr, Parameter, Variable, add, multiply, negate

#: The option of saddle_path. The brackets keep it apart from any parameter of the model.
DISCOUNT_RATE = Parameter("(discount_rate)")


@dataclass(frozen=True)
class Differentiated:
    """Rows, and those of their derivatives that are not zero. Of the second ones only the lower triangle is kept."""

    variables: tuple[str, ...]
    rows: tuple[Row, ...]
    first: dict[tuple[int, int], Expr]
    second: dict[tuple[int, int, int], Expr]


@dataclass(frozen=True)
class Pontryagin:
    """One row for each unknown: the states' rates, the costates' rates, the controls' conditions, the constraints."""

    unknowns: tuple[str, ...]
    rows: tuple[Row, ...]
    hamiltonian: Expr | None


def differentiated(rows: Sequence[Row], variables: Sequence[str], twice: bool) -> Differentiated:
    unknowns = [Variable(name) for name in variables]
    expressions = in_equilibrium([row.expression for row in rows])
    first = {
        (row, column): slope
        for row, expression in enumerate(expressions)
        for column, slope in enumerate(differentiate(expression, unknowns))
        if slope != ZERO
    }
    second = {
        (row, column, other): curvature
        for (row, column), slope in (first.items() if twice else ())
        for other, curvature in enumerate(differentiate(slope, unknowns[: column + 1]))
        if curvature != ZERO
    }
    rows = [row._replace(expression=expression) for row, expression in zip(rows, expressions, strict=True)]
    return Differentiated(tuple(variables), tuple(rows), first, second)


def one_player_slopes(derived: Pontryagin, first: int) -> dict[tuple[int, int], Expr]:
    """The slopes of the rows from `first` on by the unknowns from `first` on, with others() held fixed."""
    unknowns = [Variable(name) for name in derived.unknowns[first:]]
    return {
        (row, column): slope
        for row, condition in enumerate(derived.rows[first:], first)
        for column, slope in enumerate(differentiate(condition.expression, unknowns), first)
        if slope != ZERO
    }


def pontryagin(dynamics: Dynamics) -> Pontryagin:
    """The conditions for the current-value Hamiltonian, with others() held fixed. Without a planner, the model."""
    if not dynamics.payoff:
        return Pontryagin(dynamics.variables, dynamics.rates + dynamics.conditions, None)
    # The brackets keep these apart from the model's names.
    costates = [f"shadow({state})" for state in dynamics.states]
    multipliers = [f"multiplier({number})" for number in range(1, len(dynamics.conditions) + 1)]
    priced = zip(costates + multipliers, dynamics.rates + dynamics.conditions, strict=True)
    hamiltonian = add(
        [dynamics.payoff.expression, *(multiply([Variable(name), row.expression]) for name, row in priced)]
    )
    slopes = differentiate(hamiltonian, [Variable(name) for name in dynamics.variables])
    costate_rows = [
        Row(
            add([multiply([DISCOUNT_RATE, Variable(costate)]), negate(slope)]),
            f"dot({costate}) = discount_rate*{costate} - dH/d{state}",
            rate.at,
        )
        for state, costate, slope, rate in zip(dynamics.states, costates, slopes, dynamics.rates, strict=False)
    ]
    control_rows = [
        Row(slope, f"dH/d{control} = 0", dynamics.payoff.at)
        for control, slope in zip(dynamics.controls, slopes[len(costates) :], strict=True)
    ]
    unknowns = (*dynamics.states, *costates, *dynamics.controls, *multipliers)
    return Pontryagin(unknowns, (*dynamics.rates, *costate_rows, *control_rows, *dynamics.conditions), hamiltonian)
