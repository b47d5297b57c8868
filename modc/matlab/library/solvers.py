"""Roots, minima and integrals of the user's functions, by SciPy's methods.

They go on to rounding error whatever tolerance is asked for, which only decides whether the result counts as a root.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from modc.matlab.faults import MatlabError
from modc.matlab.library import Call, in_context
from modc.matlab.limits import checked_shape
from modc.matlab.operators import EPSILON
from modc.matlab.values import EMPTY, Value, flat, is_empty, known, number, reals, simplest, text
from modc.numerics.arrays import Array

#: What a point outside the function's domain is worth to a solver, so that it steps back.
_FAR = 1e100


def _optimize() -> Any:
    import scipy.optimize

    return scipy.optimize


def _on_vectors(call: Call, function: Value, start: Value, extra: tuple[Value, ...]) -> Callable[[Array], Array]:
    """The function of a flat vector, with NaN where its value is complex."""
    shape = reals(start).shape
    checked_shape([math.prod(shape)] * 2)

    def apply(point: Array) -> Array:
        call.run.clock.check()
        found = flat(call.run.value_of(function, simplest(np.array(point, float).reshape(shape, order="F")), *extra))
        return np.where(np.abs(found.imag) > 1e-12 * np.abs(found.real), np.nan, found.real)

    return apply


def _bounded(function: Callable[[Array], Array]) -> Callable[[Array], Array]:
    return lambda point: np.nan_to_num(function(point), nan=_FAR).clip(-_FAR, _FAR)


def _option(options: Value, names: tuple[str, ...], default: float) -> float:
    given = {name.lower(): value for name, value in options.items()} if isinstance(options, dict) else {}
    return next((number(given[name]) for name in names if name in given and not is_empty(given[name])), default)


def find_root(residuals: Callable[[Array], Array], start: Array, tolerance: float) -> tuple[Array, bool]:
    """Powell's hybrid method, then trust-region least squares and Levenberg-Marquardt, until one finds a root."""
    bounded, first = _bounded(residuals), residuals(start)
    limits = {"xtol": EPSILON, "ftol": EPSILON, "gtol": EPSILON, "max_nfev": 400}
    methods = [
        lambda: _optimize().root(bounded, start, method="hybr", options={"xtol": 1e-14, "factor": 1.0}).x,
        lambda: _optimize().least_squares(bounded, start, **limits).x,
        lambda: _optimize().root(bounded, start, method="lm", options={"xtol": 1e-14, "ftol": 1e-14}).x,
    ]
    best = start
    for method in methods if first.size == start.size else methods[1:2]:
        best = min(best, method(), key=lambda point: np.linalg.norm(bounded(point)))
        if np.abs(bounded(best)).max(initial=0) <= min(tolerance, 1e-9):
            break
    return best, bool(np.abs(bounded(best)).max(initial=0) <= tolerance)


def _shaped(point: Array, start: Value) -> Value:
    return simplest(np.reshape(point, reals(start).shape, order="F"))


def _outcome(call: Call, function: Value, point: Value, extra: tuple[Value, ...], flag: int) -> tuple[Value, ...]:
    if flag <= 0 and call.nargout < 3:
        call.run.host.notice(
            f"{call.name} did not converge, and the file goes on with its last point", call.run.place()
        )
    return point, call.run.value_of(function, point, *extra), flag, {"message": "converged" if flag > 0 else "failed"}


def _fsolve(call: Call, function: Value, start: Value, options: Value = EMPTY, *extra: Value) -> Any:
    # MATLAB accepts a root whose sum of squares is below the square root of the tolerance. This is stricter.
    tolerance = max(1e-6, _option(options, ("tolfun", "functiontolerance"), 0.0))
    point, found = find_root(_on_vectors(call, function, start, extra), flat(start), tolerance)
    return _outcome(call, function, _shaped(point, start), extra, 1 if found else -2)


def _csolve(call: Call, function: Value, start: Value, _: Value, tolerance: Value, __: Value, *extra: Value) -> Any:
    """Dynare's: the second result is 0 for a root."""
    residuals = _on_vectors(call, function, start, extra)
    point, found = find_root(residuals, flat(start), max(number(tolerance), 1e-10))
    if not found and call.nargout < 2:
        call.run.host.notice("csolve did not converge, and the file goes on with its last point", call.run.place())
    return _shaped(point, start), 0 if found else 4


