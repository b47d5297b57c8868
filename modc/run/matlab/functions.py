"""Dynare's own functions, as MATLAB code calls them. Each takes the run's state, and then the Call."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from typing import Any

import numpy as np

from modc.core.errors import ModelError, SolveError
from modc.core.results import Scenario
from modc.matlab.faults import CannotRun, MatlabError, Unknown
from modc.matlab.library import Builtin, Call, in_context
from modc.matlab.values import (
    EMPTY,
    Excerpt,
    Value,
    column,
    flat,
    integer,
    is_empty,
    is_text,
    is_true,
    joined_text,
    known,
    number,
    reals,
    simplest,
    text,
    texts,
)
from modc.matlab.views import is_same
from modc.run.matlab.fields.kinds import doubt
from modc.run.matlab.fields.rule import checked_eigenvalues
from modc.run.matlab.separate_run import separate_run, solving, with_fields
from modc.run.matlab.simulated_data import datatomfile, dynasave
from modc.run.matlab.variables import names_of, variables_of
from modc.run.settings.assignments import assign
from modc.run.settings.latex import write_latex
from modc.run.state import RunState, Simulation, Stopped
from modc.run.stochastic.shocks import Covariance, set_seed, stochastic_state

_EXOGENOUS_FIELDS = ("exo_steady_state", "exo_det_steady_state")
#: Dynare's code for that failure.
_NO_STEADY_STATE = 20.0


def _parameter(state: RunState, name: Value) -> str:
    if (name := joined_text(name).rstrip()) not in state.parameters.index:
        raise MatlabError(f"there is no parameter '{name}'", name)
    return name


def _set_param_value(state: RunState, call: Call, name: Value, value: Value) -> None:
    place, name = call.run.place(), _parameter(state, name)
    if name in state.request.overrides:
        state.workspace.interpreter.host.overrule(name, number(value))
    assign(state, name, number(value), (place.file, place.line or 0))


def _get_param_by_name(state: RunState, call: Call, name: Value) -> Value:
    if cause := doubt(state):
        raise Unknown(cause)
    return known(call.run.host.model_value(_parameter(state, name)))


def _varlist_indices(state: RunState, call: Call, wanted: Value, among: Value, *_: Value) -> Any:
    names = [name.rstrip() for name in texts(among)]
    chosen = [name.rstrip() for name in texts(wanted)] or names
    if strangers := [name for name in chosen if name not in names]:
        raise MatlabError(f"'{strangers[0]}' is not among the names", strangers[0])
    return column([names.index(name) + 1 for name in chosen]), len(chosen)


def require_current(call: Call, structures: tuple[Value, ...]) -> None:
    """From Dynare 6, its functions take M_, options_ and oo_. modc's work on the run's own, so these must be those."""
    for given in structures:
        if not isinstance(given, Excerpt) or not is_same(call.run.globals[given.name].copy(), given):
            raise CannotRun(f"modc runs {call.name} only on M_, options_ and oo_ as they are", call.name)


def _command(state: RunState, call: Call, *structures: Value) -> Any:
    """A command that stands in a script, or after the start of a MATLAB line."""
    if cause := doubt(state):
        raise Unknown(cause)
    # The solver's fourth argument lets it pass over what is learnt later.
    if call.name == "perfect_foresight_solver" and len(structures) == 4 and state.simulation:
        if is_true(structures[3]):
            state.simulation.unheeded_news = None
        structures = structures[:3]
    require_current(call, structures)
    if call.nargout and not call.name.startswith("perfect_foresight"):
        raise CannotRun(f"modc's {call.name} gives no results", call.name)
    session = state.model.session(state)
    actions = ("perfect_foresight_setup", "perfect_foresight_solver") if call.name == "simul" else (call.name,)
    # A solve that is refused ends the run, as its statement would. A command that only looks is passed over.
    with nullcontext() if call.name in COMMANDS else _refusals(call), solving(call) as at:
        for action in actions:
            getattr(session, action)(at=at)
    return call.run.globals["oo_"].copy() if call.nargout else None


def _check(state: RunState, call: Call, *structures: Value) -> Any:
    """The eigenvalues, whether Blanchard and Kahn's conditions hold, and Dynare's code."""
    from modc.run.failure_codes import VERDICTS
    from modc.run.steady.inspection import check

    if len(structures) not in (0, 3):
        raise MatlabError("write check(M_, options_, oo_)")
    if not (structures or call.nargout):
        return _command(state, call)
    given = dict(zip(("M_", "options_", "oo_"), structures, strict=False))
    with separate_run(state, call, given) as own, _refusals(call), solving(call) as at:
        verdict = own.structures.run("check", check, own, at)
    if not call.nargout:
        return None
    if state.request.dry:
        raise Stopped
    found = state.results.checks[-1]
    return checked_eigenvalues(state), found.stable, VERDICTS[verdict].code


@contextmanager
def _refusals(call: Call) -> Iterator[None]:
    """A command that is refused is a MATLAB statement that cannot be run."""
    try:
        yield
    except ModelError as error:
        raise CannotRun(f"{call.name} cannot be run: {error.message}", call.name) from None


def _evaluate_steady_state(state: RunState, call: Call, guess: Value, *rest: Value) -> Any:
    """(ys, M_, options_, oo_, check) in Dynare 5, and (ys, exo, M_, options_, check) in 6. It changes nothing."""
    from modc.run.steady.search import find_steady_state

    if isinstance(rest[0], dict):
        model, options, outcome = rest[:3]
        outcome = with_fields(call, "oo_", **{name: outcome[name] for name in _EXOGENOUS_FIELDS if name in outcome})
    else:
        (model, options), count = rest[1:3], len(names_of(state, "exo"))
        parts = np.split(flat(reals(rest[0])), [count])
        given = {name: column(part) for name, part in zip(_EXOGENOUS_FIELDS, parts, strict=True) if part.size}
        outcome = with_fields(call, "oo_", **given)
    with separate_run(state, call, {"M_": model, "options_": options, "oo_": outcome}) as own:
        stochastic_state(own).latest.shows_logs = False
        call.run.globals["oo_"].assign([(".", "steady_state")], guess)
        try:
            with _refusals(call), solving(call) as at:
                level = own.structures.run("steady", find_steady_state, own, at)
        except SolveError as failure:
            if call.nargout < 3:
                raise
            unknown = ModelError(failure.message, call.run.place())
            return unknown, unknown, [_NO_STEADY_STATE, np.nan]
    return column(variables_of(state).at_rest(level)), column(level[len(state.values.array) :]), 0.0


def _solver_core(state: RunState, call: Call, endogenous: Value, exogenous: Value, *rest: Value) -> Any:
    """Dynare 6's solver of given paths. M_ and options_ come last, and it leaves no result behind."""
    from modc.run.paths.solver import perfect_foresight_solver

    simulation = state.simulation
    if not simulation or names_of(state, "exo_det") or not all(map(is_empty, rest[2:-2])):
        raise CannotRun(f"modc runs {call.name} only after perfect_foresight_setup, and without further paths")
    outcome = with_fields(call, "oo_", steady_state=rest[0], exo_steady_state=rest[1])
    with separate_run(state, call, {"M_": rest[-2], "options_": rest[-1], "oo_": outcome}) as own:
        own.simulation = Simulation(simulation.periods, simulation.table.copy(), [], with_news=False)
        own.results, own.solutions = Scenario(state.results.name), {}
        own.workspace = replace(state.workspace, program=replace(call.run.program, tests_status=False))
        own.options["endval_steady"] = False
        views = call.run.globals
        views["options_"].assign([(".", "periods")], known(rest[-1]["periods"]))
        views["oo_"].assign([(".", "endo_simul")], endogenous)
        views["oo_"].assign([(".", "exo_simul")], exogenous)
        try:
            with _refusals(call), solving(call) as at:
                own.structures.run("perfect_foresight_solver", perfect_foresight_solver, own, at)
        except SolveError as failure:
            if call.nargout < 2:
                raise
            return ModelError(failure.message, call.run.place()), False
        return views["oo_"].field("endo_simul"), True, own.results.path.max_residual


