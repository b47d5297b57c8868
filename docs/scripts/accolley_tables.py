"""Prints the tables of docs/models/accolley.md, which set modc's results beside Accolley's Tables 4.2 and 4.3."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

import numpy as np

import modc

MODELS = Path(__file__).parents[2] / "models"

PAPER_TABLE_4_2 = {"tuition": (0.177, 0.952, 0.998), "ability": (0.548, 0.979, 0.994)}
PAPER_TABLE_4_3 = {
    1: (0.026, 0.010, -0.035, 0.053),
    5: (0.131, 0.052, -0.175, 0.265),
    10: (0.263, 0.105, -0.350, 0.529),
    15: (0.396, 0.159, -0.525, 0.792),
    20: (0.529, 0.214, -0.701, 1.053),
    25: (0.664, 0.269, -0.876, 1.313),
    50: (1.353, 0.554, -1.752, 2.592),
    100: (2.804, 1.176, -3.505, 5.048),
}


def correlations(scenario: str) -> list[float]:
    """Of output with education, human capital and the transfer, over periods 0 to 11."""
    path = modc.load(MODELS / "accolley.mod").solve(scenarios=[scenario])[scenario].path
    return [np.corrcoef(path["y"], path[name])[0, 1] for name in ("e0", "h1", "transfer")]


def long_run_effects(percent: float) -> list[float]:
    """Of dearer tuition on consumption, leisure, the growth of human capital and output, in percent."""
    results = modc.load(MODELS / "accolley_growth.mod").solve({"shock": percent / 100}, scenarios=["tuition"])
    before, after = (
        np.array([state["c0"], 1 - state["l1"], state["nu"], state["y"]]) for state in results["tuition"].steady_states
    )
    return list(100 * (after / before - 1))


def row(label: str, computed: Sequence[float], printed: Sequence[float], digits: int) -> str:
    cells = [f"{ours:.{digits}f} ({theirs:.3f})" for ours, theirs in zip(computed, printed, strict=True)]
    return f"| {label} | " + " | ".join(cells).replace("-", "−") + " |"


def table_4_2() -> str:
    rows = [row(f"`{name}`", correlations(name), printed, 4) for name, printed in PAPER_TABLE_4_2.items()]
    return "\n".join(["| Scenario | `e0` | `h1` | `transfer` |", "|---|---:|---:|---:|", *rows])


def table_4_3() -> str:
    rows = [row(f"{rise}%", long_run_effects(rise), printed, 3) for rise, printed in PAPER_TABLE_4_3.items()]
    headings = "| Rise in tuition | Consumption `c0` | Leisure `1 - l1` | Growth `nu` | Output `y` |"
    return "\n".join([headings, "|---:|---:|---:|---:|---:|", *rows])


if __name__ == "__main__":
    print(table_4_2(), table_4_3(), sep="\n\n")
