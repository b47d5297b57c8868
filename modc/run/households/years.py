"""The year along a path, for profiles that change over time."""

from __future__ import annotations

import numpy as np

from modc.core.compiled_model import At
from modc.core.dates import Date
from modc.core.evaluator import evaluator_of
from modc.numerics.arrays import Array
from modc.run.notices import error_at, notice
from modc.run.state import RunState


def fill_years(state: RunState, table: Array, periods: int, first_date: Date | None, at: At) -> bool:
    """The year moves on by one each period, up to the last of any table. Returns whether that moves the terminal state."""
    name = next((households.year for households in state.model.households if households.year), None)
    if name is None:
        return False
    evaluator = evaluator_of(state.model)
    profiles = [profile for each in state.model.households for profile in each.profiles.values() if profile.years]
    years, lags = table[evaluator.index[name]], evaluator.lags
    given_end = years[-1]
    start = years[lags - 1] if first_date is None else _year_before(state, first_date, at)
    earliest = min(profile.years[0] for profile in profiles)
    if max(start, earliest) != max(years[lags - 1], earliest):
        advice = f"write {name} = {start:g} in initval"
        notice(state, f"the path starts in {first_date} from the profiles of {years[lags - 1]:g}: {advice}", at)
    end = given_end if state.experiment.initial is not None else max(profile.years[-1] for profile in profiles)
    years[lags:] = np.minimum(start + np.arange(1, len(years) - lags + 1), max(end, start))
    years[lags + periods :] = end
    for file, last in {profile.file: profile.years[-1] for profile in profiles}.items():
        if start + periods > last:
            notice(state, f"'{file}' ends with the year {last}, and its last values hold from then on", at)
        elif start + periods < min(last, end):
            notice(state, f"the path ends in {start + periods:g}, before '{file}' does in {last}: raise periods", at)
    return bool(end != given_end)


def _year_before(state: RunState, first_date: Date, at: At) -> float:
    label = str(first_date)
    if not label.endswith("Y"):
        raise error_at(state, f"the profiles are by year, so the periods have to be years, and {label} is none", at)
    return float(label[:-1]) - 1
