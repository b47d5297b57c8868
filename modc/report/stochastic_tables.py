"""The tables of a stoch_simul and of a forecast as text cells, for the terminal and the report."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from modc.solvers.perturbation.results import ConditionalForecast, Forecast, Stochastic, Table

Cells = list[list[str]]

#: A table with more columns than this is cut.
MOST_COLUMNS = 10
_HEADINGS = {
    "steady_state": "steady state",
    "stochastic_steady_state": "with risk",
    "standard_deviation": "std. dev.",
    "kurtosis": "excess kurtosis",
}
# Dynare's default for dr_display_tol: a row of the rule without a larger coefficient is left out.
_DISPLAY_TOLERANCE = 1e-6
# Below these, a coefficient and a level are rounding error, and are shown as 0.
_ZERO_COEFFICIENT, _ZERO_LEVEL = 1e-10, 1e-14


def stochastic_title(result: Stochastic) -> str:
    title = f"Stochastic solution of order {result.order}"
    if result.pruning:
        title += ", pruned"
    return f"{title}, in logs" if result.loglinear else title


def stochastic_tables(result: Stochastic, heed_options: bool) -> Iterator[tuple[str, Cells]]:
    """Each with its caption. With `heed_options`, those that the file turns off are left out."""
    makers, quiet = result._tables(), result.display if heed_options else {}

    def shown(name: str, *options: str) -> Table | None:
        return makers[name]() if name in makers and not any(map(quiet.get, ("noprint", *options))) else None

    if rule := shown("rule", "nofunctions"):
        matters = np.abs(rule.values[:, :MOST_COLUMNS]).max(axis=1) >= result.display.get(
            "dr_display_tol", _DISPLAY_TOLERANCE
        )
        kept = _rows(rule, matters)
        yield "Decision rule, in distances from the steady state", _cells(kept, "{:.6g}", _ZERO_COEFFICIENT)
    if summary := shown("moments", "nomoments"):
        lags = [column for column in summary.columns if column.startswith("autocorrelation")]
        levels = [column for column in summary.columns if column not in lags and column != "variance"]
        method = result.moments.get("method")
        yield (
            f"Moments ({method})" if method else "Steady state",
            _cells(_columns(summary, levels), "{:.6g}", _ZERO_LEVEL),
        )
        moving = ~np.isnan(_columns(summary, lags).values).all(axis=1)
        if moving.any():
            by_lag = replace(_rows(_columns(summary, lags), moving), columns=[lag.rpartition("_")[2] for lag in lags])
            yield "Autocorrelation, by lag", _cells(by_lag, "{:.4f}")
    correlation = shown("correlation", "nomoments", "nocorr")
    if correlation and np.count_nonzero(np.diag(correlation.values) > 0) > 1:
        moving = np.diag(correlation.values) > 0
        square = _rows(correlation, moving)
        yield "Correlation", _cells(_columns(square, [name for (name,) in square.labels[: MOST_COLUMNS + 1]]), "{:.4f}")
    for name, caption, options in (
        ("variance_decomposition", "Variance decomposition, in percent", ("nomoments", "nodecomposition")),
        (
            "conditional_variance_decomposition",
            "Variance decomposition of the forecast error, in percent",
            ("nomoments",),
        ),
    ):
        if (shares := shown(name, *options)) and len(shares.columns) > 1:
            yield caption, _cells(_largest_columns(_rows(shares, ~np.isnan(shares.values).all(axis=1))), "{:.2f}")
    if errors := shown("accuracy"):
        worst_first = np.argsort(-np.nan_to_num(errors.values[:, 1], nan=np.inf), kind="stable")
        yield (
            "Errors of the equations along a simulation, next to their terms",
            _cells(_rows(errors, worst_first), "{:.1e}"),
        )


def forecast_table(forecast: Forecast) -> tuple[str, Cells]:
    last = len(forecast.time) - 1
    periods = sorted({period for period in (0, 1, 2, 3, 5, 10, last // 2, last) if period <= last})
    cells = [["Period", *map(str, periods)]]
    for name, mean in forecast.mean.items():
        lower, upper = forecast.lower[name], forecast.upper[name]
        cells += [[name, *(_text(value, "{:.5g}", _ZERO_LEVEL) for value in mean[periods])]]
        # A band over a posterior's draws is not symmetric.
        is_symmetric = np.allclose(upper - mean, mean - lower, equal_nan=True)
        for label, row in ({"  +/-": upper - mean} if is_symmetric else {"  from": lower, "  to": upper}).items():
            cells += [
                [label, *(_text(value, "{:.3g}" if is_symmetric else "{:.5g}", _ZERO_LEVEL) for value in row[periods])]
            ]
    if isinstance(forecast, ConditionalForecast):
        for name, values in forecast.shocks.items():
            cells += [[f"shock {name}", *(_text(value, "{:.5g}", _ZERO_LEVEL) for value in values[periods])]]
            if deviation := forecast.shock_deviations[name]:
                cells += [["  in std. dev.", *(f"{value / deviation + 0.0:.2f}" for value in values[periods])]]
        return f"Conditional forecast, with its {100 * forecast.coverage:g}% band and the shocks that it needs", cells
    return f"Forecast, with its {100 * forecast.coverage:g}% band", cells


def welfare_text(welfare: dict[str, Any]) -> str:
    kinds = {"conditional": "conditional", "conditional_with_zero_multipliers": "from zero multipliers"}
    kinds |= {"unconditional": "unconditional"}
    values = [f"{_text(welfare[key], '{:.8g}', _ZERO_LEVEL)} {words}" for key, words in kinds.items() if key in welfare]
    title = f"Planner's objective, to order {welfare['order']}" if "order" in welfare else "Planner's objective"
    return f"{title}: {', '.join(values)}"


def _rows(table: Table, chosen: Any) -> Table:
    positions = np.arange(len(table.labels))[chosen]
    return replace(table, labels=[table.labels[row] for row in positions], values=table.values[positions])


def _columns(table: Table, names: list[str]) -> Table:
    return replace(table, columns=names, values=table.values[:, [table.columns.index(name) for name in names]])


def _largest_columns(shares: Table) -> Table:
    """Of many shocks, those that matter most, and the sum of the others."""
    if len(shares.columns) <= MOST_COLUMNS:
        return shares
    ranked = np.argsort(-shares.values.max(axis=0, initial=0), kind="stable")
    kept, others = np.sort(ranked[: MOST_COLUMNS - 1]), shares.values[:, ranked[MOST_COLUMNS - 1 :]].sum(axis=1)
    names = [*(shares.columns[column] for column in kept), "others"]
    return replace(shares, columns=names, values=np.column_stack([shares.values[:, kept], others]))


def _cells(table: Table, style: str, tiny: float = 0.0) -> Cells:
    cut = ["..."] if len(table.columns) > MOST_COLUMNS else []
    headings = [_HEADINGS.get(column, column) if table.keys == ("variable",) else column for column in table.columns]
    cells = [["", *table.keys[1:], *headings[:MOST_COLUMNS], *cut]]
    for label, values in zip(table.labels, table.values[:, :MOST_COLUMNS].tolist(), strict=True):
        cells.append([*map(str, label), *(_text(value, style, tiny) for value in values), *[""] * len(cut)])
    return cells


def _text(value: float | None, style: str, tiny: float) -> str:
    return "-" if value is None or value != value else style.format(0.0 if abs(value) < tiny else value + 0.0)