def _ver_less_than(state: RunState, version: Value, other: Value) -> bool:
    first, second = ([int(part) for part in re.findall(r"\d+", text(side))] + [0] * 3 for side in (version, other))
    return first[:3] < second[:3]


def _send_to_workspace(state: RunState, call: Call, *_: Value) -> None:
    kind = _SENDERS[call.name]
    try:
        paths = reals(call.run.globals["oo_"].field(f"{kind}_simul"))
    except CannotRun:
        paths = EMPTY
    if not paths.size:
        call.run.host.skip(call.name, call.run.place())
        return
    for name, path in zip(names_of(state, kind), paths if kind == "endo" else paths.T, strict=True):
        state.workspace.store(name, column(path))


def _set_dynare_seed(state: RunState, call: Call, *settings: Value) -> None:
    """'clock' would make a run that cannot be repeated, so it is taken for 'default'."""
    from modc.matlab.library.distributions import seed_generator

    seed_generator(call, *settings)
    seeds = [abs(int(number(setting))) for setting in settings if not is_text(setting)]
    if seeds:
        set_seed(state, seeds[0])
    elif settings and text(settings[0]) == "reset":
        set_seed(state, stochastic_state(state).draws.seed)
    else:
        set_seed(state, None)


def _shock(state: RunState, name: Value) -> frozenset[str]:
    if text(name) not in names_of(state, "exo"):
        raise MatlabError(f"there is no shock '{text(name)}'", text(name))
    return frozenset([text(name)])


