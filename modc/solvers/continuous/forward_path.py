"""A path without foresight: the initial-value problem dx/dt = f(x, y), 0 = g(x, y).

Newton solves g for y at each instant, and the Jacobian of the reduced system is f_x - f_y g_y^-1 g_x. SciPy's LSODA
integrates it, switching to backward differences where it is stiff, and starts again at each shock. The error estimate
is the gap between two integrations whose tolerances are a hundredfold apart.
"""

from __future__ import annotations

import threading
import warnings
from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from modc.core.errors import SolveError, listing
from modc.core.results import Path
from modc.numerics.arrays import Array
from modc.numerics.systems import NoConvergence
from modc.solvers.continuous.forecast import Forecast
from modc.solvers.continuous.instant import Units, canonical_values, completed
from modc.solvers.continuous.mesh import Mesh
from modc.solvers.continuous.problem import CanonicalSystem, Instants, PointFunction
from modc.solvers.continuous.reporting import Stretch, joined_path, reported_times
from modc.solvers.continuous.scales import TINY

FORWARD_TOLERANCE = 1e-8
_FINEST_PRECISION = 1e-13
_MOST_STEPS = 300_000
_SHOWN_STEPS = 300
# The first integration is at least this precise, and each further one so many times as precise as the last.
_ROUGHEST_PRECISION = 1e-6
_REFINEMENT = 100
# A small seed is followed in its own units, down to this share of its start. A state that starts at zero has none,
# and is followed down to the second size.
_OF_SEED, _WITHOUT_SEED = 1e-6, 1e-3
# The error of such a state is judged against this share of its largest value, and at least the second size.
_OF_LARGEST, _LEAST_SIZE = 1e-2, 1e-6
# So that no step leaps over a pulse in a function of t.
_FEWEST_TIMED_STEPS = 2000
# What is tried in turn for a guess that the file leaves at zero.
_FILLS = (0.0, 1.0, 0.3, -1.0)
# The algebraic equations hold once they miss by this share of their terms, which so many corrections should reach.
_ROUNDING = 1e-15
_CORRECTIONS = 6
# A state blows up once it has grown by this factor, and is about to overflow at this size.
_BLOW_UP = 1e6
_OVERFLOW = 1e300
# An integration is stuck if so many steps advance it by less than this share of the time so far.
_STUCK_STEPS, _STUCK_SHARE = 1000, 1e-9
# The first steps are far shorter than anything that the model does. One below this share of a leg is not shown.
_SHORTEST_SHOWN = 1e-6
# SciPy's LSODA keeps its workspace in global variables, so only one thread may use it at a time.
_ONE_AT_A_TIME = threading.Lock()


class _Undefined(Exception):
    """The rates are not numbers at a trial point."""


