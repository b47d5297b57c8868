"""Runs a compiled model's commands, once for each scenario."""

from __future__ import annotations

import math
import signal
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from numbers import Integral, Real
from typing import Any

import numpy as np

from modc.core.compiled_model import CompiledModel
from modc.core.errors import ModcError, ModelError, Place, SolveError
from modc.core.results import ByName, Path, Run, Scenario, SteadyState, name_hint
from modc.numerics.systems import IpoptMissing
from modc.run.arguments import require_parameters
from modc.run.notices import failures_at
from modc.run.settings.given import require_used
from modc.run.start import starting_state
from modc.run.state import Given, Request, Resources, RunState, Stopped
from modc.run.unread_parameters import remark_on_unread, unread_parameters


def run_model(
    model: CompiledModel,
    parameters: Mapping[str, float] | None = None,
    scenarios: Iterable[str] | None = None,
    *,
    seed: int | None = None,
    dry: bool = False,
    steady_only: bool = False,
    neighbour: dict[str, Any] | None = None,
    announce: Callable[[str], None] | None = None,
    say: Callable[[str], None] | None = None,
    data: Any = None,
    resources: Resources | None = None,
    given: Given | None = None,
    tapes: Mapping[str, Any] | None = None,
    starts: Mapping[str, Scenario] | None = None,
    finished: Callable[[RunState], None] | None = None,
) -> Run:
    """A ModcError carries what was computed before it as `results`.

    `neighbour` holds, by scenario, the solutions of a run with other parameters; this run's replace them.
    `tapes` and `starts` are those of the scenarios' requests, and `finished` is given each scenario's last state.
    """
    skipped = [{"line": model.place(at).line, "what": what, "file": model.place(at).file} for what, at in model.skipped]
    run = Run(model.name, skipped=skipped, long_names=dict(model.long_names), continuous=bool(model.continuous))
    hard: dict[Any, Any] = {}
    first_plans: list[Any] = []
    unread: list[set[str]] = []
    with_cohorts: list[RunState] = []
    try:
        overrides = checked_parameters(model, parameters)
        if seed is not None and not (isinstance(seed, Integral) and seed >= 0):
            raise ModelError(f"the seed has to be a whole number from 0, and is {seed!r}", Place(model.file))
        for name in checked_scenarios(model, scenarios):
            if announce:
                announce(name)
            hints = (neighbour or {}).get(name) or hard
            tape, start = (tapes or {}).get(name), (starts or {}).get(name)
            request = Request(
                name,
                overrides,
                dry,
                steady_only,
                hints,
                seed,
                tape,
                start,
                first_plans,
                data,
                say,
                resources or Resources(),
                given or Given(),
            )
            state = starting_state(model, request)
            run.scenarios.append(state.results)
            _run_commands(state, run)
            if given:
                require_used(state)
            unread.append(unread_parameters(state))
            with_cohorts += [state] if state.experiment.lifetimes else []
            if finished:
                finished(state)
            # A path that took homotopy is a better start for the next scenario than a flat guess.
            hard = hard or {key: hint.point for key, hint in state.solutions.items() if hint.was_hard}
            if neighbour is not None:
                neighbour[name] = {key: hint.point for key, hint in state.solutions.items()}
        if len(with_cohorts) > 1:
            from modc.run.households.welfare import compare_scenarios

            compare_scenarios(with_cohorts)
        if unread and not (dry or steady_only):
            remark_on_unread(state, unread)
    except ModcError as error:
        if len(model.scenarios) > 1 and run.scenarios:
            error.message = f"in scenario {run.scenarios[-1].name}, {error.message}"
        raise with_results(error, run) from None
    return run


def first_steady_state(
    model: CompiledModel, parameters: Mapping[str, float] | None, scenario: str | None
) -> SteadyState:
    return run_model(model, parameters, scenario or model.scenarios[0], steady_only=True).scenarios[0].steady_states[0]


