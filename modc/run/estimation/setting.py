"""From the state of a run to what an estimation takes as given, and from its estimates back to the state."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from threading import Lock

import numpy as np

from modc.core.compiled_model import At, Formulas
from modc.core.errors import ModelError, SolveError
from modc.estimation.inputs import Kind, Quantity, ShockSize
from modc.estimation.shocks import Noise
from modc.estimation.start import UNIT_ROOT_MARGIN, Initialisation
from modc.estimation.state_space import Setting, StateSpaceMap
from modc.numerics.arrays import Array
from modc.run.estimation.kept import estimation_state
from modc.run.estimation.options import Options
from modc.run.matlab.host import interpreter_of, matlab_on
from modc.run.matlab.separate_run import branch
from modc.run.notices import failures_at
from modc.run.settings.assignments import assign
from modc.run.state import RunState, SteadySearch
from modc.run.steady.search import reported, solve_steady_state, steady_options
from modc.run.steady.start import FileFails, adopt
from modc.run.stochastic.findings import RuleFound
from modc.run.stochastic.shocks import Covariance, covariance_matrix, shock_names, stochastic_state, store_covariance
from modc.run.stochastic.solution import rule_problem
from modc.solvers.perturbation.solution import Solution
from modc.solvers.prepare import linear_problem, steady_problem
from modc.solvers.steady.problem import SteadyProblem


def calibrated_noises(state: RunState, observed: Sequence[str]) -> tuple[Noise, Noise]:
    """The shocks, and the errors in measuring the observed variables. NaN stands for an unknown value."""
    kept = stochastic_state(state)
    return _noise(kept.covariances, shock_names(state)), _noise(kept.measurement_errors, observed)


def _noise(entries: Mapping[frozenset[str], Covariance], names: Sequence[str]) -> Noise:
    correlations = {pair: entry.correlation for pair, entry in entries.items() if entry.correlation is not None}
    return Noise(list(names), covariance_matrix(entries, names), correlations)


def calibration_of(state: RunState, quantities: Sequence[Quantity], observed: Sequence[str]) -> dict[str, float]:
    """By name, with NaN for a quantity that has no value."""
    noises, values = calibrated_noises(state, observed), {}
    for quantity in quantities:
        if quantity.kind is Kind.PARAMETER:
            values[quantity.name] = float(state.parameters.array[state.parameters.index[quantity.first]])
        for noise in noises:
            if quantity.kind is not Kind.PARAMETER and quantity.first in noise.names:
                values[quantity.name] = noise.calibration(quantity)
    return values


def set_quantities(state: RunState, quantities: Sequence[Quantity], point: Array, at: At) -> None:
    """A correlation stays as it is while the variances move, as it does in the search."""
    kept = stochastic_state(state)
    correlations = {
        pair: entry.correlation
        for pair, entry in (kept.covariances | kept.measurement_errors).items()
        if entry.correlation is not None
    }
    for quantity, value in zip(quantities, point.tolist(), strict=True):
        if quantity.kind is Kind.PARAMETER:
            assign(state, quantity.first, value, at, workspace=False)
        elif quantity.kind is Kind.STDERR:
            store_covariance(state, "stderr", quantity.first, quantity.first, value, at)
        else:
            correlations[frozenset([quantity.first, quantity.second])] = value
    for pair, correlation in correlations.items() if quantities else ():
        store_covariance(state, "correlation", min(pair), max(pair), correlation, at)


def trial_state(state: RunState) -> RunState:
    """A branch of the state, on which other parameters can be tried."""
    # An interpreter belongs to the state that first asks for it.
    if state.workspace.program:
        interpreter_of(state)
    return branch(state)


def setting_of(
    state: RunState, options: Options, observed: Sequence[str], regimes: Sequence[Sequence[ShockSize]] = ((),)
) -> Setting:
    """The estimated quantities have to have their first values in the state. It leaves their steady state there."""
    kept, stochastic, at = estimation_state(state), stochastic_state(state), options.at
    entries = [*stochastic.covariances.values(), *stochastic.measurement_errors.values()]
    if unknown := [entry.cause for entry in entries if entry.cause]:
        raise unknown[0]
    # A variable with a unit root and a drift has no steady state, so its formulas only name a level to measure from.
    verify = steady_options(state).verify and not options["diffuse_filter"]
    steady = steady_problem(state.model, replace(steady_options(state), verify=verify))
    with failures_at(state, at), matlab_on(state):
        found = solve_steady_state(state, steady, at)
    if not options["diffuse_filter"]:
        reported(state, found, at)
    guesses = state.values.array.copy()
    adopt(state, found.level)

    margin = -UNIT_ROOT_MARGIN if options.initialisation is Initialisation.STATIONARY else UNIT_ROOT_MARGIN
    threshold = options.number("qz_criterium", 1 + margin)
    linear_options = replace(rule_problem(state, found.level, order=1).options, threshold=threshold)
    formulas = state.model.steady_state_model
    has_plain_formulas = isinstance(formulas, Formulas)
    return Setting(
        steady,
        linear_problem(state.model, linear_options),
        np.append(guesses, state.parameters.array) if has_plain_formulas else found.level,
        *calibrated_noises(state, observed),
        trends=dict(kept.trends),
        initial_state=dict(kept.initial_state),
        regimes=regimes,
        steady_file=_steady_file(state, steady, at) if formulas and not has_plain_formulas else None,
    )


def _steady_file(state: RunState, problem: SteadyProblem, at: At) -> Callable[[Array], Array]:
    """Runs the MATLAB code of the steady state on a state of its own. There is one interpreter, so threads take turns."""
    turn, count = Lock(), len(state.values.array)

    def solved(level: Array) -> Array:
        own = replace(
            state,
            request=replace(state.request, tape=None, start=None),
            parameters=state.parameters.holding(level[count:]),
            values=state.values.holding(level[:count]),
            steady=SteadySearch(sense=state.steady.sense, file_fault=state.steady.file_fault),
        )
        with turn, matlab_on(own):
            try:
                return solve_steady_state(own, problem, at).level
            except ModelError as error:
                # It ran at the first values, so these are to blame.
                raise FileFails(SolveError(error.message, state.model.place(at))) from None

    return solved


def settle_at(state: RunState, space: StateSpaceMap, point: Array, at: At) -> Solution:
    """The commands that follow run at this point. As in Dynare, the variables stay where the estimation started."""
    solution = keep_rule(state, space, point, at)
    set_quantities(state, space.quantities, point, at)
    parameters = solution.level[len(state.values.array) :].tolist()
    for name, value in zip(state.model.parameters, parameters, strict=True):
        if not np.isnan(value):
            state.parameters.store(name, value)
    return solution


def keep_rule(state: RunState, space: StateSpaceMap, point: Array, at: At) -> Solution:
    """The rule at this point becomes the one that `forecast` follows."""
    with failures_at(state, at):
        solution = space.solution_at(point)
    state.options["order"] = 1
    latest = stochastic_state(state).latest
    latest.solution, latest.assigned, latest.setup_before = solution, None, state.simulation
    state.structures.news.append(RuleFound(solution, rests_in_levels=True))
    return solution
