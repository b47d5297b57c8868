"""Dynare's own functions, as MATLAB code calls them. Each takes the run's state, and then the Call."""

from __future__ import annotations

import re
import time
from collections.abc import Iterator
from contextlib import contextmanager
from copy import deepcopy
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
    is_true,
    joined_text,
    known,
    number,
    reals,
    text,
    texts,
)
from modc.matlab.views import is_same
from modc.run.matlab.fields import doubt, names_of, positions_of, simulated, write_parameters
from modc.run.notices import failure_code
from modc.run.settings.assignments import assign
from modc.run.settings.latex import write_latex
from modc.run.state import RunState, Simulation, Stopped


def _parameter(state: RunState, name: Value) -> str:
    if (name := joined_text(name).rstrip()) not in state.parameters.index:
        raise MatlabError(f"there is no parameter '{name}'", name)
    return name


def _set_param_value(state: RunState, call: Call, name: Value, value: Value) -> None:
    place = call.run.place()
    assign(state, _parameter(state, name), number(value), (place.file, place.line or 0))


def _get_param_by_name(state: RunState, call: Call, name: Value) -> Value:
    if cause := doubt(state):
        raise Unknown(cause)
    return known(call.run.host.model_value(_parameter(state, name)))


def _varlist_indices(state: RunState, call: Call, wanted: Value, among: Value, *_: Value) -> Any:
    names = [name.rstrip() for name in texts(among)]
    chosen = [name.rstrip() for name in texts(wanted)] or names
    for name in (name for name in chosen if name not in names):
        raise MatlabError(f"'{name}' is not among the names", name)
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
    session, place = state.model.session(state), call.run.place()
    with _solving(call):
        for action in ("perfect_foresight_setup", "perfect_foresight_solver") if call.name == "simul" else (call.name,):
            getattr(session, action)(at=(place.file, place.line))
    return (call.run.globals["oo_"].copy(),) * min(1, call.nargout)


def _check(state: RunState, call: Call, *structures: Value) -> Any:
    """The eigenvalues, whether Blanchard and Kahn's conditions hold, and Dynare's code."""
    _command(state, call._replace(nargout=0), *structures)
    if not call.nargout:
        return None
    if state.request.dry:
        raise Stopped
    found = state.results.checks[-1]
    roots = ModelError(
        "modc's check gives MATLAB no eigenvalues, as their number need not be Dynare's", call.run.place()
    )
    return roots, found.stable, 0.0 if found.stable else failure_code(found.verdict)[0]


@contextmanager
def _solving(call: Call) -> Iterator[None]:
    started = time.monotonic()
    try:
        yield
    except ModelError as error:
        raise CannotRun(f"{call.name} cannot be run: {error.message}", call.name) from None
    finally:
        call.run.excuse(time.monotonic() - started)


def _evaluate_steady_state(state: RunState, call: Call, guess: Value, *rest: Value) -> Any:
    """(ys, M_, options_, oo_, check) in Dynare 5, and (ys, exo, M_, options_, check) in 6. It changes nothing."""
    from modc.run.steady.commands import find_steady_state

    model, exogenous = (rest[0], rest[2]["exo_steady_state"]) if isinstance(rest[0], dict) else (rest[1], rest[0])
    if cause := doubt(state):
        raise Unknown(cause)
    size, place = len(state.model.endogenous), call.run.place()
    kept = [(named, named.array.copy(), dict(named.unknown)) for named in (state.values, state.parameters)]
    try:
        write_parameters(state, known(model["params"]))
        state.values.array[:size] = flat(reals(guess))
        state.values.array[(positions_of(state, "exo") + positions_of(state, "exo_det"))[: reals(exogenous).size]] = (
            flat(exogenous)
        )
        with _solving(call):
            level = find_steady_state(state, (place.file, place.line or 0))
        return column(level[:size]), column(level[len(state.values.array) :]), 0.0
    except SolveError as failure:
        if call.nargout < 3:
            raise
        return *[ModelError(failure.message, place)] * 2, [20.0, np.nan]
    finally:
        for named, values, unknown in kept:
            named.array[:], named.unknown = values, unknown


