"""Priors against posteriors, the chains' traces, and responses with their bands."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from modc.estimation.results import Estimation
from modc.numerics.tolerances import ROUNDED_ZERO
from modc.report.panels import BAND, COLOURS, ZERO_LINE, Curve, Figures, Panel, line_style, panel_pages

_PRIOR: dict[str, Any] = {"color": "0.55", "linestyle": (0, (5, 1.5)), "linewidth": 1.0}
MODE: dict[str, Any] = {"color": "0.1", "linestyle": (0, (1, 1.5)), "linewidth": 1.0}
# The prior is drawn no further from the posterior than so many of the posterior's widths, or that would be a spike.
_PRIOR_REACH = 1.5


def posterior_pages(stem: str, estimation: Estimation) -> Figures:
    assert estimation.posterior
    panels, modes = [], estimation.at_mode("values")
    for name, found in estimation.posterior["density"].items():
        prior, grid, density = estimation.priors[name], found["grid"], found["density"]
        reach = _PRIOR_REACH * np.ptp(grid)
        ends = np.clip([grid[0] - reach, grid[-1] + reach], prior["grid"][0], prior["grid"][-1])
        near = np.linspace(ends[0], ends[1], len(grid))
        curves = [
            Curve(near, np.interp(near, prior["grid"], prior["density"]), _PRIOR),
            Curve(grid, density, line_style(0)),
            Curve([modes[name]] * 2, [0.0, np.fmax.reduce(density)], MODE),
        ]
        panels.append(Panel(name, curves))
    return panel_pages(stem, panels, {"prior": _PRIOR, "posterior": line_style(0), "mode": MODE}, "Value", "Density")


def trace_pages(stem: str, posterior: Mapping[str, Any]) -> Figures:
    styles = [
        {"color": COLOURS[chain % len(COLOURS)], "linewidth": 0.4, "alpha": 0.8} for chain in range(posterior["chains"])
    ]
    panels = []
    for name, chains in posterior["trace"].items():
        draws = 1 + int(posterior["trace_stride"]) * np.arange(chains.shape[1])
        title = f"{name}\nnot converged" if name in posterior["not_converged"] else name
        panels.append(Panel(title, [Curve(draws, trace, style) for trace, style in zip(chains, styles, strict=True)]))
    group, member = ("population", "Particle") if "stages" in posterior else ("chain", "Kept draw")
    legend = {f"{group} {number}": style | {"linewidth": 1.3} for number, style in enumerate(styles[: len(COLOURS)], 1)}
    return panel_pages(stem, panels, legend, member)


def band_curves(across: Any, bands: Mapping[str, Any], style: Mapping[str, Any]) -> list[Curve]:
    return [Curve(across, bands[end], {**style, **BAND}) for end in ("lower", "upper")]


def band_label(coverage: float) -> str:
    return f"{100 * coverage:g}% HPD band"


def response_pages(stem: str, posterior: Mapping[str, Any], titles: Mapping[str, str]) -> Figures:
    """A plot for each shock, of those among the titled variables that it moves."""
    figures, style = Figures(), line_style(0)
    legend = {"posterior mean": style, band_label(posterior["coverage"]): style | BAND}
    for shock, responses in posterior.get("irfs", {}).items():
        panels = []
        for name, title in titles.items():
            bands = responses[name]
            periods = np.arange(1, len(bands["mean"]) + 1)
            if (np.abs(bands["mean"]) > ROUNDED_ZERO).any():
                curves = [Curve(periods, bands["mean"], style), Curve(periods[[0, -1]], [0.0, 0.0], ZERO_LINE)]
                panels.append(Panel(title, curves + band_curves(periods, bands, style)))
        figures += panel_pages(f"{stem}_{shock}", panels, legend, "Period", f"Response to {shock}")
    return figures
