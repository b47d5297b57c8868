"""Estimates, runs of the smoother, decompositions and identification as text, for the terminal and the report."""

from __future__ import annotations

from collections.abc import Iterator
from math import isfinite, nan
from typing import Any

import numpy as np

from modc.core.errors import counted, listing
from modc.core.results import Scenario
from modc.estimation.results import Decomposition, Estimation, Identification, Smoothed
from modc.numerics.arrays import Array
from modc.report.posterior_tables import comparison_section, posterior_sections
from modc.report.sections import MOST_VARIABLES, Section, number

_DENSITIES = {
    "log_posterior": "Log posterior",
    "log_likelihood": "Log likelihood",
    "laplace": "Log data density, by Laplace's approximation",
}
_MOST_PARTS = 8
# A smoothed series that stays below this is rounding error.
_ZERO = 1e-12


def estimation_sections(scenario: Scenario, heed_options: bool) -> Iterator[Section]:
    """With `heed_options`, those of a command with noprint are left out."""

    def shown(records: list[Any]) -> list[Any]:
        return [each for each in records if not (heed_options and each.display.get("noprint"))]

    yield from map(_identification, shown(scenario.identification))
    for estimation in shown(scenario.estimations):
        yield estimates(estimation)
        yield from posterior_sections(estimation)
    yield from map(_smoother, shown(scenario.smoothed))
    yield from map(_decomposition, shown(scenario.decompositions))
    yield from map(comparison_section, scenario.model_comparisons)


def estimates(estimation: Estimation) -> Section:
    found = estimation.mode or estimation.initial
    values = estimation.at_mode("values") if estimation.mode else estimation.initial["values"]
    deviations, has_priors = estimation.at_mode("std"), estimation.has_priors
    if has_priors:
        cells = [["", "prior", "mean", "std. dev.", "mode", "std. dev."]]
    else:
        cells = [["", "estimate", "std. error", "t"]]
    for name, value in values.items():
        own, prior = [number(value, 5), number(deviations[name])], estimation.priors.get(name, {})
        if has_priors:
            cells.append([name, prior.get("shape") or "-", number(prior.get("mean")), number(prior.get("std")), *own])
        else:
            cells.append([name, *own, number(value / (deviations[name] or nan), 3)])
    if marks := _marks(estimation):
        for row in cells:
            row.append(marks.get(row[0], ""))
    remarks = [
        f"{words}: {found[part]:.4f}"
        for part, words in _DENSITIES.items()
        if found.get(part) is not None and isfinite(found[part]) and (has_priors or part == "log_likelihood")
    ]
    if values == estimation.initial["values"]:
        remarks.append("These are the values that the estimation was given to start from")
    title = "Posterior mode" if has_priors else "Maximum likelihood"
    return Section(f"{title}, from {counted(estimation.observations, 'period')}", cells, remarks)


def _marks(estimation: Estimation) -> dict[str, str]:
    mode = estimation.mode or {}
    marks = {name: [f"at its {end} bound"] for name, end in (mode.get("at_bound") or {}).items()}
    for ridge in mode.get("ridges") or ():
        for name in ridge:
            others = [other for other in ridge if other != name]
            marks.setdefault(name, []).append(f"on a ridge with {listing(others, 3)}" if others else "flat")
    return {name: ", ".join(words) for name, words in marks.items()}


def _period(record: Smoothed | Decomposition, position: int) -> str:
    return record.dates[position] if record.dates else f"period {record.time[position]}"


def _smoother(smoothed: Smoothed) -> Section:
    title = f"Smoother, over {counted(len(smoothed.time), 'period')}"
    if smoothed.dates:
        title += f" from {smoothed.dates[0]} to {smoothed.dates[-1]}"
    if smoothed.bands:
        title += ", averaged over the draws"
    errors = {f"error in {name}": values for name, values in smoothed.measurement_errors.items()}
    cells = [["Smoothed shock", "mean", "std. dev.", "largest", "in"]]
    for name, values in (smoothed.shocks | errors).items():
        if _moves(values):
            peak = int(np.nanargmax(np.abs(values)))
            numbers = (np.nanmean(values), np.nanstd(values), values[peak])
            cells.append([name, *(number(float(value)) for value in numbers), _period(smoothed, peak)])
    missing = sum(int(np.isnan(values).sum()) for values in smoothed.data.values())
    gaps = f", with {counted(missing, 'value')} missing" if missing else ""
    remarks = [f"Observed: {listing(list(smoothed.data), MOST_VARIABLES)}{gaps}"] if smoothed.data else []
    return Section(title, cells if cells[1:] else [], remarks)


def _moves(values: Array) -> bool:
    return bool((np.abs(values) > _ZERO).any())


def largest_parts(parts: dict[str, Array], most: int) -> dict[str, Array]:
    """Of many parts, those that matter most, in their own order, and then the sum of the rest."""
    if len(parts) <= most:
        return parts
    kept = sorted(parts, key=lambda name: -np.abs(parts[name]).sum())[: most - 1]
    rest = [values for name, values in parts.items() if name not in kept]
    return {name: values for name, values in parts.items() if name in kept} | {f"{len(rest)} more": np.sum(rest, 0)}


def _decomposition(decomposition: Decomposition) -> Section:
    """The last period, for the variables that the command lists."""
    names = list(decomposition.display.get("variables") or decomposition.series)
    shown = names[:MOST_VARIABLES]
    by_variable = [decomposition.parts(name, decomposition.groups) for name in shown]
    parts = {part: np.array([own[part][-1] for own in by_variable]) for part in by_variable[0]}
    columns = [*largest_parts(parts, _MOST_PARTS).items(), ("total", np.sum(list(parts.values()), axis=0))]
    cells = [["", *(heading for heading, _ in columns)]]
    for row, name in enumerate(shown):
        cells.append([name, *(number(values[row] if _moves(values[row]) else 0.0) for _, values in columns)])
    kind = "by initial conditions" if decomposition.of_initial_conditions else "by shocks"
    title = f"Decomposition {kind} in {_period(decomposition, -1)}, in distances from the steady state and trend"
    hidden = len(names) - len(shown)
    return Section(title, cells, [f"... and {hidden} more: --out or --json gives them all"] if hidden else [])


def _identification(identification: Identification) -> Section:
    cells = [["", "value", "std. error", "strength"]]
    for name, value in identification.values.items():
        judged = (identification.std.get(name), identification.strength.get(name))
        cells.append([name, number(value, 5), *map(number, judged)])
    remarks = [
        f"The data cannot tell these apart: {', '.join(group)}" if group[1:] else f"The data say nothing of {group[0]}"
        for group in identification.unidentified
    ]
    remarks = remarks or ["Every quantity is identified at these values"]
    if not identification.std:
        return Section("Identification", [row[:2] for row in cells], remarks)
    remarks.append("The strength is the value's size over its standard error")
    return Section(f"Identification, in a sample of {counted(identification.periods, 'period')}", cells, remarks)