def _solver_core(state: RunState, call: Call, endogenous: Value, exogenous: Value, *rest: Value) -> Any:
    """Dynare 6's solver of given paths. M_ and options_ come last, and it leaves no result behind."""
    from modc.run.paths.solver import perfect_foresight_solver

    if cause := doubt(state):
        raise Unknown(cause)
    if not state.simulation or names_of(state, "exo_det") or not all(map(is_empty, rest[2:-2])):
        raise CannotRun(f"modc runs {call.name} only after perfect_foresight_setup, and without further paths")
    place, rows = call.run.place(), [*reals(endogenous), *reals(exogenous).T]
    trial = replace(
        state,
        results=Scenario(state.results.name),
        parameters=deepcopy(state.parameters),
        values=deepcopy(state.values),
        options=state.options | {"periods": number(known(rest[-1]["periods"])), "endval_steady": False},
        workspace=replace(state.workspace, program=replace(call.run.program, tests_status=False)),
        simulation=Simulation(0, EMPTY, [], False, resized=dict(enumerate(rows)), resized_at=place),
        solutions={},
    )
    write_parameters(trial, known(rest[-2]["params"]))
    trial.values.array[:] = np.append(flat(reals(rest[0])), flat(reals(rest[1])))
    try:
        with _solving(call):
            perfect_foresight_solver(trial, (place.file, place.line or 0))
    except SolveError as failure:
        if call.nargout < 2:
            raise
        return ModelError(failure.message, place), False
    return simulated(trial, "endo"), True, trial.results.path.max_residual


def _ver_less_than(state: RunState, version: Value, other: Value) -> bool:
    first, second = ([int(part) for part in re.findall(r"\d+", text(side))] + [0] * 3 for side in (version, other))
    return first[:3] < second[:3]


def _send_to_workspace(state: RunState, call: Call, *_: Value) -> None:
    kind = "exo" if "exogenous" in call.name else "endo"
    try:
        paths = reals(call.run.globals["oo_"].field(f"{kind}_simul"))
    except CannotRun:
        call.run.host.skip(call.name, call.run.place())
        return
    for name, path in zip(names_of(state, kind), paths if kind == "endo" else paths.T, strict=True):
        state.workspace.store(name, column(path))


def _set_dynare_seed(state: RunState, call: Call, *settings: Value) -> None:
    from modc.matlab.library.distributions import seed_generator

    seed_generator(call, *settings)


def _dyntable(
    state: RunState, call: Call, _: Value, title: Value, headers: Value, labels: Value, values: Value, *sizes: Value
) -> None:
    digits = min(integer(sizes[2]), 20) if len(sizes) > 2 else 4
    rows = [[label, *(f"{x:.{digits}f}" for x in row)] for label, row in zip(texts(labels), reals(values), strict=True)]
    rows.insert(0, [*[""] * len(rows[0]), *texts(headers)][-len(rows[0]) :])
    widths = [max(map(len, cells)) for cells in zip(*rows, strict=True)]
    lines = ["  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]) for row in rows]
    call.run.print("\n".join(["", text(title), *lines, ""]))


def _write_latex(state: RunState, call: Call, *_: Value) -> None:
    write_latex(state, _LATEX_FILES[call.name])


def _stop(state: RunState, *_: Any) -> None:
    raise Stopped


COMMANDS = ("steady", "simul", "perfect_foresight_setup", "perfect_foresight_solver")
_LATEX_FILES = {
    "write_latex_parameter_table": "parameters",
    "write_latex_definitions": "definitions",
    "collect_latex_files": "binder",
}
_SENDERS = ("send_endogenous_variables_to_workspace", "send_exogenous_variables_to_workspace", "dyn2vec")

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
    **dict.fromkeys(_LATEX_FILES, in_context(_write_latex)),
    "dyntable": in_context(_dyntable),
    **dict.fromkeys(("exit", "quit"), Builtin(_stop)),
}