def last_path(model: CompiledModel, parameters: Mapping[str, float] | None, scenario: str | None) -> Path:
    return run_model(model, parameters, scenario or model.scenarios[0]).scenarios[0].path


def with_results(error: ModcError, run: Run) -> ModcError:
    run.error = {"message": error.message, "file": error.file, "line": error.line}
    error.results = run
    return error


@contextmanager
def _heeding_ctrl_c() -> Iterator[None]:
    """IPOPT's wrapper swallows an interrupt, or turns it into another error. Here it becomes one again."""
    pressed = []

    def note(*_: object) -> None:
        pressed.append(True)
        raise KeyboardInterrupt

    watching = False
    # Only the main thread may set a handler, and a program's own handler is left alone.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        with suppress(ValueError):
            watching = bool(signal.signal(signal.SIGINT, note))
    try:
        yield
    finally:
        if watching:
            signal.signal(signal.SIGINT, signal.default_int_handler)
        if pressed and not isinstance(sys.exception(), KeyboardInterrupt):
            raise KeyboardInterrupt from None


def _run_commands(state: RunState, run: Run) -> None:
    session = state.model.session(state)
    try:
        with _heeding_ctrl_c(), np.errstate(all="ignore"), failures_at(state, None), suppress(Stopped):
            state.model.commands(session)
            if state.request.steady_only and not state.results.steady_states:
                session.steady(at=None)
            if state.request.dry and not (state.blocked or state.model.steady_state_model):
                require_parameters(state)
        if state.failure and (state.blocked is state.failure.error or not state.failure.in_loop):
            raise state.failure.error
    except IpoptMissing as missing:
        raise ModelError(missing.message, Place(state.model.file)) from None
    except MemoryError:
        message = "there is not enough memory for this problem: shorten the horizon, or make the model smaller"
        raise SolveError(message, Place(state.model.file)) from None
    finally:
        if state.workspace.interpreter and not (state.request.dry or state.request.steady_only):
            from modc.run.matlab.output import record_output

            record_output(state, state.workspace.interpreter)
        run.latex = state.latex | run.latex
        entries = ({"line": place.line, "what": what, "file": place.file} for what, place in state.skipped)
        run.skipped += [entry for entry in entries if entry not in run.skipped]
        values = zip(state.model.parameters, state.parameters.array.tolist(), strict=True)
        state.results.parameters = ByName((name, None if math.isnan(value) else value) for name, value in values)


def checked_parameters(model: CompiledModel, given: Mapping[str, Any] | None) -> dict[str, float]:
    """`given` may be anything with `items`, such as a pandas Series."""
    if given is None:
        return {}
    if not hasattr(given, "items"):
        raise ModelError(f"parameters are given by name, as in a dict, and not as {type(given).__name__}")
    parameters = dict(given.items())
    if len(parameters) < len(given):
        raise ModelError("a parameter is given more than once", Place(model.file))
    for name, value in parameters.items():
        if name in model.endogenous or name in model.exogenous:
            raise ModelError(f"'{name}' is a variable, and only parameters can be set", Place(model.file))
        _require_known("parameter", name, model.parameters, model)
        if not isinstance(value, Real) or math.isnan(value):
            raise ModelError(f"the value for '{name}' has to be a number, and is {value!r}", Place(model.file))
    return {name: float(value) for name, value in parameters.items()}


def checked_scenarios(model: CompiledModel, scenarios: Iterable[str] | None) -> list[str]:
    names = [scenarios] if isinstance(scenarios, str) else list(dict.fromkeys(scenarios or model.scenarios))
    for name in names:
        _require_known("scenario", name, model.scenarios, model)
    return names


def _require_known(kind: str, name: str, known: Iterable[str], model: CompiledModel) -> None:
    if name not in known:
        raise ModelError(f"there is no {kind} '{name}'; {name_hint(name, known)}", Place(model.file))
