"""smoother2histval: the next simulation or forecast starts from a period of the smoothed history."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from modc.core.compiled_model import At
from modc.core.errors import counted
from modc.core.evaluator import evaluator_of
from modc.core.results import name_hint
from modc.run.estimation.kept import HistorySource, estimation_state
from modc.run.estimation.options import updated_options
from modc.run.notices import error_at
from modc.run.state import RunState
from modc.run.stochastic.multipliers import in_own_names
from modc.run.stochastic.skipping import is_skipped

if TYPE_CHECKING:
    from modc.run.estimation.smoother import Smoothing

#: By name and date, where 0 is the period that the history ends with.
History = dict[tuple[str, int], float]


def smoother2histval(
    state: RunState, *, at: At, invars: tuple[str, ...] = (), outvars: tuple[str, ...] = (), **given: Any
) -> None:
    """As in Dynare, a variable that `outvars` leaves out has its current value throughout the history."""
    if is_skipped(state, "smoother2histval", "", at):
        return
    options, kept = updated_options(state, {}, at).with_values(given), estimation_state(state)
    targets = _targets(state, in_own_names(state.model, invars), in_own_names(state.model, outvars), at)
    if state.request.dry or state.request.steady_only:
        return
    if kept.smoothing is None:
        raise error_at(state, "smoother2histval needs an estimation or a calib_smoother before it", at)
    smoothing = kept.smoothing
    last = len(smoothing.smoothed)
    period = options.count("period", last, least=1)
    if period > last:
        raise error_at(state, f"period is {period}, and the sample has {counted(last, 'period')}", at, "period")
    dates = range(0, -max(evaluator_of(state.model).lags, 1), -1)
    history = {(name, date): state.values[name] for name in state.values.index for date in dates}
    for (name, date), value in _smoothed_history(smoothing, period, dates).items():
        if name in targets:
            history[targets[name], date] = value
    state.experiment.history, state.experiment.history_file = history, None
    kept.history_source = HistorySource(history, smoothing.record, period)


def _targets(state: RunState, invars: Sequence[str], outvars: Sequence[str], at: At) -> Mapping[str, str]:
    """For each variable that is read, the one that gets its history."""
    for name in (*invars, *outvars):
        if name not in state.values.index:
            raise error_at(state, f"there is no variable '{name}'; {name_hint(name, state.values.index)}", at, name)
    sources = invars or list(state.values.index)
    if outvars and len(outvars) != len(invars):
        counts = f"invars has {counted(len(invars), 'name')} and outvars has {len(outvars)}"
        raise error_at(state, f"{counts}: list one variable to set for each that is read", at, "outvars")
    return dict(zip(sources, outvars or sources, strict=True))


def _smoothed_history(smoothing: Smoothing, period: int, dates: range) -> History:
    """In levels. What lies before the sample is known as far as the rule carries it into the sample."""
    solution, local = smoothing.solution, smoothing.solution.local
    in_own_units = smoothing.levels(smoothing.smoothed)
    levels = np.exp(in_own_units, out=in_own_units, where=solution.logged)
    history: History = {}
    for date in dates[:period][::-1]:
        for row, (symbol, shift) in enumerate(local.carried):
            if shift <= 0 and date + shift in dates:
                history[local.evaluator.names[symbol], date + shift] = float(levels[period - 1 + date, row])
        for name, distance in zip(local.shock_names, smoothing.shocks[period - 1 + date], strict=True):
            history[name, date] = float(solution.level[local.evaluator.index[name]] + distance)
    return history
