"""The tables of an estimation's `posterior`. Where a number has bands, it is a dict of the BAND_PARTS."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from modc.numerics.arrays import Array
from modc.solvers.perturbation.results import Table

BAND_PARTS = ("mean", "median", "lower", "upper")


def posterior_tables(posterior: Mapping[str, Any], draws: Array | None) -> dict[str, Callable[[], Table]]:
    tables: dict[str, Callable[[], Table]] = {"posterior": partial(_summary, posterior)}
    if draws is not None:
        tables["draws"] = partial(_draws, list(posterior["mean"]), draws)
    if responses := posterior.get("irfs"):
        tables["posterior_irfs"] = partial(_banded, ("shock", "variable", "period"), responses)
    if moments := posterior.get("moments"):
        tables["posterior_moments"] = partial(_moments, moments)
        tables["posterior_variance_decomposition"] = partial(
            _banded, ("variable", "shock"), moments["variance_decomposition"]
        )
        if shares := moments.get("conditional_variance_decomposition"):
            tables["posterior_conditional_variance_decomposition"] = partial(
                _banded, ("variable", "shock", "horizon"), shares, moments["horizons"]
            )
    return tables


def _summary(posterior: Mapping[str, Any]) -> Table:
    columns = ["mean", "std", "median", "lower", "upper", "ess", "ess_tail", "r_hat"]
    rows = [
        [*(posterior[part][name] for part in columns[:3]), *ends, *(posterior[part][name] for part in columns[5:])]
        for name, ends in posterior["hpd"].items()
    ]
    return Table(("quantity",), [(name,) for name in posterior["hpd"]], columns, np.array(rows, dtype=float))


def _draws(names: list[str], draws: Array) -> Table:
    chains, count, width = draws.shape
    labels = [(chain, draw) for chain in range(1, chains + 1) for draw in range(1, count + 1)]
    height = "log_posterior_" if "log_posterior" in names else "log_posterior"
    return Table(("chain", "draw"), labels, [*names, height], draws.reshape(-1, width))


def _rows(
    tree: Mapping[str, Any], depth: int, numbers: Sequence[int] | None = None
) -> Iterator[tuple[tuple[Any, ...], Any]]:
    """Each label with its bands, `depth` names down. Bands of arrays give a row for each of `numbers`, or from 1."""
    if depth:
        for name, branch in tree.items():
            yield from (((name, *label), row) for label, row in _rows(branch, depth - 1, numbers))
        return
    values = np.array([tree[part] for part in BAND_PARTS], dtype=float).T
    if values.ndim == 1:
        yield (), values
    else:
        yield from zip(((int(each),) for each in numbers or range(1, len(values) + 1)), values, strict=True)


def _banded(keys: tuple[str, ...], tree: Mapping[str, Any], numbers: Any = None) -> Table:
    labels, rows = zip(*_rows(tree, 2, None if numbers is None else list(numbers)), strict=True)
    return Table(keys, labels, BAND_PARTS, np.array(rows))


def _moments(moments: Mapping[str, Any]) -> Table:
    rows = {
        (name, moment): row
        for moment in ("mean", "standard_deviation", "variance")
        for (name,), row in _rows(moments[moment], 1)
    }
    rows |= {(name, f"autocorrelation_{lag}"): row for (name, lag), row in _rows(moments["autocorrelation"], 1)}
    rows |= {(name, f"correlation_with_{other}"): row for (name, other), row in _rows(moments["correlation"], 2)}
    place = {name: number for number, name in enumerate(moments["mean"])}
    labels = sorted(rows, key=lambda label: place[label[0]])
    return Table(("variable", "moment"), labels, BAND_PARTS, np.array([rows[label] for label in labels]))
