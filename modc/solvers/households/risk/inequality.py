"""Statistics of a quantity over households with given masses."""

from __future__ import annotations

import numpy as np

from modc.numerics.arrays import Array

FIFTHS = ("lowest fifth", "second fifth", "middle fifth", "fourth fifth", "highest fifth")


def _counted(values: Array, masses: Array) -> tuple[Array, Array]:
    """The households that are there, from the lowest value to the highest, with masses that add up to 1."""
    values = np.broadcast_to(values, masses.shape)
    there = (masses > 0) & np.isfinite(values)
    order = np.argsort(values[there])
    return values[there][order], masses[there][order] / masses[there].sum()


@np.errstate(all="ignore")
def inequality(values: Array, masses: Array) -> dict[str, float]:
    """Shares and the Gini coefficient are NaN unless the mean is positive."""
    values, masses = _counted(values, masses)
    mean = float(values @ masses)
    ranks = np.append(0.0, np.cumsum(masses))
    lorenz = np.append(0.0, np.cumsum(values * masses)) / (mean if mean > 0 else np.nan)
    half, ninety, ninety_nine = np.interp([0.5, 0.9, 0.99], ranks, lorenz).tolist()
    return {
        "mean": mean,
        "median": float(values[np.searchsorted(ranks[1:], 0.5)]),
        "gini": float(1 - masses @ (lorenz[1:] + lorenz[:-1])),
        "bottom_50": half,
        "top_10": 1 - ninety,
        "top_1": 1 - ninety_nine,
    }


def fifths(values: Array, masses: Array) -> dict[str, Array]:
    """The masses of each fifth of the households. Those with the same value are split alike where a border meets them."""
    values = np.broadcast_to(values, masses.shape)
    ordered, shares = _counted(values, masses)
    ranks = np.append(0.0, np.cumsum(shares))
    lowest, highest = (ranks[np.searchsorted(ordered, values, side)] for side in ("left", "right"))
    width = np.maximum(highest - lowest, np.finfo(float).tiny)
    below = [np.clip((border - lowest) / width, 0.0, 1.0) for border in np.linspace(0, 1, len(FIFTHS) + 1)[1:-1]]
    return dict(zip(FIFTHS, masses * np.diff([0 * masses, *below, np.ones(masses.shape)], axis=0), strict=True))


def mean_over(values: Array, masses: Array, negligible: float) -> float:
    """NaN if more than a `negligible` share of the households has no value."""
    known = np.isfinite(values)
    total = masses.sum()
    if not total > 0 or masses[~known].sum() > negligible * total:
        return np.nan
    return float(values[known] @ masses[known] / masses[known].sum())
