"""A sampled posterior and a comparison of models as text, for the terminal and the report."""

from __future__ import annotations

from collections.abc import Iterator
from math import isfinite
from typing import Any

from modc.core.errors import counted, listing
from modc.estimation.results import Comparison, Estimation
from modc.report.sections import MOST_VARIABLES, Section, number

_SAMPLERS = {
    "random_walk_metropolis_hastings": "Random-walk Metropolis-Hastings",
    "nuts": "The No-U-Turn sampler",
    "slice": "Slice sampling",
    "hssmc": "Sequential Monte Carlo",
}


def posterior_sections(estimation: Estimation) -> Iterator[Section]:
    if not (posterior := estimation.posterior):
        return
    yield _summary(estimation, posterior)
    if moments := posterior.get("moments"):
        names = list(moments["mean"])[:MOST_VARIABLES]
        hidden = len(moments["mean"]) - len(names)
        more = [f"... and {hidden} more: --out or --json gives them all"] if hidden else []
        yield _moments(moments, names, posterior["coverage"], more)
        yield _shares("Variance decomposition", moments["variance_decomposition"], names, (), more)
        for place, horizon in enumerate(moments.get("horizons", ())):
            title = f"Conditional variance decomposition after {counted(horizon, 'period')}"
            yield _shares(title, moments["conditional_variance_decomposition"], names, (place,), more)


def _summary(estimation: Estimation, posterior: dict[str, Any]) -> Section:
    interval = f"{100 * posterior['coverage']:g}% HPD from"
    cells = [["", "prior mean", "mean", "std. dev.", "median", interval, "to", "ESS", "R-hat"]]
    for name, ends in posterior["hpd"].items():
        middle = (posterior[part][name] for part in ("mean", "std", "median"))
        size, r_hat = posterior["ess"][name], posterior["r_hat"][name]
        verdict = [f"{size:.0f}" if isfinite(size) else "-", f"{r_hat:.3f}" if isfinite(r_hat) else "-"]
        cells.append([name, *map(number, (estimation.priors[name]["mean"], *middle, *ends)), *verdict])
    if failing := posterior["not_converged"]:
        for row in cells:
            row.append("not converged" if row[0] in failing else "")

    rates = listing([f"{rate:.0%}" for rate in posterior["acceptance"]])
    facts = [] if posterior["method"] == "slice" else [f"acceptance {rates}"]
    if "jscale" in posterior:
        facts.append(f"mh_jscale {listing(list(dict.fromkeys(f'{scale:.3g}' for scale in posterior['jscale'])))}")
    if "stages" in posterior:
        facts.append(f"{listing(list(map(str, posterior['stages'])))} stages")
    if "divergences" in posterior:
        facts.append(counted(posterior["divergences"], "divergence"))
    sampler = _SAMPLERS.get(posterior["method"], posterior["method"])
    remarks = [f"{sampler}: {'; '.join(facts)}" if facts else sampler]
    if posterior.get("edges"):
        remarks.append(
            f"Trajectories that ended where the model has no solution, which is no fault: {posterior['edges']:,}"
        )
    if isfinite(posterior["log_data_density"]):
        remarks.append(f"Log data density, from the draws: {posterior['log_data_density']:.4f}")
    if failing or posterior.get("other_peak"):
        remarks.append("Do not rely on this posterior: a notice says why")
    else:
        remarks.append("The chains pass the tests of convergence")
    groups, members = ("population", "particles") if "stages" in posterior else ("chain", "kept draws")
    return Section(
        f"Posterior, from {counted(posterior['chains'], groups)} of {posterior['draws']:,} {members}", cells, remarks
    )


def _moments(moments: dict[str, Any], names: list[str], coverage: float, remarks: list[str]) -> Section:
    cells = [["", "mean", "std. dev.", f"{100 * coverage:g}% HPD from", "to", "autocorrelation"]]
    for name in names:
        deviation, persistence = moments["standard_deviation"][name], moments["autocorrelation"].get(name)
        values = [moments["mean"][name]["mean"], *(deviation[part] for part in ("mean", "lower", "upper"))]
        cells.append([name, *map(number, values), number(persistence["mean"][0] if persistence else None)])
    return Section("Moments, averaged over the draws", cells, remarks)


def _shares(
    title: str, shares: dict[str, Any], names: list[str], place: tuple[int, ...], remarks: list[str]
) -> Section:
    cells = [["", *shares[names[0]]]]
    for name in names:
        means = [bands["mean"][place] if place else bands["mean"] for bands in shares[name].values()]
        cells.append([name, *(f"{mean:.2f}" if isfinite(mean) else "-" for mean in means)])
    return Section(f"{title} in percent, averaged over the draws", cells, remarks)


def comparison_section(comparison: Comparison) -> Section:
    cells = [["", "prior", "log data density", "Bayes factor", "probability", "from"]]
    for name, prior in comparison.prior.items():
        density, source = f"{comparison.log_data_density[name]:.4f}", comparison.sources.get(name, "")
        odds = (comparison.bayes_factor[name], comparison.probability[name])
        cells.append([name, number(prior), density, *map(number, odds), source])
    estimator = "Laplace's approximation" if comparison.estimator == "laplace" else "the draws"
    return Section(f"Comparison of models, by {estimator}", cells, [])
