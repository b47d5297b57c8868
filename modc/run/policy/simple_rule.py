"""osr: the coefficients of a policy rule that give the least loss. The stoch_simul that follows is a command of its own."""

from __future__ import annotations

from dataclasses import replace
from math import inf, isfinite
from typing import Any

import numpy as np

from modc.core.compiled_model import At
from modc.core.errors import ModcError, listing
from modc.core.results import ByName
from modc.estimation.inputs import EstimatedRow, Kind, Quantity
from modc.estimation.shocks import Noise
from modc.estimation.simple_rule import BestRule, RuleLoss, best_rule
from modc.estimation.start import Initialisation
from modc.estimation.unknowns import Unknowns
from modc.run.arguments import update_options
from modc.run.estimation.options import Options
from modc.run.estimation.setting import set_quantities, setting_of, trial_state
from modc.run.notices import error_at, failures_at, notice
from modc.run.policy.findings import SimpleRuleFound
from modc.run.policy.first_order import solves_nothing, sound_blocks
from modc.run.policy.kept import PolicyState
from modc.run.settings.assignments import block_solves
from modc.run.state import RunState
from modc.run.stochastic.skipping import is_skipped


def osr(state: RunState, *, at: At, lacking: str = "", **shared: Any) -> None:
    """`shared` are those of stoch_simul's options that change the rule."""
    if state.request.tape:
        lacking = (
            lacking or "sensitivities and fits take differences, and a best rule is not found finely enough for those"
        )
    if is_skipped(state, "osr", lacking, at):
        block_solves(state, f"it would run at the rule of a skipped osr: {lacking}", at, skips_stochastic=True)
        return
    kept = sound_blocks(state, "osr", at)
    update_options(state, shared, at)
    weighted = [
        name for name in state.model.endogenous if any(name in pair and kept.weights[pair] for pair in kept.weights)
    ]
    if not weighted:
        raise error_at(state, "osr needs a loss: write an optim_weights block with a weight that is not zero", at)
    unknowns = _coefficients(state, kept, at)
    if solves_nothing(state):
        return
    weights = np.array([[kept.weights.get((first, second), 0.0) for second in weighted] for first in weighted])
    surface = _loss(state, unknowns, weighted, weights, at)
    if surface.initial_loss == 0:
        notice(state, "the loss is zero from the start: has each shock a variance?", at)
    with failures_at(state, at):
        best = best_rule(surface) if unknowns.rows else None
    record: dict[str, Any] = {"loss": surface.initial_loss, "parameters": ByName()}
    record["initial"] = {"loss": surface.initial_loss, "parameters": unknowns.by_name(unknowns.initial)}
    if best:
        set_quantities(state, unknowns.quantities, best.peak.point, at)
        record |= _findings(unknowns, best)
        _remark_on_rule(state, record, best, at)
    state.results.simple_rules.append(record)
    state.structures.news.append(SimpleRuleFound(record))


def _coefficients(state: RunState, kept: PolicyState, at: At) -> Unknowns:
    if not kept.rule_parameters:
        raise error_at(state, "osr needs the parameters of the rule: list them in osr_params", at)
    if strangers := [name for name in kept.rule_bounds if name not in kept.rule_parameters]:
        raise error_at(state, f"'{strangers[0]}' has bounds in osr_params_bounds, and is not among osr_params", at)
    rows, columns = [], []
    for name in kept.rule_parameters:
        value, (lower, upper) = (
            float(state.parameters.array[state.parameters.index[name]]),
            kept.rule_bounds.get(name, (-inf, inf)),
        )
        if name in state.request.overrides:
            notice(state, f"'{name}' is set, so it keeps that value and is not chosen by osr", at)
            continue
        if not isfinite(value):
            raise error_at(state, f"osr needs a value of '{name}' to start from: assign one before it", at)
        rows.append(EstimatedRow(Quantity(Kind.PARAMETER, name), at))
        columns.append((min(max(value, lower), upper), lower, upper))
    initial, lowers, uppers = np.array(columns).reshape(-1, 3).T.copy()
    return Unknowns(rows, [], initial, lowers, uppers, (lowers, uppers))


def _loss(state: RunState, unknowns: Unknowns, weighted: list[str], weights: Any, at: At) -> RuleLoss:
    own = trial_state(state)
    set_quantities(own, unknowns.quantities, unknowns.initial, at)
    # Variables outside the loss may have unit roots.
    options = {"lik_init": float(Initialisation.DIFFUSE)} | {
        key: state.options[key] for key in ("qz_criterium",) if state.options.get(key)
    }
    try:
        with failures_at(state, at):
            setting = setting_of(own, Options(own, options, at), weighted)
            no_errors = Noise(weighted, np.zeros_like(weights))
            return RuleLoss(replace(setting, errors=no_errors, trends={}, initial_state={}), unknowns, weights)
    except ModcError as error:
        values = listing([f"{name} = {value:.6g}" for name, value in unknowns.by_name(unknowns.initial).items()], 20)
        error.message = f"at the rule that osr starts from, {error.message}" + (f"\nit has {values}" if values else "")
        raise


def _findings(unknowns: Unknowns, best: BestRule) -> dict[str, Any]:
    peak, names = best.peak, unknowns.names
    sides = {name: "lower" if side < 0 else "upper" for name, side in zip(names, peak.sides, strict=True) if side}
    is_finite = not best.unbounded
    return {
        "loss": best.loss,
        "parameters": ByName(unknowns.by_name(peak.point)),
        "at_bound": sides,
        "unbounded": [names[place] for place in best.unbounded],
        "at_edge": [names[place] for place in peak.curvature.beyond_edge if is_finite],
        "ridges": [[names[place] for place in ridge] for ridge in peak.ridges if is_finite],
    }


def _remark_on_rule(state: RunState, record: dict[str, Any], best: BestRule, at: At) -> None:
    for name, side in record["at_bound"].items():
        notice(state, f"the best rule has '{name}' at its {side} bound, {record['parameters'][name]:.6g}", at)
    if record["unbounded"]:
        fact = f"the best rule lies at no finite value: the loss keeps falling, or stays the same, with ever larger {listing(record['unbounded'])}"
        advice = (
            "The values given are only where the search stopped. Add osr_params_bounds, or a weight on the instrument"
        )
        notice(state, f"{fact}. {advice}", at)
    elif record["at_edge"]:
        fact = (
            f"the best rule found lies at the edge of determinacy: after a small move of {listing(record['at_edge'])}"
        )
        notice(state, f"{fact}, the model has no unique stable solution with a finite loss", at)
    elif not best.peak.is_shown:
        advice = "it may lie at no finite value, so add osr_params_bounds" if best.is_extreme else "try another start"
        notice(state, f"the search for the best rule stalled, and a lower loss may be possible: {advice}", at)
    for ridge in record["ridges"]:
        fact = f"{listing(ridge)} can move together" if ridge[1:] else f"{ridge[0]} can move"
        notice(state, f"the best rule is not unique: {fact} at next to no cost", at)
