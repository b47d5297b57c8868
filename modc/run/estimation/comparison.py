"""model_comparison: the probability of each of some models, given the data."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from modc.core.compiled_model import At
from modc.core.errors import listing
from modc.core.results import ByName
from modc.estimation.results import Comparison, Evidence, evidence_of
from modc.run.estimation.findings import ModelsCompared
from modc.run.notices import error_at, notice, skip_command
from modc.run.state import RunState


def model_comparison(
    state: RunState, models: Sequence[tuple[str, float]], *, at: At, marginal_density: str = "laplace"
) -> None:
    """`models` has each file's name without its ending, and its prior weight."""
    if state.request.dry or state.request.steady_only:
        return
    weights = np.array([weight for _, weight in models], dtype=float)
    if not (np.isfinite(weights).all() and weights.min() >= 0 and weights.sum() > 0):
        raise error_at(state, "the models' prior weights cannot be negative, and one has to be positive", at)
    found = {name: _evidence(state, name) for name, _ in models}
    evidence = {name: each for name, each in found.items() if each}
    if lacking := [f"'{name}'" for name in found if name not in evidence]:
        where = (
            "it looks for NAME.json in the folder of --out, and beside this file for that, Dynare's results or NAME.mod"
        )
        skip_command(state, "model_comparison", f"modc finds no estimation of {listing(lacking)}: {where}", at)
        return
    densities = np.array([_log_density(state, name, each, marginal_density, at) for name, each in evidence.items()])
    if len({each.sample for each in evidence.values() if each.sample}) > 1:
        text = "these models were not estimated on the same series and periods, so their odds mean nothing"
        notice(state, text, at)

    priors = weights / weights.sum()
    log_odds = densities + np.log(priors)
    odds = np.exp(log_odds - log_odds.max())
    columns = {
        "prior": priors,
        "log_data_density": densities,
        "bayes_factor": np.exp(densities - densities[0]),
        "probability": odds / odds.sum(),
    }
    by_model = {part: ByName(zip(evidence, values.tolist(), strict=True)) for part, values in columns.items()}
    comparison = Comparison("laplace" if marginal_density == "laplace" else "draws", **by_model)
    comparison.sources = ByName((name, each.source) for name, each in evidence.items())
    state.results.model_comparisons.append(comparison)
    state.structures.news.append(ModelsCompared(comparison))


def _evidence(state: RunState, name: str) -> Evidence | None:
    if name == state.model.name and state.results.estimations:
        return evidence_of(state.results.estimations[-1], "this run")
    find = state.request.resources.find_evidence
    return find(name) if find else None


def _log_density(state: RunState, name: str, evidence: Evidence, estimator: str, at: At) -> float:
    density = evidence.laplace if estimator == "laplace" else evidence.from_draws
    if not math.isfinite(density):
        needs = "priors, and a mode with a definite Hessian" if estimator == "laplace" else "draws from its posterior"
        raise error_at(state, f"'{name}' has no density of the data in {evidence.source}: that needs {needs}", at, name)
    if estimator != "laplace" and not evidence.has_converged:
        notice(state, f"the chains of '{name}' have not converged, so its density of the data is in doubt", at)
    return density