def _dynare_solve(call: Call, function: Value, start: Value, *rest: Value) -> Any:
    """options_ comes third, or from Dynare 6 after three limits. The second result is true for a failure."""
    extra = rest[1:] if isinstance(rest[0], dict) else rest[4:]
    point, found = find_root(_on_vectors(call, function, start, extra), flat(start), 1e-6)
    shaped, residuals, *_ = _outcome(
        call._replace(nargout=call.nargout + 1), function, _shaped(point, start), extra, found
    )
    return shaped, not found, residuals


def _sign_change(height: Callable[[float], float], start: float) -> tuple[float, float] | None:
    """Widens an interval around the start by a factor of root 2 at a time. A side that leaves the domain stays."""
    sign, reach, inner = np.sign(height(start)), abs(start) / 50 or 1 / 50, {-1: start, 1: start}
    while inner and reach < 1e300:
        reach *= math.sqrt(2)
        for side in list(inner):
            value = height(start + side * reach)
            if not math.isfinite(value):
                del inner[side]
            elif np.sign(value) != sign:
                return inner[side], start + side * reach
            else:
                inner[side] = start + side * reach
    return None


def _fzero(call: Call, function: Value, start: Value, options: Value = EMPTY, *extra: Value) -> Any:
    residuals, ends = _on_vectors(call, function, 0.0, extra), flat(reals(start)).tolist()

    def height(point: float) -> float:
        return number(residuals(np.array([point]))[None])

    heights = list(map(height, ends))
    if len(ends) > 2 or np.isnan(heights).any() or (len(ends) == 2 and np.prod(np.sign(heights)) > 0):
        raise MatlabError(
            "fzero needs a real value at its start, or values of different signs at the two ends", "fzero"
        )
    if 0 in heights:
        return _outcome(call, function, ends[heights.index(0)], extra, 1)
    interval = tuple(ends) if len(ends) == 2 else _sign_change(height, ends[0])
    if not interval:
        point, found = find_root(residuals, np.array(ends), 1e-10)
        return _outcome(call, function, point.item() if found else math.nan, extra, 1 if found else -6)
    root = _optimize().brentq(height, *interval, xtol=1e-300, rtol=4 * EPSILON, maxiter=2000, disp=False)
    is_pole = abs(height(root)) > max(abs(height(end)) for end in interval)
    return _outcome(call, function, root, extra, -5 if is_pole else 1)


def _fminsearch(call: Call, function: Value, start: Value, options: Value = EMPTY, *extra: Value) -> Any:
    cost, point = _bounded(_on_vectors(call, function, start, extra)), flat(start)
    most = int(max(2000 * point.size, min(1e7, _option(options, ("maxfunevals",), 0))))
    limits = {"xatol": 1e-10 * max(1.0, np.abs(point).max()), "fatol": np.inf, "maxfev": most, "maxiter": most}
    found = _optimize().minimize(lambda x: cost(x).item(), point, method="Nelder-Mead", options=limits)
    return _outcome(call, function, _shaped(found.x, start), extra, int(found.success))


def _fminunc(call: Call, function: Value, start: Value, options: Value = EMPTY, *extra: Value) -> Any:
    cost = _bounded(_on_vectors(call, function, start, extra))
    found = _optimize().minimize(lambda x: cost(x).item(), flat(start), jac="3-point", options={"gtol": 1e-9})
    is_flat = np.abs(found.jac).max() <= 1e-5 * max(1.0, abs(found.fun))
    return _outcome(call, function, _shaped(found.x, start), extra, int(is_flat))


