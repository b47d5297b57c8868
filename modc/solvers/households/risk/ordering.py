"""The order in which a household's equations are solved at a point, so that Newton's method has few unknowns or none."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from modc.core.household_risk import Formula, Key, PointEquation, RiskFunctions


@dataclass(frozen=True)
class Stage:
    """Newton's method moves the `searched` values until the `checked` equations hold. The `solved` follow from them.

    A stage with nothing to search for is a closed form. A searched value and its complementarity condition have the
    same position.
    """

    searched: tuple[Key, ...]
    solved: tuple[tuple[Key, PointEquation], ...]
    checked: tuple[PointEquation, ...]

    @property
    def equations(self) -> tuple[PointEquation, ...]:
        return (*(equation for _, equation in self.solved), *self.checked)

    @property
    def unknowns(self) -> tuple[Key, ...]:
        return (*self.searched, *(key for key, _ in self.solved))


def limit_formulas(equation: PointEquation) -> list[Formula]:
    return [formula for formula in equation.limits[1:] if formula] if equation.limits else []


def reads(equation: PointEquation, functions: RiskFunctions) -> set[Key]:
    """All on which an equation depends. An expectation depends on the states that the household chooses."""
    keys = {key for formula in (equation.residual, *limit_formulas(equation)) for key in formula.reads}
    if equation.limits:
        keys.add((equation.limits.variable, 0))
    if not keys.isdisjoint(functions.expectations):
        keys |= {(state, 0) for state in functions.states}
    return keys


def in_stages(
    equations: Sequence[PointEquation], unknowns: Sequence[Key], functions: RiskFunctions
) -> list[Stage] | None:
    """None if the equations cannot determine the unknowns.

    An equation with a single unknown comes first, and an unknown with a single equation comes last. What remains is
    solved together.
    """
    left = {equation: reads(equation, functions) & set(unknowns) for equation in equations}
    open_keys = list(unknowns)
    first: list[Stage] = []
    last: list[Stage] = []
    while left:
        holders = {key: [equation for equation in left if key in left[equation]] for key in open_keys}
        if not all(left.values()) or not all(holders.values()):
            return None
        if ready := [(key, equation) for equation, keys in left.items() if len(keys) == 1 for key in keys]:
            (key, equation), stages = ready[0], first
        elif ready := [(key, held[0]) for key, held in holders.items() if len(held) == 1 and _may_set(held[0], key)]:
            (key, equation), stages = ready[0], last
        else:
            first.append(_torn(left, open_keys, functions))
            break
        if not _may_set(equation, key):
            return None
        stages.append(_torn({equation: {key}}, [key], functions))
        open_keys.remove(key)
        left = {other: keys - {key} for other, keys in left.items() if other is not equation}
    return first + last[::-1]


def needed_for(stages: Sequence[Stage], wanted: Collection[Key], functions: RiskFunctions) -> list[Stage]:
    needed, kept = set(wanted), []
    for stage in reversed(stages):
        if needed.intersection(stage.unknowns):
            kept.append(stage)
            needed.update(*(reads(equation, functions) for equation in stage.equations))
    return kept[::-1]


def _may_set(equation: PointEquation, key: Key) -> bool:
    return equation.limits is None or key == (equation.limits.variable, 0)


def _torn(block: dict[PointEquation, set[Key]], unknowns: Sequence[Key], functions: RiskFunctions) -> Stage:
    """Searches for as few unknowns as it takes for the others to have closed forms."""
    bounded = {(equation.limits.variable, 0): equation for equation in block if equation.limits}
    searched: list[Key] = [key for key in bounded if key in unknowns]
    solved: list[tuple[Key, PointEquation]] = []
    # A marginal utility is inverted exactly, so that what is left to Newton is nearly linear.
    free = sorted((equation for equation in block if not equation.limits), key=lambda one: one.beyond_pole is None)
    with_poles = {key for equation in block if equation.beyond_pole for key in equation.beyond_pole.reads}
    open_keys = [key for key in unknowns if key not in searched]
    while open_keys:
        missing = {equation: block[equation].intersection(open_keys) for equation in free}
        alone = [(key, equation) for equation, keys in missing.items() if len(keys) == 1 for key in keys]
        ready = [
            (key, one) for key, one in alone if key in one.solutions and (key not in one.fragile or len(block) == 1)
        ]
        if ready:
            key, equation = ready[0]
            solved.append((key, equation))
            free.remove(equation)
        else:
            key = max(open_keys, key=lambda key: (key[0] in functions.states, key in with_poles))
            searched.append(key)
        open_keys.remove(key)
    return Stage(tuple(searched), tuple(solved), (*bounded.values(), *free))
