"""What to change in a file whose model has no unique solution, or whose steady-state formulas are wrong.

Only what has been tried is offered, and nothing is applied.
"""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from modc.core.compiled_model import Formulas
from modc.core.errors import ModcError, listing
from modc.core.evaluator import Evaluator, evaluator_of
from modc.core.failures import Failure
from modc.numerics.arrays import Array
from modc.run.state import RunState
from modc.run.steady.search import problem_of, steady_options
from modc.solvers.perturbation.failures import NoUniqueSolution
from modc.solvers.perturbation.repairs import ParameterMove, Retiming, Trials
from modc.solvers.perturbation.stability import DEFAULT_THRESHOLD
from modc.solvers.prepare import steady_problem
from modc.solvers.steady.failures import FormulasMiss
from modc.solvers.steady.formulas import closed_form

_MOST_OF_A_KIND, _MOST_PARAMETERS = 4, 8
#: A variable differs from the numerical solution by more than this share of it, and by more than the second.
_DIFFERS, _ROUNDED_ZERO = 1e-6, 1e-9


def add_advice(state: RunState, failure: Failure, error: ModcError) -> None:
    if state.model.households:
        return
    if isinstance(failure, FormulasMiss):
        error.message += _formula_advice(state, failure.level)
    elif isinstance(failure, NoUniqueSolution):
        advice = determinacy_advice(state, failure.local.own_level)
        error.message += advice
        # `check` may have just said the same.
        state.results.notices[:] = [notice.removesuffix(advice) for notice in state.results.notices]


def determinacy_advice(state: RunState, level: Array) -> str:
    """Lines to follow the verdict of Blanchard and Kahn at this steady state. Empty if nothing helps."""
    if state.steady.advice[0] != level.tobytes():
        state.steady.advice = level.tobytes(), "".join("\n" + line for line in _tried_repairs(state, level))
    return state.steady.advice[1]


@np.errstate(all="ignore")
def _tried_repairs(state: RunState, level: Array) -> list[str]:
    evaluator = evaluator_of(state.model)
    if state.model.households or (state.model.perturbation and state.model.perturbation.instruments):
        return []
    held = problem_of(state).held(level, state.steady.sense)
    trials = Trials(evaluator, level, held, state.options.get("qz_criterium") or DEFAULT_THRESHOLD)
    stocks = _likely_stocks(evaluator)
    variables = sorted(
        (evaluator.index[name] for name in state.model.reported_variables), key=lambda v: v not in stocks
    )
    # A planner's conditions are derived from the dates, so they would have to be derived again.
    retimings = [] if evaluator.equations.planner else trials.retimings(variables)
    parameters = [symbol for symbol in evaluator.needed.tolist() if np.isfinite(level[symbol])]
    moves = trials.parameter_moves(parameters, partial(_moved, state, level))
    likely = [each for each in retimings if each.shift > 0 or stocks.issuperset(each.symbols)]
    repairs = [_retiming_text(evaluator, each) for each in likely[:_MOST_OF_A_KIND]]
    repairs += [_move_text(evaluator, level, each) for each in moves[:_MOST_PARAMETERS]]
    if others := [each for each in retimings if each not in likely]:
        repairs.append(_unlikely_text(evaluator, others))
    if not repairs:
        return []
    heading = "This change was tried, and gives one stable solution:"
    if len(retimings) + len(moves) > 1:
        heading = (
            "Each of these changes was tried alone, and gives one stable solution. Choose by what the model means:"
        )
    is_partial = trials.is_cut_short or len(likely) > _MOST_OF_A_KIND or len(moves) > _MOST_PARAMETERS
    return [heading, *(f"- {repair}" for repair in repairs), *(["There may be others."] if is_partial else [])]


def _likely_stocks(evaluator: Evaluator) -> set[int]:
    """A stock's law of motion has no other lead than its own, and usually has that on the left, as in k(+1) = ..."""
    stocks, is_lead = set(), evaluator.dynamic & (evaluator.shifts > 0)
    for row in np.unique(evaluator.rows[is_lead]).tolist():
        symbol, *others = set(evaluator.symbols[is_lead & (evaluator.rows == row)].tolist())
        left = evaluator.equations.rows[row].text.partition("=")[0]
        if not others and re.search(rf"\b{re.escape(evaluator.names[symbol])}\(\+?1\)", left):
            stocks.add(symbol)
    return stocks


