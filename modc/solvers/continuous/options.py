"""The values that the options of optimal_control, saddle_path and forward_path may take."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from modc.core.errors import ModelError, listing


def checked_continuous_options(command: str, options: dict[str, Any]) -> dict[str, Any]:
    def whole(limit: int) -> tuple[Callable[[float], bool], str]:
        return lambda value: 1 <= value <= limit and value == int(value), f"a whole number from 1 to {limit:,}"

    finite = command == "optimal_control"
    rules = {
        "horizon": (lambda value: 0 < value <= 1e6, "above 0 and at most 1,000,000"),
        "discount_rate": (
            lambda value: math.isfinite(value) and (finite or value >= 0),
            "a number" if finite else "0 or more",
        ),
        "tolerance": (lambda value: 1e-12 <= value < 1, "at least 1e-12 and below 1"),
        "segments": whole(100_000),
        **({"steps": whole(50)} if finite else {}),
    }
    known = [*rules, "method", "choose"] if finite else list(rules)
    for name, value in options.items():
        if name not in known:
            raise ModelError(f"{command} has no option '{name}'; it has {listing(known)}", subject=name)
        if name in rules and (isinstance(value, str | bool) or not rules[name][0](value)):
            raise ModelError(f"{name} must be {rules[name][1]}, and it is {value}", subject=name)
    if "horizon" not in options:
        raise ModelError(f"{command} needs a horizon, as in {command}(horizon = 50)")
    checked = {name: int(value) if name in ("segments", "steps") else value for name, value in options.items()}
    if finite:
        method = checked.setdefault("method", "rk4" if "steps" in options else "collocation")
        if method not in ("collocation", "rk4"):
            raise ModelError(f"method must be collocation or rk4, and it is {method}", subject="method")
        if method == "collocation" and "steps" in options:
            raise ModelError("steps counts Runge-Kutta steps, so it needs method = rk4", subject="steps")
    return checked | {"horizon": float(options["horizon"])}
