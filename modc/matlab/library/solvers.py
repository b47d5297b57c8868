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
#: An imaginary part below this share of the real one is rounding error.
_IMAGINARY_NOISE = 1e-12
#: A method stops once its steps or its gains are this small, which is a few dozen rounding errors.
_LEAST_PROGRESS = 1e-14
#: With residuals below this, no further method is tried.
_GOOD_RESIDUAL = 1e-9
#: The residual up to which a point counts as a root: MATLAB's default for fsolve, and the least that may be asked for.
_USUAL_TOLERANCE, _LEAST_TOLERANCE = 1e-6, 1e-10
#: fzero looks for a change of sign up to this distance, and brentq's absolute tolerance is its inverse.
_WIDEST_REACH = 1e300
#: A search without derivatives stops at these widths: of Nelder and Mead's simplex, and of fminbnd's interval.
_SIMPLEX_WIDTH, _INTERVAL_WIDTH = 1e-10, 1e-12
#: fminsearch's evaluations: for each unknown unless the file asks for more, and at most.
_EVALUATIONS_EACH, _MOST_EVALUATIONS = 2000, 1e7
#: The gradient that fminunc aims at, and the largest that counts as a minimum, given the error of finite differences.
_AIMED_GRADIENT, _FLAT_GRADIENT = 1e-9, 1e-5
#: The absolute and the relative error that an integral aims at, and the error above which it gets a notice.
_ABSOLUTE_ERROR, _RELATIVE_ERROR, _NOTABLE_ERROR = 1e-12, 1e-11, 1e-6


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
        return np.where(np.abs(found.imag) > _IMAGINARY_NOISE * np.abs(found.real), np.nan, found.real)

    return apply


def _bounded(function: Callable[[Array], Array]) -> Callable[[Array], Array]:
    return lambda point: np.nan_to_num(function(point), nan=_FAR).clip(-_FAR, _FAR)


def _option(options: Value, names: tuple[str, ...], default: float) -> float:
    given = {name.lower(): value for name, value in options.items()} if isinstance(options, dict) else {}
    return next((number(given[name]) for name in names if name in given and not is_empty(given[name])), default)


def find_root(residuals: Callable[[Array], Array], start: Array, tolerance: float) -> tuple[Array, bool]:
    """Solves F(x) = 0, and says whether max |F| <= `tolerance` at the point that it returns, which is the best it met.

    `residuals` maps n unknowns to m numbers, and `start` has shape (n,). It tries Powell's hybrid method, a trust
    region on min |F|^2, and Levenberg-Marquardt in turn; only the second if m differs from n. The first and the last
    are MINPACK's (More, Garbow and Hillstrom, 1980).
    """
    bounded, first = _bounded(residuals), residuals(start)
    limits = {"xtol": EPSILON, "ftol": EPSILON, "gtol": EPSILON, "max_nfev": 400}
    methods = [
        lambda: _optimize().root(bounded, start, method="hybr", options={"xtol": _LEAST_PROGRESS, "factor": 1.0}).x,
        lambda: _optimize().least_squares(bounded, start, **limits).x,
        lambda: (
            _optimize().root(bounded, start, method="lm", options={"xtol": _LEAST_PROGRESS, "ftol": _LEAST_PROGRESS}).x
        ),
    ]
    best = start
    for method in methods if first.size == start.size else methods[1:2]:
        best = min(best, method(), key=lambda point: np.linalg.norm(bounded(point)))
        if np.abs(bounded(best)).max(initial=0) <= min(tolerance, _GOOD_RESIDUAL):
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
    tolerance = max(_USUAL_TOLERANCE, _option(options, ("tolfun", "functiontolerance"), 0.0))
    point, found = find_root(_on_vectors(call, function, start, extra), flat(start), tolerance)
    return _outcome(call, function, _shaped(point, start), extra, 1 if found else -2)


def _csolve(call: Call, function: Value, start: Value, _: Value, tolerance: Value, __: Value, *extra: Value) -> Any:
    """Dynare's: the second result is 0 for a root."""
    residuals = _on_vectors(call, function, start, extra)
    point, found = find_root(residuals, flat(start), max(number(tolerance), _LEAST_TOLERANCE))
    if not found and call.nargout < 2:
        call.run.host.notice("csolve did not converge, and the file goes on with its last point", call.run.place())
    return _shaped(point, start), 0 if found else 4


def _dynare_solve(call: Call, function: Value, start: Value, *rest: Value) -> Any:
    """options_ comes third, or from Dynare 6 after three limits. The second result is true for a failure."""
    extra = rest[1:] if isinstance(rest[0], dict) else rest[4:]
    point, found = find_root(_on_vectors(call, function, start, extra), flat(start), _USUAL_TOLERANCE)
    shaped, residuals, *_ = _outcome(
        call._replace(nargout=call.nargout + 1), function, _shaped(point, start), extra, found
    )
    return shaped, not found, residuals


def _sign_change(height: Callable[[float], float], start: float) -> tuple[float, float] | None:
    """Widens an interval around the start by a factor of root 2 at a time. A side that leaves the domain stays."""
    sign = np.sign(height(start))
    reach = (abs(start) or 1) / 50
    inner = {-1: start, 1: start}
    while inner and reach < _WIDEST_REACH:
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
        point, found = find_root(residuals, np.array(ends), _LEAST_TOLERANCE)
        return _outcome(call, function, point.item() if found else math.nan, extra, 1 if found else -6)
    root = _optimize().brentq(height, *interval, xtol=1 / _WIDEST_REACH, rtol=4 * EPSILON, maxiter=2000, disp=False)
    is_pole = abs(height(root)) > max(abs(height(end)) for end in interval)
    return _outcome(call, function, root, extra, -5 if is_pole else 1)


