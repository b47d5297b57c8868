"""The plan of a simulation in which the file holds some endogenous variables on a path."""

from __future__ import annotations

import numpy as np

from modc.core.errors import SolveError
from modc.numerics.arrays import Array
from modc.run.state import Control, Simulation
from modc.solvers.paths.controlled_path import Powerless, solve_controlled_path
from modc.solvers.paths.stacked_system import PathProblem, Stack, Swaps
from modc.solvers.paths.strategies import SolvedPath


def controls_in_force(simulation: Simulation, date: int) -> list[Control]:
    """Later news replaces what it says of the same target or instrument in the same period."""
    in_force: list[Control] = []
    taken: set[tuple[str, int]] = set()
    for control in sorted(simulation.controls, key=lambda control: control.learnt_in)[::-1]:
        claims = {(control.target, control.period), (control.instrument, control.period)}
        if control.learnt_in <= date <= control.period and not claims & taken:
            in_force.append(control)
            taken |= claims
    return in_force[::-1]


def controlled_problem(free: PathProblem, controls: list[Control], date: int) -> PathProblem:
    evaluator, table = free.stack.evaluator, free.table.copy()
    places = [(evaluator.index[each.target], evaluator.index[each.instrument], each.period - date) for each in controls]
    swaps = Swaps(*np.array(places).T)
    stack = Stack(evaluator, free.stack.periods, free.stack.sparsity.forced_method, swaps=swaps)
    table[swaps.targets, stack.first + swaps.periods] = [control.value for control in controls]
    return PathProblem(stack, table, free.level, free.period_pairs)


def controlled_solution(
    problem: PathProblem, free: PathProblem, controls: list[Control], simulation: Simulation, hint: Array | None
) -> SolvedPath:
    try:
        return solve_controlled_path(problem, free, hint)
    except Powerless as fault:
        control, first = controls[fault.swap], simulation.first_date
        when = first.later(control.period - 1) if first else f"period {control.period}"
        raise SolveError(
            f"the instrument '{control.instrument}' cannot move its target '{control.target}' in {when}\n"
            "It may act only with a lag, or the target may be fixed by the past or by another target.",
            control.place,
        ) from None