def _fmincon(call: Call, function: Value, start: Value, *rest: Value) -> Any:
    """After the start: A x <= b, Aeq x = beq, the bounds, and a function whose results are c <= 0 and ceq = 0."""
    below, limits, equal, levels, low, high, curved = (*rest, *[EMPTY] * 7)[:7]
    extra, first = rest[8:], flat(reals(start))
    cost = _bounded(_on_vectors(call, function, start, extra))

    def room(point: Array, which: int) -> Array:
        """Not negative for the inequalities, which are 0, and zero for the equations, which are 1."""
        matrix, sides = ((below, limits), (equal, levels))[which]
        linear = np.zeros(0) if is_empty(matrix) else flat(reals(sides)) - reals(matrix) @ point
        if is_empty(curved):
            return linear
        return np.append(linear, -flat(reals(known(call.run.call(curved, [_shaped(point, start), *extra], 2)[which]))))

    bounds = _bounds(low, high)
    first = first.clip(*bounds)
    constraints = [
        {"type": kind, "fun": room, "args": (which,)}
        for which, kind in enumerate(("ineq", "eq"))
        if room(first, which).size
    ]
    # SLSQP's tolerance is absolute.
    size = abs(cost(first).item()) or 1.0
    found = _optimize().minimize(
        lambda x: cost(x).item() / size,
        first,
        method="SLSQP",
        jac="3-point",
        bounds=_optimize().Bounds(*bounds),
        constraints=constraints,
        options={"ftol": 1e-14, "maxiter": 500},
    )
    return _outcome(call, function, _shaped(found.x, start), extra, int(found.success))


def _bounds(low: Value, high: Value) -> tuple[Any, Any]:
    return -np.inf if is_empty(low) else flat(low), np.inf if is_empty(high) else flat(high)


def _fminbnd(call: Call, function: Value, low: Value, high: Value, options: Value = EMPTY, *extra: Value) -> Any:
    cost, bounds = _bounded(_on_vectors(call, function, 0.0, extra)), (number(low), number(high))
    found = _optimize().minimize_scalar(
        lambda x: cost(x).item(), bounds=bounds, method="bounded", options={"xatol": 1e-12}
    )
    return _outcome(call, function, float(found.x), extra, int(found.success))


def _lsqnonlin(
    call: Call, function: Value, start: Value, low: Value = EMPTY, high: Value = EMPTY, _: Value = EMPTY, *extra: Value
) -> Any:
    bounds = _bounds(low, high)
    residuals = _bounded(_on_vectors(call, function, start, extra))
    found = _optimize().least_squares(
        residuals, flat(start).clip(*bounds), bounds=bounds, xtol=1e-14, ftol=1e-14, gtol=1e-14
    )
    point, values, *rest = _outcome(
        call._replace(nargout=call.nargout - 1), function, _shaped(found.x, start), extra, int(found.success)
    )
    return point, 2 * found.cost, values, *rest


def _integral(call: Call, function: Value, low: Value, high: Value, *options: Value) -> Any:
    from scipy.integrate import quad

    if any(isinstance(option, str) and option.lower() not in ("reltol", "abstol") for option in options):
        raise TypeError
    height = _on_vectors(call, function, 0.0, ())
    area, error = quad(lambda x: height(x).item(), number(low), number(high), epsabs=1e-12, epsrel=1e-11, limit=500)
    if error > 1e-6 * max(1.0, abs(area)):
        call.run.host.notice(f"{call.name} reaches an accuracy of only {error:.1e}", call.run.place())
    return area


def _optimset(*arguments: Value) -> dict[str, Value]:
    options: dict[str, Value] = {}
    rest = list(arguments)
    while rest and (isinstance(rest[0], dict) or len(rest) % 2):
        first = rest.pop(0)
        options |= first if isinstance(first, dict) else {}
    return options | dict(zip(map(text, rest[::2]), rest[1::2], strict=True))


FUNCTIONS = {
    "fsolve": in_context(_fsolve),
    "csolve": in_context(_csolve),
    "dynare_solve": in_context(_dynare_solve),
    "fmincon": in_context(_fmincon),
    "fzero": in_context(_fzero),
    "fminsearch": in_context(_fminsearch),
    "fminunc": in_context(_fminunc),
    "fminbnd": in_context(_fminbnd),
    "lsqnonlin": in_context(_lsqnonlin),
    **dict.fromkeys(("integral", "quad", "quadl", "quadgk"), in_context(_integral)),
    **dict.fromkeys(("optimset", "optimoptions"), _optimset),
}