def _fminsearch(call: Call, function: Value, start: Value, options: Value = EMPTY, *extra: Value) -> Any:
    cost, point = _bounded(_on_vectors(call, function, start, extra)), flat(start)
    most = int(max(_EVALUATIONS_EACH * point.size, min(_MOST_EVALUATIONS, _option(options, ("maxfunevals",), 0))))
    limits = {"xatol": _SIMPLEX_WIDTH * max(1.0, np.abs(point).max()), "fatol": np.inf, "maxfev": most, "maxiter": most}
    found = _optimize().minimize(lambda x: cost(x).item(), point, method="Nelder-Mead", options=limits)
    return _outcome(call, function, _shaped(found.x, start), extra, int(found.success))


def _fminunc(call: Call, function: Value, start: Value, options: Value = EMPTY, *extra: Value) -> Any:
    cost = _bounded(_on_vectors(call, function, start, extra))
    found = _optimize().minimize(
        lambda x: cost(x).item(), flat(start), jac="3-point", options={"gtol": _AIMED_GRADIENT}
    )
    is_flat = np.abs(found.jac).max() <= _FLAT_GRADIENT * max(1.0, abs(found.fun))
    return _outcome(call, function, _shaped(found.x, start), extra, int(is_flat))


def _csminwel(
    call: Call, function: Value, start: Value, inverse: Value, _: Value, __: Value, most: Value, *rest: Value
) -> Any:
    """Sims's minimiser, from a first `inverse` Hessian. The least value comes first, and then the point."""
    # Dynare's copy takes four settings before the function's own arguments.
    extra = rest[4:] if call.name == "csminwel1" else rest
    cost, first = _bounded(_on_vectors(call, function, start, extra)), flat(start)
    # In units in which the first inverse Hessian is the identity, as BFGS assumes.
    units = np.sqrt(np.abs(np.diagonal(reals(inverse))))

    def scaled_cost(steps: Array) -> float:
        return cost(first + units * steps).item()

    def climb(steps: Array) -> tuple[Any, bool]:
        limits = {"gtol": _AIMED_GRADIENT, "maxiter": number(most)}
        found = _optimize().minimize(scaled_cost, steps, jac="3-point", options=limits)
        return found, np.abs(found.jac).max() <= _FLAT_GRADIENT * max(1.0, abs(found.fun))

    found, is_flat = climb(np.zeros(len(first)))
    if not is_flat and found.nit < number(most):
        # A line search stalls at the cliff with which such functions mark the edge of their domain.
        found, is_flat = climb(_optimize().minimize(scaled_cost, found.x, method="Nelder-Mead").x)
    point, least, *_ = _outcome(
        call._replace(nargout=0), function, _shaped(first + units * found.x, start), extra, is_flat
    )
    curvature = units[:, None] * found.hess_inv * units
    return least, point, (found.jac / units)[:, None], curvature, found.nit, found.nfev, 0 if is_flat else 2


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
        options={"ftol": _LEAST_PROGRESS, "maxiter": 500},
    )
    return _outcome(call, function, _shaped(found.x, start), extra, int(found.success))


def _bounds(low: Value, high: Value) -> tuple[Any, Any]:
    return -np.inf if is_empty(low) else flat(low), np.inf if is_empty(high) else flat(high)


def _fminbnd(call: Call, function: Value, low: Value, high: Value, options: Value = EMPTY, *extra: Value) -> Any:
    cost, bounds = _bounded(_on_vectors(call, function, 0.0, extra)), (number(low), number(high))
    found = _optimize().minimize_scalar(
        lambda x: cost(x).item(), bounds=bounds, method="bounded", options={"xatol": _INTERVAL_WIDTH}
    )
    return _outcome(call, function, float(found.x), extra, int(found.success))


def _lsqnonlin(
    call: Call, function: Value, start: Value, low: Value = EMPTY, high: Value = EMPTY, _: Value = EMPTY, *extra: Value
) -> Any:
    bounds = _bounds(low, high)
    residuals = _bounded(_on_vectors(call, function, start, extra))
    found = _optimize().least_squares(
        residuals,
        flat(start).clip(*bounds),
        bounds=bounds,
        xtol=_LEAST_PROGRESS,
        ftol=_LEAST_PROGRESS,
        gtol=_LEAST_PROGRESS,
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
    area, error = quad(
        lambda x: height(x).item(), number(low), number(high), epsabs=_ABSOLUTE_ERROR, epsrel=_RELATIVE_ERROR, limit=500
    )
    if error > _NOTABLE_ERROR * max(1.0, abs(area)):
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
    **dict.fromkeys(("csminwel", "csminwel1"), in_context(_csminwel)),
    "fminbnd": in_context(_fminbnd),
    "lsqnonlin": in_context(_lsqnonlin),
    **dict.fromkeys(("integral", "quad", "quadl", "quadgk"), in_context(_integral)),
    **dict.fromkeys(("optimset", "optimoptions"), _optimset),
}
