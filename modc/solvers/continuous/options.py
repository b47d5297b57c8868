"""The values that the options of optimal_control, saddle_path and forward_path may take."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from modc.core.errors import ModelError, listing

LONGEST_HORIZON = 1e6
# Below this, an error estimate is only rounding.
_FINEST_TOLERANCE = 1e-12


class _Rule(NamedTuple):
    holds: Callable[[float], bool]
    described: str


def _whole(limit: int) -> _Rule:
    return _Rule(lambda value: 1 <= value <= limit and value == int(value), f"a whole number from 1 to {limit:,}")


_ANY_HORIZON = {
    "horizon": _Rule(lambda value: 0 < value <= LONGEST_HORIZON, f"above 0 and at most {LONGEST_HORIZON:,.0f}"),
    "discount_rate": _Rule(lambda value: 0 <= value < math.inf, "0 or more"),
    "tolerance": _Rule(lambda value: _FINEST_TOLERANCE <= value < 1, f"at least {_FINEST_TOLERANCE:g} and below 1"),
    "segments": _whole(100_000),
}
_FINITE_HORIZON = _ANY_HORIZON | {"discount_rate": _Rule(math.isfinite, "a number"), "steps": _whole(50)}


def checked_continuous_options(command: str, options: dict[str, Any]) -> dict[str, Any]:
    is_finite = command == "optimal_control"
    rules = _FINITE_HORIZON if is_finite else _ANY_HORIZON
    known = [*rules, "method", "choose"] if is_finite else list(rules)
    for name, value in options.items():
        if name not in known:
            raise ModelError(f"{command} has no option '{name}'; it has {listing(known)}", subject=name)
        if name in rules and (isinstance(value, str | bool) or not rules[name].holds(value)):
            raise ModelError(f"{name} must be {rules[name].described}, and it is {value}", subject=name)
    if "horizon" not in options:
        raise ModelError(f"{command} needs a horizon, as in {command}(horizon = 50)")
    checked = {name: int(value) if name in ("segments", "steps") else value for name, value in options.items()}
    if is_finite:
        method = checked.setdefault("method", "rk4" if "steps" in options else "collocation")
        if method not in ("collocation", "rk4"):
            raise ModelError(f"method must be collocation or rk4, and it is {method}", subject="method")
        if method == "collocation" and "steps" in options:
            raise ModelError("steps counts Runge-Kutta steps, so it needs method = rk4", subject="steps")
    return checked | {"horizon": float(options["horizon"])}
