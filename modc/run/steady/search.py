"""From the state of a run to its steady state: the options, the start, and what the user is told."""

from __future__ import annotations

from contextlib import suppress

from modc.core.compiled_model import At, CompiledModel
from modc.core.errors import ModelError, listing
from modc.core.failures import SteadyStateFailure
from modc.numerics.arrays import Array
from modc.run.notices import error_at, failures_at, notice
from modc.run.state import RunState
from modc.run.steady.start import has_formulas, through_formulas
from modc.run.warm_start import steady_guess
from modc.solvers.prepare import steady_problem
from modc.solvers.steady.problem import DEFAULT_TOLERANCE, SteadyOptions, SteadyProblem, Tags
from modc.solvers.steady.solution import Doubt, SteadySolution

#: The values of solve_algo with which Dynare heeds complementarity conditions.
COMPLEMENTARITY_ALGORITHMS = (10, 11)

_DOUBTS = {
    Doubt.OTHER_GUESSES: "the steady state was not found from the given guesses but from others: check that it is the one meant",
    Doubt.NEARLY_CONSISTENT: "the equations are dependent, and hold together only to {misfit:.1g}",
    Doubt.ONE_OF_SEVERAL: "there is more than one steady state: this is the one nearest the new guesses",
    Doubt.OTHER_BRANCH: "this steady state could not be reached continuously from the one before: it may be on another branch",
    Doubt.UNVERIFIED: "{formulas} does not solve the static model, which nocheck allows",
    Doubt.MINIMUM: "this steady state is not a local maximum of planner_objective but a minimum, which is right only if it is a loss",
    Doubt.SADDLE: "this steady state is not a local maximum of planner_objective but a saddle point",
}


def steady_options(state: RunState, keep_bounds: bool = False) -> SteadyOptions:
    tags = Tags.KEPT if keep_bounds else Tags.IGNORED
    return SteadyOptions(
        tolerance=max(DEFAULT_TOLERANCE, state.options.get("tolf", 0)),
        tags=Tags.IMPOSED if state.options.get("solve_algo") in COMPLEMENTARITY_ALGORITHMS else tags,
        verify=not state.options.get("nocheck"),
        pinned=frozenset(state.request.overrides),
    )


def problem_of(state: RunState, keep_bounds: bool = False) -> SteadyProblem:
    return steady_problem(state.model, steady_options(state, keep_bounds))


def find_steady_state(state: RunState, at: At, keep_bounds: bool = False) -> Array:
    """The level of the steady state for the current parameters and exogenous values. It changes no variable."""
    with failures_at(state, at):
        return reported(state, solve_steady_state(state, problem_of(state, keep_bounds), at), at)


def solve_steady_state(state: RunState, problem: SteadyProblem, at: At) -> SteadySolution:
    """Raises a Failure, whose message is not made unless it reaches the user."""
    start = through_formulas(state, state.values.array)
    if state.request.dry:
        return SteadySolution(start)
    tape = state.request.tape
    tangent = tape.next_tangent() if tape else None
    if tangent and (solution := problem.along(tangent, start)):
        return solution
    try:
        solution = _from_warm_start(state, problem, start) or _from_start(state, problem, start)
    except SteadyStateFailure as failure:
        if not _stands_in_for_file(state):
            raise
        advice = "give guesses in initval, or steady_state_model"
        raise _without_file(state, f": {advice}\n{failure.error(state.model.place(at)).message}", at) from None
    if solution.dependence and _stands_in_for_file(state):
        trouble = f", and cannot tell which steady state it picks: {solution.dependence}"
        raise _without_file(state, f"{trouble}. Write it as a steady_state_model block", at)
    if tape:
        tape.record(lambda: problem.tangent(solution))
    if state.model.has_households_on_a_grid:
        from modc.run.households.risk import review_households

        review_households(state, solution.households)
    state.steady.sense, state.steady.households = solution.sense, solution.households
    return solution


def reported(state: RunState, solution: SteadySolution, at: At) -> Array:
    """Tells the user what is in doubt, and gives the level."""
    for doubt in doubts_about(state.model, solution):
        notice(state, doubt, at)
    return solution.level


def doubts_about(model: CompiledModel, solution: SteadySolution) -> list[str]:
    formulas = model.steady_state_file or "steady_state_model"
    doubts = [_DOUBTS[doubt].format(misfit=solution.misfit, formulas=formulas) for doubt in solution.doubts]
    if solution.dependence:
        doubts.append(f"the steady state is not unique, and this one depends on the guesses: {solution.dependence}")
    if solution.broken:
        bounds = listing(list(dict.fromkeys(pair.text for pair in solution.broken)))
        advice = "as in Dynare, a steady state heeds bounds only after steady(solve_algo = 10)"
        doubts.append(f"this steady state breaks {bounds}: {advice}")
    return doubts


def _from_start(state: RunState, problem: SteadyProblem, start: Array) -> SteadySolution:
    def formulas(level: Array) -> Array:
        return through_formulas(state, level[: len(state.values.array)])

    if state.model.steady_state_file and not state.model.steady_state_model:
        notice(state, f"{state.model.steady_state_file} is not run: the steady state is found numerically instead")
    last = state.steady.last
    previous = (
        None if last is None else SteadySolution(last, sense=state.steady.sense, households=state.steady.households)
    )
    return problem.solve_from(start, formulas if has_formulas(state) else None, previous)


def _from_warm_start(state: RunState, problem: SteadyProblem, start: Array) -> SteadySolution | None:
    """None unless it leads straight to a steady state that is unique nearby."""
    guess = None if state.steady.last is not None or has_formulas(state) else steady_guess(state, start)
    if guess is not None:
        with suppress(SteadyStateFailure):
            solution = problem.solve_from(guess, None, None)
            if not (solution.dependence or Doubt.OTHER_GUESSES in solution.doubts):
                return solution
    return None


def _stands_in_for_file(state: RunState) -> bool:
    return bool(state.model.steady_state_file) and not has_formulas(state)


def _without_file(state: RunState, trouble: str, at: At) -> ModelError:
    return error_at(state, f"modc cannot run {state.model.steady_state_file}{trouble}", at)
