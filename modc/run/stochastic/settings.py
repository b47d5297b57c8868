"""The options of stoch_simul as they stand in a run, checked and with Dynare's defaults."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from modc.core.compiled_model import At
from modc.run.arguments import update_options
from modc.run.notices import error_at
from modc.run.state import RunState

#: The most numbers that one simulation, or the responses, may hold.
MAX_NUMBERS = 100_000_000

#: For each option that counts something: its default and its least value.
COUNTS = {
    "order": (2, 1),
    "ar": (5, 0),
    "drop": (100, 0),
    "irf": (40, 0),
    "periods": (0, 0),
    "replic": (50, 1),
    "simul_replic": (1, 1),
    "filtered_theoretical_moments_grid": (512, 2),
}
#: The probability within the bands of a forecast, and the periods of each plan of the extended path.
DEFAULT_COVERAGE = 0.9
DEFAULT_HORIZON = 200
_LISTS = ("irf_shocks", "conditional_variance_decomposition", "bandpass_filter")
#: In quarters, as Burns and Mitchell have it.
_BUSINESS_CYCLE = (6, 32)
_LONGEST_HORIZON = 100_000
_MOST = {"ar": 10_000, "filtered_theoretical_moments_grid": 1_000_000}


@dataclass(frozen=True)
class Filter:
    #: "hp_filter", "one_sided_hp_filter" or "bandpass_filter".
    option: str
    numbers: tuple[float, ...]

    def __str__(self) -> str:
        if self.option == "bandpass_filter":
            return f"band-pass filter, {self.numbers[0]:g} to {self.numbers[1]:g} periods"
        name = "HP filter" if self.option == "hp_filter" else "one-sided HP filter"
        return f"{name}, lambda = {self.numbers[0]:g}"


@dataclass(frozen=True)
class Settings:
    order: int
    ar: int
    drop: int
    irf: int
    periods: int
    replic: int
    simul_replic: int
    filtered_theoretical_moments_grid: int
    filter: Filter | None
    horizons: list[int]
    flags: Mapping[str, Any]

    def __getitem__(self, flag: str) -> Any:
        return self.flags.get(flag)


def updated_settings(state: RunState, options: Mapping[str, Any], at: At) -> Settings:
    update_options(state, {name: value for name, value in options.items() if name not in _LISTS}, at)
    state.options.update({name: options[name] for name in _LISTS if name in options})
    if options.get("bandpass_filter"):
        state.options["passband"] = options["bandpass_filter"]
    counts = {name: whole_number(state, name, state.options.get(name, COUNTS[name][0]), at) for name in COUNTS}
    return Settings(**counts, filter=_filter(state, at), horizons=_horizons(state, at), flags=dict(state.options))


def whole_number(state: RunState, name: str, value: float, at: At, least: int | None = None) -> int:
    least, most = COUNTS[name][1] if least is None else least, _MOST.get(name, MAX_NUMBERS)
    if not (least <= value <= most and value % 1 == 0):
        raise error_at(state, f"{name} is a whole number from {least} to {most:,}, and here it is {value:g}", at, name)
    return int(value)


def require_room(state: RunState, what: str, numbers: int, at: At) -> None:
    if numbers > MAX_NUMBERS:
        raise error_at(state, f"{what} would hold {numbers:,} numbers, and the limit is {MAX_NUMBERS:,}", at)


def passband(state: RunState) -> list[float]:
    """The shortest and the longest cycle. As in Dynare, a bare bandpass_filter keeps those that were given last."""
    spans = state.options.get("passband") or [_BUSINESS_CYCLE]
    return [float(end) for span in spans for end in dict.fromkeys(span)]


def _filter(state: RunState, at: At) -> Filter | None:
    options = state.options
    filters = [Filter(name, (options[name],)) for name in ("hp_filter", "one_sided_hp_filter") if options.get(name)]
    if options.get("bandpass_filter") is not None:
        ends = passband(state)
        if len(ends) != 2 or not 2 <= ends[0] < ends[1]:
            message = "bandpass_filter takes the shortest and the longest cycle, from 2 periods up, as in [6 32]"
            raise error_at(state, message, at, "bandpass_filter")
        filters.append(Filter("bandpass_filter", tuple(ends)))
    if len(filters) > 1:
        both = f"{filters[0].option} and {filters[1].option} are both set, and one filter is the most"
        raise error_at(state, f"{both}. An option stays set from an earlier command: write {filters[0].option} = 0", at)
    if filters and not 0 < filters[0].numbers[0] < float("inf"):
        raise error_at(state, f"{filters[0].option} has to be positive, as in {filters[0].option} = 1600", at)
    return filters[0] if filters else None


def _horizons(state: RunState, at: At) -> list[int]:
    name, horizons = "conditional_variance_decomposition", list[int]()
    for first, last in state.options.get(name) or ():
        if not (1 <= first <= last <= _LONGEST_HORIZON and first % 1 == last % 1 == 0):
            message = f"{name} takes periods from 1 to {_LONGEST_HORIZON:,}, as in [1 4 8] or [1:8]"
            raise error_at(state, message, at, name)
        horizons += range(int(first), int(last) + 1)
    return list(dict.fromkeys(horizons))