def _moved(state: RunState, level: Array, symbol: int, value: float) -> Array | None:
    evaluator, formulas = evaluator_of(state.model), state.model.steady_state_model
    moved = level.copy()
    moved[symbol] = value
    pinned = frozenset({*state.request.overrides, evaluator.names[symbol]})
    problem = steady_problem(state.model, replace(steady_options(state), pinned=pinned, verify=True))
    with suppress(Failure, ModcError):
        if isinstance(formulas, Formulas):
            return problem.solve(moved[evaluator.variable_count :], moved[: evaluator.variable_count]).level
        solution = problem.nearby(moved)
        return solution.level if solution else None
    return None


def _declaration(evaluator: Evaluator, retiming: Retiming) -> str:
    return f"predetermined_variables {' '.join(evaluator.names[symbol] for symbol in retiming.symbols)};"


def _unlikely_text(evaluator: Evaluator, retimings: list[Retiming]) -> str:
    lines = [f"'{_declaration(evaluator, each)}'" for each in retimings]
    more = f", or {len(lines) - _MOST_OF_A_KIND} more like them" if len(lines) > _MOST_OF_A_KIND else ""
    return f"only if it names a stock, known a period ahead, add {' or '.join(lines[:_MOST_OF_A_KIND])}{more}"


def _retiming_text(evaluator: Evaluator, retiming: Retiming) -> str:
    names = [evaluator.names[symbol] for symbol in retiming.symbols]
    if retiming.shift < 0:
        kind = "looks like a stock" if len(names) == 1 else "look like stocks"
        return f"{listing(names)} {kind}, known a period ahead: before the model, add '{_declaration(evaluator, retiming)}'"
    example = f"{names[0]} for {names[0]}(-1)"
    return (
        f"date {listing(names)} one period later throughout, as by writing {example}, "
        "or by taking it out of predetermined_variables"
    )


def _move_text(evaluator: Evaluator, level: Array, move: ParameterMove) -> str:
    name, now = evaluator.names[move.symbol], level[move.symbol]
    way = f"raise {name} from {now:.6g} to above" if move.tried_value > now else f"lower {name} from {now:.6g} to below"
    return f"{way} {move.turning_value:.4g}, where the verdict turns ({move.tried_value:g} works)"


@np.errstate(all="ignore")
def _formula_advice(state: RunState, level: Array) -> str:
    """Names the variables whose formulas differ from the steady state that a search finds. Empty if it finds none."""
    evaluator = evaluator_of(state.model)
    start = level.copy()
    start[: evaluator.size] = np.where(np.isfinite(level), level, 1.0)[: evaluator.size]
    try:
        solution = problem_of(state).solve_from(start, None, None)
    except (Failure, ModcError):
        return ""
    if solution.doubts:
        return ""
    symbols = [evaluator.index[name] for name in _in_order_of_assignment(evaluator, level)]
    is_same = np.isclose(level, solution.level, rtol=_DIFFERS, atol=_ROUNDED_ZERO)
    differences = [
        f"{evaluator.names[symbol]} ({level[symbol]:.6g}, against {solution.level[symbol]:.6g})"
        for symbol in symbols
        if not is_same[symbol]
    ]
    if not differences:
        return ""
    which = "one of many steady states" if solution.dependence else "a steady state"
    return f"\nA numerical search finds {which}. The formulas differ from it in {listing(differences, 8)}."


def _in_order_of_assignment(evaluator: Evaluator, level: Array) -> list[str]:
    """A wrong formula spoils those after it, so the first that differs is the one to look at."""
    formulas, declared = evaluator.model.steady_state_model, evaluator.model.reported_variables
    assigned = closed_form(evaluator, formulas, level).assigned if isinstance(formulas, Formulas) else ()
    return [name for name in dict.fromkeys([*assigned, *declared]) if name in declared]
