"""Tunes the size of NUTS's steps and its metric.

The size follows the dual averaging of Hoffman and Gelman, "The No-U-Turn sampler", section 3.2. The metric is renewed
after each of a few windows of draws. For a normal posterior, the covariance C of the draws and the covariance G of
their gradients are each other's inverses. The metric is the M with M G M = C, which is exact for such a posterior from
very few draws. See Seyboldt, Carlson and Carpenter, "Preconditioning Hamiltonian Monte Carlo by minimizing Fisher
divergence".
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from modc.estimation.sampling.chain import Chain
from modc.numerics.arrays import Array

# The windows lie between these shares of the tuning steps. The rest of them only settle the size.
_WINDOW_ENDS = (0.05, 0.2, 0.4, 0.8)
# The metric so far counts as so many draws.
_OLD_METRIC_DRAWS = 5.0
# Hoffman and Gelman's t0, gamma and kappa. Gamma is twice theirs, since the first size is already a fair guess.
_DELAY, _SHRINKAGE, _FORGETTING = 10.0, 0.1, 0.75


def start_tuning(covariance: Array) -> dict[str, Any]:
    """A chain's memory. `factor` is a square root of the metric, and `window` has a row for each draw in it."""
    memory = {"factor": np.linalg.cholesky(covariance), "window": np.zeros((0, 2 * len(covariance)))}
    return memory | _new_average(len(covariance) ** -0.25)


def _new_average(step_size: float) -> dict[str, float]:
    log_size = math.log(step_size)
    return {"step_size": step_size, "anchor": log_size, "mean_log_size": log_size, "excess": 0.0, "rounds": 0.0}


def tune(chain: Chain, free: Array, gradient: Array, excess_acceptance: float) -> None:
    """After a step that ended at this point, and whose rate of acceptance was so far above the wanted one."""
    memory, taken = chain.memory, chain.steps + 1
    _average_step_size(memory, excess_acceptance)
    ends = [round(share * chain.tuning_steps) for share in _WINDOW_ENDS]
    if ends[0] < taken <= ends[-1]:
        memory["window"] = np.vstack([memory["window"], np.append(free, gradient)])
    if taken in ends[1:]:
        memory["factor"] = _better_factor(memory["factor"], *np.hsplit(memory["window"], 2))
        memory["window"] = memory["window"][:0]
        memory |= _new_average(math.exp(memory["mean_log_size"]))
    if taken == chain.tuning_steps:
        memory["step_size"] = math.exp(memory["mean_log_size"])


def _average_step_size(memory: dict[str, Any], excess_acceptance: float) -> None:
    rounds = memory["rounds"] = memory["rounds"] + 1
    memory["excess"] += (excess_acceptance - memory["excess"]) / (rounds + _DELAY)
    log_size = memory["anchor"] + math.sqrt(rounds) / _SHRINKAGE * memory["excess"]
    memory["mean_log_size"] += rounds**-_FORGETTING * (log_size - memory["mean_log_size"])
    memory["step_size"] = math.exp(log_size)


def _better_factor(factor: Array, draws: Array, gradients: Array) -> Array:
    """It works in the coordinates in which the metric so far is the identity."""
    of_draws = _blended_covariance(np.linalg.solve(factor, draws.T).T)
    of_gradients = _blended_covariance(gradients @ factor)
    root, inverse_root = _power(of_gradients, 1 / 2), _power(of_gradients, -1 / 2)
    metric = inverse_root @ _power(root @ of_draws @ root, 1 / 2) @ inverse_root
    return factor @ _power(metric, 1 / 2)


def _blended_covariance(rows: Array) -> Array:
    centered = rows - rows.mean(axis=0)
    return (centered.T @ centered + _OLD_METRIC_DRAWS * np.eye(rows.shape[1])) / (len(rows) + _OLD_METRIC_DRAWS)


def _power(symmetric: Array, exponent: float) -> Array:
    roots, vectors = np.linalg.eigh(symmetric)
    return (vectors * np.maximum(roots, np.finfo(float).eps * roots[-1]) ** exponent) @ vectors.T