class _ReducedSystem:
    """The rates as a function of the states alone, between two shocks."""

    def __init__(self, system: CanonicalSystem, exogenous: Array, parameters: Any, unknowns: Array) -> None:
        self.system, self.exogenous, self.parameters = system, exogenous, parameters
        self.states = system.differential
        #: The last point at which the algebraic equations held.
        self.unknowns = unknowns.copy()

    def instants(self, time: Array) -> Instants:
        return Instants(time, np.repeat(self.exogenous[:, None], len(time), axis=1), self.parameters)

    def rates(self, time: float, states: Array) -> Array:
        first = self.states
        if len(self.unknowns) == first:
            return self._evaluated(self.system.functions.values, time, states)
        guess = np.append(states, self.unknowns[first:])
        with suppress(np.linalg.LinAlgError):
            if (rates := self._corrected(time, guess.copy())) is not None:
                return rates
        try:
            self.unknowns = self.completed(guess[:, None], self.instants(np.array([time])))[:, 0]
        except NoConvergence:
            return np.full(first, np.nan)
        return self._evaluated(self.system.functions.values, time, self.unknowns)[:first]

    def _corrected(self, time: float, unknowns: Array) -> Array | None:
        """From the last instant a step or two will do, at a twentieth of the cost of the general Newton."""
        first, slopes = self.states, self._slopes(time, unknowns)[self.states :]
        inverse = np.linalg.inv(slopes[:, first:])
        rounding = _ROUNDING * np.abs(slopes) @ np.abs(unknowns)
        for _ in range(_CORRECTIONS):
            values = self._evaluated(self.system.functions.values, time, unknowns)
            if (np.abs(values[first:]) <= rounding).all():
                self.unknowns = unknowns
                return values[:first]
            unknowns[first:] -= inverse @ values[first:]
        return None

    def _evaluated(self, function: PointFunction, time: float, unknowns: Array) -> Array:
        return np.array(function(np.float64(time), unknowns, self.exogenous, self.parameters), dtype=float)

    def _slopes(self, time: float, unknowns: Array) -> Array:
        functions, slopes = self.system.functions, np.zeros((len(unknowns), len(unknowns)))
        slopes[tuple(functions.first_index)] = self._evaluated(functions.first, time, unknowns)
        return np.where(np.isfinite(slopes), slopes, 0.0)

    def is_determined(self, time: float) -> bool:
        """Whether the algebraic equations fix their unknowns, as they do in a system of index 1."""
        slopes = self._slopes(time, self.unknowns)[self.states :, self.states :]
        return bool(np.abs(slopes).sum(axis=0).all() and np.abs(slopes).sum(axis=1).all())

    def completed(self, guess: Array, instants: Instants) -> Array:
        return completed(self.system, guess, instants, Units(np.ones(len(guess)), np.ones(len(guess))))

    def defined_rates(self, time: float, states: Array) -> Array:
        rates = self.rates(time, states)
        if not np.isfinite(rates).all():
            raise _Undefined
        return rates

    def jacobian(self, time: float, states: Array) -> Array:
        self.rates(time, states)
        unknowns, first = np.append(states, self.unknowns[self.states :]), self.states
        slopes = self._slopes(time, unknowns)
        response = np.linalg.lstsq(slopes[first:, first:], slopes[first:, :first], rcond=TINY)[0]
        return slopes[:first, :first] - slopes[:first, first:] @ response


class _Leg(NamedTuple):
    """The integration between two shocks."""

    reduced: _ReducedSystem
    time: Array
    #: A column for each step.
    unknowns: Array
    states_at: Any


@np.errstate(all="ignore")
def solve_forward_path(
    system: CanonicalSystem,
    parameters: Any,
    forecasts: Sequence[Forecast],
    guess: Array,
    horizon: float,
    tolerance: float = FORWARD_TOLERANCE,
) -> Path:
    """The solution of dx/dt = f(x, y), 0 = g(x, y) from time 0 to the horizon. The error may exceed `tolerance`.

    `guess` is (states + others,): the starting states, and then guesses of y. LSODA is from Petzold (1983), "Automatic
    selection of methods for solving stiff and nonstiff systems of ordinary differential equations".
    """
    lived = _realised(forecasts, horizon)
    precision = max(min(tolerance / 10, _ROUGHEST_PRECISION), _REFINEMENT * _FINEST_PRECISION)
    legs = _integrated(system, parameters, lived, guess, horizon, precision)
    error = np.inf
    while error > tolerance and precision > 2 * _FINEST_PRECISION:
        precision = max(precision / _REFINEMENT, _FINEST_PRECISION)
        coarse, legs = legs, _integrated(system, parameters, lived, guess, horizon, precision)
        error, doubtful_from = _gap(coarse, legs, tolerance)
    try:
        stretches = [_stretch(leg, horizon) for leg in legs]
    except NoConvergence as fault:
        raise SolveError(f"the algebraic equations cannot be solved between the steps: {fault.reason}") from None
    steps = sum(len(leg.time) - 1 for leg in legs)
    details = {"method": "LSODA", "segments": steps, "error_estimate": error}
    if error > tolerance:
        details["doubtful_from"] = doubtful_from
    misfits = [canonical_values(system, each.variables, each.instants)[system.differential :] for each in stretches]
    return joined_path(
        system.model, stretches, [], details, max_residual=float(np.abs(np.hstack(misfits)).max(initial=0))
    )


