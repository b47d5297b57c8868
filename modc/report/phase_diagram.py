"""The phase diagram of a saddle path with one state: nullclines, steady state and stable arm."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from modc.core.results import Path
from modc.numerics.tolerances import ROUNDED_ZERO


def draw_phase_diagram(
    path: Path, steady_state: Mapping[str, float], against: str | None = None, axes: Any = None
) -> Any:
    """The Matplotlib figure, for a path whose details hold a policy function.

    `against` is the variable on the vertical axis. By default it is the first that moves with both directions of the
    plane, so that the nullclines stand apart from the stable arm.
    """
    from matplotlib.figure import Figure

    policy, nullclines = path.details["policy"], path.details.get("nullclines", [])
    state, rivals = policy["state"], path.details.get("other_arms", [])
    axes = axes or Figure(figsize=(6.4, 4.8), layout="constrained").subplots()
    against = against or _vertical_variable(policy, nullclines)
    across, arm = np.asarray(policy["series"][state]), np.asarray(policy["series"][against])
    if against == state:
        # With nothing but a state, the diagram is its rate against its level.
        across, arm = np.asarray(path[state]), np.asarray(path.details["rates"][state])
        against, rest = f"dot({state})", 0.0
        axes.axhline(0, color="0.6", linewidth=1)
    else:
        rest = np.interp(steady_state[state], across, arm)

    for curve, style in zip(nullclines, ("--", ":"), strict=False):
        label = f"dot({curve['constant']}) = 0"
        axes.plot(curve["series"][state], curve["series"][against], style, color="0.35", linewidth=1.2, label=label)
    axes.plot(across, arm, color="C0", linewidth=2, label="stable arm")
    _draw_arrows(axes, across, arm, steady_state[state])
    axes.plot(steady_state[state], rest, "o", color="black", label="steady state")
    stable_arm, arm = arm, np.concatenate([arm, *(_draw_rival(axes, other, state, against) for other in rivals)])
    for number, place in enumerate(path.details.get("indifference", [])):
        axes.axvline(place, color="C3", linewidth=1, label=f"indifference at {place:.4g}" if number < 3 else None)
    if against in path.series:
        axes.plot(path[state][0], path[against][0], "o", color="C1", label="start")
    margin = 0.25 * (np.ptp(arm) or 1.0)
    axes.set(xlabel=state, ylabel=against, ylim=(arm.min() - margin, arm.max() + margin))
    labelled = [line for line in axes.get_lines() if not line.get_label().startswith("_")]
    axes.legend(handles=[line for line in labelled if _can_be_seen(line, axes, across, stable_arm)], frameon=False)
    return axes.figure


def _can_be_seen(line: Any, axes: Any, across: np.ndarray, arm: np.ndarray) -> bool:
    """A nullcline may lie outside the axes, or under the stable arm."""
    if not line.get_label().startswith("dot("):
        return True
    (low, high), (places, heights) = axes.get_ylim(), (np.asarray(part, dtype=float) for part in line.get_data())
    order = np.argsort(across)
    on_arm = np.abs(heights - np.interp(places, across[order], arm[order], np.inf, np.inf)) < 0.01 * (high - low)
    return bool(((low <= heights) & (heights <= high) & ~on_arm).any())


def _draw_rival(axes: Any, rival: Mapping[str, Any], state: str, against: str) -> np.ndarray:
    """The arm of a steady state that the path does not head for. Returns its heights."""
    across, centre = np.asarray(rival["series"][state]), rival["steady_state"][state]
    if against not in rival["series"]:
        axes.plot(centre, 0, "o", color="black", markerfacecolor="white")
        return np.empty(0)
    arm = np.asarray(rival["series"][against])
    # The state's own nullcline is one curve through all the steady states.
    for curve in rival.get("nullclines", [])[1:]:
        axes.plot(curve["series"][state], curve["series"][against], ":", color="0.35", linewidth=1.2)
    axes.plot(across, arm, color="C2", linewidth=2, label=f"arm of {state} = {centre:.4g}")
    _draw_arrows(axes, across, arm, centre, "C2")
    axes.plot(centre, np.interp(centre, across, arm), "o", color="black", markerfacecolor="white")
    return arm


def _vertical_variable(policy: Mapping[str, Any], nullclines: list[Mapping[str, Any]]) -> str:
    state, series = policy["state"], policy["series"]
    others = [name for name in series if name != state]
    for name in others:
        for curve in nullclines:
            across = np.asarray(curve["series"][state])
            inside = (series[state][0] <= across) & (across <= series[state][-1])
            apart = np.abs(np.interp(across, series[state], series[name]) - curve["series"][name])[inside]
            if apart.max(initial=0) > 0.01 * np.ptp(series[name]) + ROUNDED_ZERO:
                return name
    return others[0] if others else state


def _draw_arrows(axes: Any, across: np.ndarray, arm: np.ndarray, centre: float, colour: str = "C0") -> None:
    order = np.argsort(across)
    for end in (across.min(), across.max()):
        if abs(end - centre) > 0.05 * np.ptp(across):
            places = centre + (end - centre) * np.array([0.5, 0.48])
            tail, head = zip(places, np.interp(places, across[order], arm[order]), strict=True)
            axes.annotate("", head, tail, arrowprops={"arrowstyle": "-|>", "color": colour, "mutation_scale": 20})