def _set_standard_error(state: RunState, call: Call, name: Value, value: Value) -> None:
    place = call.run.place()
    variance = Covariance(number(value) ** 2, (place.file, place.line or 0))
    stochastic_state(state).covariances[_shock(state, name)] = variance


def _standard_error(state: RunState, call: Call, name: Value) -> Value:
    entry = stochastic_state(state).covariances.get(_shock(state, name), Covariance(0.0, None))
    return entry.cause or entry.value**0.5


def _stochastic(state: RunState, call: Call, *values: Value) -> Any:
    """Every file with MATLAB loads this module, so the perturbation solvers are imported on first use."""
    if state.model.perturbation is None:
        raise CannotRun(f"modc runs {call.name} only for a model in discrete time that has a stoch_simul", call.name)
    from modc.run.matlab.stochastic_functions import FUNCTIONS

    return FUNCTIONS[call.name](state, call, *values)


def _dyntable(
    state: RunState, call: Call, _: Value, title: Value, headers: Value, labels: Value, values: Value, *sizes: Value
) -> None:
    digits = min(integer(sizes[2]), 20) if len(sizes) > 2 else 4
    rows = [[label, *(f"{x:.{digits}f}" for x in row)] for label, row in zip(texts(labels), reals(values), strict=True)]
    # The column of labels may have no heading.
    count = len(rows[0])
    rows.insert(0, ([""] * count + texts(headers))[-count:])
    widths = [max(map(len, cells)) for cells in zip(*rows, strict=True)]
    lines = ["  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]) for row in rows]
    call.run.print("\n".join(["", text(title), *lines, ""]))


def _write_latex(state: RunState, call: Call, *_: Value) -> None:
    write_latex(state, _LATEX_FILES[call.name])


def _write_prior_table(state: RunState, call: Call, *_: Value) -> None:
    from modc.run.estimation.latex import write_prior_table

    place = call.run.place()
    write_prior_table(state, (place.file, place.line or 0))


def _get_smoothed(state: RunState, call: Call, *names: Value) -> Value:
    """get_smooth and get_update give a column for each name."""
    fields = ("SmoothedVariables", "SmoothedShocks") if call.name == "get_smooth" else ("UpdatedVariables",)
    series = {name: values for field in fields for name, values in known(call.run.globals["oo_"].field(field)).items()}
    if not names or not series.keys() >= set(map(text, names)):
        raise CannotRun(f"{call.name} takes the names of variables that the smoother has given", call.name)
    return np.hstack([reals(series[text(name)]) for name in names])


def _unpack_simulations(state: RunState, call: Call, description: Value, results: Value, *_: Value) -> Value:
    """oo_, with OccBin's paths by their names too."""
    occbin = known(results.get("occbin")) if isinstance(results, dict) and isinstance(description, dict) else None
    if not isinstance(occbin, dict):
        raise CannotRun(f"{call.name} takes M_, and oo_ after an occbin_solver", call.name)
    paths, names, shocks = occbin["simul"], texts(description["endo_names"]), texts(description["exo_names"])
    hit = [shocks[int(place) - 1] for place in np.ravel(paths["exo_pos"])]
    tables = {
        "endo_linear": (names, reals(paths["linear"])),
        "endo_piecewise": (names, reals(paths["piecewise"])),
        "endo_ss": (names, reals(paths["ys"]).T),
        "exo": (hit, reals(paths["shocks_sequence"])),
    }
    unpacked = results.copy()
    unpacked["occbin"] = occbin = occbin.copy()
    for field, (headings, table) in tables.items():
        occbin[field] = {name: simplest(table[:, [place]]) for place, name in enumerate(headings)}
    return unpacked


def _stop(state: RunState, *_: Any) -> None:
    raise Stopped


COMMANDS = ("steady", "simul", "perfect_foresight_setup", "perfect_foresight_solver")
_LATEX_FILES = {
    "write_latex_parameter_table": "parameters",
    "write_latex_definitions": "definitions",
    "collect_latex_files": "binder",
}
_SENDERS = {
    "send_endogenous_variables_to_workspace": "endo",
    "send_exogenous_variables_to_workspace": "exo",
    "dyn2vec": "endo",
}

FUNCTIONS: dict[str, Builtin] = {
    "set_param_value": in_context(_set_param_value, "model"),
    "get_param_by_name": in_context(_get_param_by_name),
    "evaluate_steady_state": in_context(_evaluate_steady_state),
    "perfect_foresight_solver_core": in_context(_solver_core),
    "ver_less_than": Builtin(_ver_less_than),
    # Files ask in order to refuse an old version, or to choose among signatures. modc takes those of 5 and 6.
    "dynare_version": Builtin(lambda state: "6.0"),
    "varlist_indices": in_context(_varlist_indices),
    **dict.fromkeys(COMMANDS, in_context(_command, "model")),
    "check": in_context(_check, "model"),
    # These change nothing, and the argument of resid(1) meant nothing.
    "resid": in_context(lambda state, call, *_: _command(state, call)),
    "model_diagnostics": in_context(_command),
    **dict.fromkeys(_SENDERS, in_context(_send_to_workspace)),
    "send_irfs_to_workspace": Builtin(lambda state: None),
    "set_dynare_seed": in_context(_set_dynare_seed),
    "set_shock_stderr_value": in_context(_set_standard_error, "model"),
    "get_shock_stderr_by_name": in_context(_standard_error),
    **dict.fromkeys(
        ("stoch_simul", "resol", "evaluate_planner_objective", "extended_path"), in_context(_stochastic, "model")
    ),
    **dict.fromkeys(("simult_", "get_irf", "kalman_transition_matrix"), in_context(_stochastic)),
    **dict.fromkeys(_LATEX_FILES, in_context(_write_latex)),
    "datatomfile": Builtin(datatomfile, in_context=True, writes=(0,)),
    "dynasave": Builtin(dynasave, in_context=True, writes=(0,)),
    "write_latex_prior_table": in_context(_write_prior_table),
    **dict.fromkeys(("get_smooth", "get_update"), in_context(_get_smoothed)),
    "occbin.unpack_simulations": in_context(_unpack_simulations),
    "dyntable": in_context(_dyntable),
    **dict.fromkeys(("exit", "quit"), Builtin(_stop)),
}
