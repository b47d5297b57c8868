"""The tables of priors and of estimates that a file asks for as LaTeX. The files are written with the results."""

from __future__ import annotations

from math import nan
from typing import Any

from modc.core.compiled_model import At
from modc.estimation.failures import BadRow
from modc.estimation.inputs import Kind, Quantity
from modc.estimation.priors import prior_of
from modc.estimation.results import Estimation
from modc.estimation.saved_mode import quantity_named
from modc.run.estimation.kept import estimation_state
from modc.run.notices import error_at, notice
from modc.run.state import RunState

#: The table of priors gives the interval that leaves out this much in each tail.
_TAIL = 0.05


def _label(quantity: Quantity) -> tuple[str, ...]:
    word = "" if quantity.kind is Kind.PARAMETER else quantity.kind.value
    return word, *filter(None, (quantity.first, quantity.second))


def write_prior_table(state: RunState, at: At) -> None:
    """The priors as they stand here."""
    rows = {}
    for row in (row for row in estimation_state(state).rows if row.shape):
        try:
            prior = prior_of(row)
        except BadRow as fault:
            raise error_at(state, f"{row.quantity.name} cannot be estimated: {fault.reason}", row.at) from None
        rows[_label(row.quantity)] = (row.shape, prior.mean, prior.mode(), prior.deviation, *prior.tails(_TAIL))
    if rows:
        headings = ["Prior", "Mean", "Mode", "Std. dev.", f"{_TAIL:.0%}", f"{1 - _TAIL:.0%}"]
        state.latex["priors"] = [("Priors", headings, rows)]
    else:
        notice(state, "there are no priors to list: write_latex_prior_table follows estimated_params", at)


def write_estimates(state: RunState, estimation: Estimation) -> None:
    rows: dict[tuple[str, ...], tuple[Any, ...]] = {}
    deviations = estimation.at_mode("std")
    for name, value in estimation.at_mode("values").items():
        label, prior, deviation = _label(quantity_named(name)), estimation.priors[name], deviations[name]
        if estimation.has_priors:
            rows[label] = (prior["shape"], prior["mean"], prior["std"], value, deviation)
        else:
            rows[label] = (value, deviation, value / (deviation or nan))
    if estimation.has_priors:
        table = "Posterior mode", ["Prior", "Mean", "Std. dev.", "Mode", "Std. dev."], rows
    else:
        table = "Maximum likelihood", ["Estimate", "Std. error", "t"], rows
    state.latex.setdefault("estimates", []).append(table)
    if posterior := estimation.posterior:
        drawn = {
            label: (*row[:3], posterior["mean"][name], posterior["std"][name], *posterior["hpd"][name])
            for (label, row), name in zip(rows.items(), posterior["mean"], strict=True)
        }
        headings = ["Prior", "Mean", "Std. dev.", "Posterior mean", "Std. dev.", "HPD from", "HPD to"]
        state.latex["estimates"].append(("Posterior", headings, drawn))