def _realised(forecasts: Sequence[Forecast], horizon: float) -> Forecast:
    """Nobody looks ahead, so all that counts of a forecast is the part before the next news."""
    news = np.array([forecast.learnt for forecast in forecasts])
    starts = np.unique(np.concatenate([news, *(forecast.dates for forecast in forecasts)]))
    starts = starts[starts < horizon]
    levels = [forecasts[int((news <= start).sum()) - 1].at(np.array([start])) for start in starts]
    return Forecast(0.0, starts[1:], np.hstack(levels))


def _integrated(
    system: CanonicalSystem, parameters: Any, lived: Forecast, unknowns: Array, horizon: float, precision: float
) -> list[_Leg]:
    start, legs = np.abs(unknowns[: system.differential]), []
    floor = precision * np.where(start > 0, _OF_SEED * start, _WITHOUT_SEED)
    for exogenous, (begin, end) in zip(lived.levels.T, pairwise([0.0, *lived.dates, horizon]), strict=True):
        reduced = _consistent_start(system, exogenous, parameters, unknowns, begin)
        longest_step = horizon / _FEWEST_TIMED_STEPS if system.model.timed else np.inf
        # A step that fails is dealt with below, so SciPy need not warn of it.
        with _ONE_AT_A_TIME, warnings.catch_warnings(action="ignore"):
            legs.append(_leg(reduced, begin, end, {"rtol": precision, "atol": floor, "max_step": longest_step}))
        unknowns = legs[-1].unknowns[:, -1]
    return legs


def _consistent_start(
    system: CanonicalSystem, exogenous: Array, parameters: Any, guess: Array, time: float
) -> _ReducedSystem:
    first = system.differential
    for fill in _FILLS:
        unknowns = np.append(guess[:first], np.where(guess[first:] == 0, fill, guess[first:]))
        reduced = _ReducedSystem(system, exogenous, parameters, unknowns)
        if np.isfinite(reduced.rates(time, guess[:first])).all() and reduced.is_determined(time):
            return reduced
    values = canonical_values(system, unknowns[:, None], reduced.instants(np.array([time])))[:, 0]
    if not np.isfinite(values).all():
        row = int(np.isfinite(values).argmin())
        message = (
            f"`{system.rows[row].text}` cannot be evaluated at t = {time:g}: check histval, initval and the parameters"
        )
        raise SolveError(message, system.rows[row].place)
    raise SolveError(
        f"at t = {time:g}, no values of {listing(list(system.model.controls))} were found that the other equations determine\n"
        "Give guesses in initval. An equation without dot() must determine a variable that is not a state.",
        system.rows[first].place,
    )


def _leg(reduced: _ReducedSystem, begin: float, end: float, settings: dict[str, Any]) -> _Leg:
    from scipy.integrate import LSODA, OdeSolution, Radau

    first = reduced.states
    time, columns, pieces = [begin], [reduced.unknowns.copy()], []
    solver = LSODA(reduced.defined_rates, begin, columns[0][:first].copy(), end, jac=reduced.jacobian, **settings)
    while time[-1] < end:
        if _stepped(solver) and solver.t > time[-1]:
            time.append(solver.t)
            columns.append(np.append(solver.y, reduced.unknowns[first:]))
            pieces.append(solver.dense_output())
        elif isinstance(solver, LSODA):
            # Radau shortens a step that leaves the model's domain, which LSODA cannot.
            reduced.unknowns = columns[-1].copy()
            solver = Radau(reduced.rates, time[-1], columns[-1][:first], end, jac=reduced.jacobian, **settings)
        else:
            raise _breakdown(reduced, np.array(time), np.array(columns).T)
        if len(time) > _MOST_STEPS or _is_stuck(time):
            raise _breakdown(reduced, np.array(time), np.array(columns).T)
    return _Leg(reduced, np.array(time), np.array(columns).T, OdeSolution(time, pieces))


