"""Where Newton's method starts, and which way round each bounded equation is written."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.chains import FactoredChains, SingularLink
from modc.solvers.households.life_cycle.choices import Bounded, Choices, Weighted, equilibrated, sizes_of
from modc.solvers.households.life_cycle.failures import NoPlan
from modc.solvers.households.life_cycle.newton import Factors, Newton, Plans

# A variable without a guess starts from the first of these at which the equations have a value. A half suits hours.
_FLAT_GUESSES = (0.5, 1.0, 1e3, 0.1, 10.0, 1e5, -1.0, 0.0)
# So many of them are tried for all variables at once.
_WHOLE_GUESSES = 4
# If the bounds that bind are hard to find, they are approached from inside, by way of these products of slack and residual.
_SMOOTHINGS = (1e-1, 1e-2, 1e-4, 1e-6, 0.0)
# A slope below this share of its equation's terms says nothing of the equation's sign.
_TELLING_SLOPE = 1e-9

#: For each bounded equation, by its first row: 1 if it is written as lmmcp takes it, and -1 if the other way round.
Signs = dict[int, float]


def find_plans(
    system: Choices, guesses: Iterator[Array], signs: Mapping[int, float], factors: Factors | None = None
) -> tuple[Plans, Signs]:
    """From the first of the `guesses` that leads to a solution. Raises the NoPlan of the first."""
    failures: list[NoPlan] = []
    first = next(guesses)
    found = _oriented(system, first, signs)
    for stages, guess in _attempts(system, first, guesses):
        try:
            return _by_stages(stages, guess, None if failures else factors), found
        except NoPlan as failure:
            failures.append(failure)
    raise failures[0]


def _attempts(system: Choices, first: Array, others: Iterator[Array]) -> Iterator[tuple[list[Newton], Array]]:
    """A base may turn negative only once every other way has failed."""
    yield [Newton(system)], first
    yield from (([Newton(system)], guess) for guess in others)
    if system.bounded:
        yield [Newton(system, smoothing=smoothing) for smoothing in _SMOOTHINGS], first
    if not all(guard.is_pole for guard in system.functions.guards):
        yield [Newton(system, strict=False), _Mirrored(system, strict=False)], first


class _Mirrored(Newton):
    """hours^2 = x holds for -hours too. So a variable under a power stays negative only if it returns there."""

    def solve(self, guess: Array, factors: Factors | None = None) -> Plans:
        values = self.system.sheet.values(guess)
        bases = [values[guard.row] for guard in self.system.functions.guards]
        is_base = np.array([any(np.array_equal(variable, base) for base in bases) for variable in guess])
        return super().solve(np.where(is_base[:, None, None], np.abs(guess), guess))


def _by_stages(stages: list[Newton], guess: Array, factors: Factors | None) -> Plans:
    plans = stages[0].solve(guess, factors)
    for stage in stages[1:]:
        plans = stage.solve(plans.choices)
    return plans


def flat_guesses(system: Choices, known: Array) -> Iterator[Array]:
    """Initval's guesses, which are among the `known` values of the setting, and plain numbers for the rest."""
    functions = system.functions
    shape = len(functions.variables), *system.lives.shape
    given = np.full(shape, np.nan)
    for name, row in functions.guesses.items():
        given[functions.variables.index(name)] = known[row]
    if np.isfinite(given).any():
        yield _made_valid(system, np.where(np.isfinite(given), given, _FLAT_GUESSES[0]))
    for value in _FLAT_GUESSES[:_WHOLE_GUESSES]:
        yield _made_valid(system, np.full(shape, value))


def _made_valid(system: Choices, guess: Array) -> Array:
    """Changes one variable at a time, for as long as that gives more of the equations a value."""

    def faults(choices: Array) -> int:
        values = system.sheet.values(choices)
        poles = [guard for guard in system.functions.guards if guard.is_pole]
        beyond = sum((system.held[guard.owner][1] & (values[guard.row] < 0)).sum() for guard in poles)
        return int(beyond + (~np.isfinite(system.residuals(choices, values))).sum())

    fewest = faults(guess)
    while fewest:
        is_each = np.eye(len(guess), dtype=bool)[:, :, None, None]
        best = min((np.where(is_one, value, guess) for value in _FLAT_GUESSES for is_one in is_each), key=faults)
        if faults(best) == fewest:
            break
        guess, fewest = best, faults(best)
    return guess


def _oriented(system: Choices, guess: Array, known: Mapping[int, float]) -> Signs:
    """Gives each bounded equation its sign.

    Dynare's own examples write the Euler equation either way round. In lmmcp's form its residual rises with the bounded
    variable once the other equations are met, since the problem is concave. So that slope tells which form it is.
    """
    signs = dict(known)
    for bounded in system.bounded:
        row = bounded.case.rows[0]
        if row not in signs:
            slope = _own_slope(system, bounded, system.bounded, guess) or _own_slope(system, bounded, [bounded], guess)
            signs[row] = -1.0 if slope < 0 else 1.0
        bounded.sign = signs[row]
    return signs


def _own_slope(system: Choices, bounded: Bounded, fixed: list[Bounded], guess: Array) -> float:
    """How the residual moves with the bounded variable at a middle age, while the variables of `fixed` stay put."""
    slopes, sizes = system.slopes(guess), sizes_of(guess).ravel()
    plain = [Weighted(group, row, cells.astype(float)) for row, (group, cells) in system.held.items()]
    replaced = {row for each in fixed for row in each.case.rows}
    holding = [each for each in plain if each.row not in replaced]
    holding += [Weighted(each.group, -1, each.cells.astype(float), each.variable) for each in fixed]
    ages, lanes = np.nonzero(bounded.cells)
    age, lane = ages[(len(ages) - 1) // 2], lanes[(len(ages) - 1) // 2]
    with suppress(SingularLink):
        chains, terms = equilibrated(system.jacobian(slopes, holding), sizes)
        push = np.zeros_like(terms)
        push[age, bounded.group, lane] = sizes[bounded.variable] / terms[age, bounded.group, lane]
        moves = np.pad(FactoredChains(chains).solve(push)[:, :, lane], ((1, 1), (0, 0)))
        lower, middle, upper, lagged, leading = equilibrated(system.jacobian(slopes, plain), sizes)[0]
        parts = ((lower, moves[age, lagged]), (middle, moves[age + 1]), (upper, moves[age + 2, leading]))
        slope = sum(block[age, bounded.group, :, lane] @ move for block, move in parts)
        if abs(slope) > _TELLING_SLOPE:
            return float(slope)
    return 0.0