def _stepped(solver: Any) -> bool:
    try:
        solver.step()
    except (_Undefined, ValueError, np.linalg.LinAlgError):
        return False
    return solver.status != "failed" and bool(np.abs(solver.y).max() < _OVERFLOW)


def _is_stuck(time: list[float]) -> bool:
    return len(time) > _STUCK_STEPS and time[-1] - time[-_STUCK_STEPS] < _STUCK_SHARE * time[-1]


def _breakdown(reduced: _ReducedSystem, time: Array, unknowns: Array) -> SolveError:
    system, states = reduced.system, unknowns[: reduced.states]
    reduced.unknowns = unknowns[:, -1]
    growth = np.abs(states[:, -1]) / np.where(states[:, 0] == 0, 1.0, np.abs(states[:, 0]))
    haste = np.nan_to_num(np.abs(reduced.rates(time[-1], states[:, -1]) / states[:, -1]), nan=0.0)
    culprit = int(np.argmax(growth if growth.max() > _BLOW_UP else haste))
    name, value, row = system.model.states[culprit], states[culprit, -1], system.rows[culprit]
    if growth[culprit] > _BLOW_UP:
        return SolveError(f"{name} blows up at t = {time[-1]:.6g}, where it has reached {value:.3g}", row.place)
    if len(time) > _MOST_STEPS:
        return SolveError(
            f"{_MOST_STEPS:,} steps reach only t = {time[-1]:.6g}: {name} moves too fast for this horizon", row.place
        )
    return SolveError(
        f"the path cannot be continued beyond t = {time[-1]:.6g}, where {name} = {value:.6g}\n"
        "There the equations cease to be defined or to have a solution, or a rate jumps back and forth.",
        row.place,
    )


def _gap(coarse: list[_Leg], fine: list[_Leg], tolerance: float) -> tuple[float, float]:
    """The largest relative gap, and the first time at which it exceeds the tolerance."""
    time = np.concatenate([leg.time for leg in fine])
    states = np.hstack([leg.unknowns[: leg.reduced.states] for leg in fine])
    others = np.hstack([rough.states_at(leg.time) for rough, leg in zip(coarse, fine, strict=True)])
    sizes = np.maximum.accumulate(np.abs(states), axis=1)
    sizes = np.maximum(sizes, np.where(states[:, :1] == 0, np.maximum(_OF_LARGEST * sizes[:, -1:], _LEAST_SIZE), 0.0))
    gaps = (np.abs(states - others) / sizes).max(axis=0)
    return float(gaps.max()), float(time[np.argmax(gaps > tolerance)])


def _stretch(leg: _Leg, horizon: float) -> Stretch:
    reduced, first = leg.reduced, leg.reduced.states
    even = np.linspace(leg.time[0], leg.time[-1], 2 + int(_SHOWN_STEPS * np.ptp(leg.time) / horizon))
    quick = leg.time[:-1][np.diff(leg.time) < (even[1] - even[0]) / 4]
    shown = np.union1d(even, quick[:: 1 + len(quick) // _SHOWN_STEPS])
    shown = shown[np.append(True, np.diff(shown) > _SHORTEST_SHOWN * np.ptp(shown)) | (shown == shown[-1])]
    time = reported_times(Mesh(shown, np.empty(0)), shown[-1], horizon)
    guess = np.vstack([leg.states_at(time), *(np.interp(time, leg.time, row) for row in leg.unknowns[first:])])
    instants = reduced.instants(time)
    unknowns = reduced.completed(guess, instants)
    rates, nothing = canonical_values(reduced.system, unknowns, instants)[:first], np.empty((0, len(time)))
    return Stretch(instants, unknowns, rates, nothing, nothing, time)
