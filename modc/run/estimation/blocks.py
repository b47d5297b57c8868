"""The blocks that describe an estimation. They only keep what they are given, and why a value is unknown."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from modc.core.compiled_model import At
from modc.core.errors import ModelError
from modc.estimation.inputs import EstimatedRow, Kind, OfParameters, Quantity, Restriction, ShockSize
from modc.run.arguments import one_number, take_cause
from modc.run.estimation.kept import estimation_state
from modc.run.estimation.matlab_variables import start_estimated_params
from modc.run.notices import error_at, notice
from modc.run.state import RunState
from modc.run.stochastic.findings import Skipped


def block_estimation(state: RunState, reason: str, at: At) -> None:
    _block(state, error_at(state, reason, at))


def _block(state: RunState, cause: ModelError | None) -> None:
    kept = estimation_state(state)
    kept.blocked = kept.blocked or cause


def _number(state: RunState, what: str, value: Any, at: At) -> float:
    number, cause = one_number(state, what, value, at)
    _block(state, cause)
    return number


def varobs(state: RunState, *names: str, at: At) -> None:
    kept = estimation_state(state)
    kept.observed = list(dict.fromkeys([*kept.observed, *names]))


def unit_root_vars(state: RunState, at: At) -> None:
    estimation_state(state).options["diffuse_filter"] = True


def set_time(state: RunState, date: str, at: At) -> None:
    estimation_state(state).first_date = date


def data(state: RunState, at: At, **options: Any) -> None:
    _block(state, take_cause(state, at))
    if name := options.get("series"):
        options["series"] = state.workspace.variables.get(name, error_at(state, f"there is no dseries '{name}'", at))
    estimation_state(state).data = options


def estimated_params(state: RunState, quantities: Sequence[Sequence[str]], at: At, overwrite: bool = False) -> None:
    """Blocks add up, as from Dynare 6. That refuses a quantity in two blocks, so then the file is for Dynare 5."""
    start_estimated_params(state)
    kept = estimation_state(state)
    repeated = [quantity for quantity in map(_quantity, quantities) if _position(kept.rows, quantity) is not None]
    if repeated and not overwrite:
        remark = f"'{repeated[0].name}' is already estimated, so as in Dynare 5 this block replaces the earlier ones"
        notice(state, remark, at)
    if repeated or overwrite:
        kept.rows = []


def estimate(state: RunState, *words: str, at: At, shape: str = "", **fields: Any) -> None:
    """`words` are the kind of a quantity and its names. `fields` are those of EstimatedRow."""
    kept, quantity = estimation_state(state), _quantity(words)
    row = replace(EstimatedRow(quantity, at, shape=shape), **_numbers(state, quantity, fields, at))
    position = _position(kept.rows, quantity)
    if position is None:
        kept.rows.append(row)
    else:
        kept.rows[position] = row


def amend_estimated(state: RunState, *words: str, at: At, **fields: Any) -> None:
    rows, quantity = estimation_state(state).rows, _quantity(words)
    position = _position(rows, quantity)
    if position is None:
        state.causes.take()
        notice(state, f"'{quantity.name}' is not among the estimated_params above, so this line is not used", at)
    else:
        rows[position] = replace(rows[position], **_numbers(state, quantity, fields, at))


def remove_estimated(state: RunState, *words: str, at: At) -> None:
    rows, quantity = estimation_state(state).rows, _quantity(words)
    position = _position(rows, quantity)
    if position is None:
        block_estimation(state, f"'{quantity.name}' is not among the estimated_params above, to be removed", at)
    else:
        del rows[position]


def use_calibration(state: RunState, at: At) -> None:
    estimation_state(state).use_calibration = True


def _quantity(words: Sequence[str]) -> Quantity:
    return Quantity(Kind(words[0]), *words[1:])


def _position(rows: Sequence[EstimatedRow], quantity: Quantity) -> int | None:
    """A correlation may name its pair in either order."""
    spellings = (quantity, Quantity(quantity.kind, quantity.second, quantity.first))
    return next((position for position, row in enumerate(rows) if row.quantity in spellings), None)


def _numbers(state: RunState, quantity: Quantity, fields: Mapping[str, Any], at: At) -> dict[str, Any]:
    """As in Dynare, NaN is the same as an empty field."""
    _block(state, take_cause(state, at))
    return {
        name: math.nan if _is_nan(value) else _number(state, f"each field of '{quantity.name}'", value, at)
        for name, value in fields.items()
    }


def _is_nan(value: Any) -> bool:
    return isinstance(value, float) and math.isnan(value)


@dataclass(frozen=True)
class _Known:
    """What generated code asks for the parts of an expression."""

    parameters: Mapping[str, Any]
    values: Sequence[float]

    def parameter(self, name: str) -> Any:
        return self.parameters[name]

    def fixed(self, position: int) -> Any:
        return np.float64(self.values[position])


def _of_parameters(
    state: RunState, what: str, function: Callable[[_Known], Any], fixed: Sequence[Any], at: At
) -> OfParameters:
    values = [_number(state, what, value, at) for value in fixed]
    return lambda parameters: function(_Known(parameters, values))


def observation_trend(state: RunState, name: str, slope: Callable[[_Known], Any], fixed: Sequence[Any], at: At) -> None:
    estimation_state(state).trends[name] = _of_parameters(state, f"the trend of '{name}'", slope, fixed, at)


def filter_initial_state(state: RunState, at: At) -> None:
    estimation_state(state).initial_state = {}


def set_initial_state(
    state: RunState, name: str, date: int, value: Callable[[_Known], Any], fixed: Sequence[Any], at: At
) -> None:
    what = f"the initial state of '{name}'"
    estimation_state(state).initial_state[name, date] = _of_parameters(state, what, value, fixed, at)


def clear_shock_sizes(state: RunState, at: At) -> None:
    estimation_state(state).shock_sizes = []


def shock_size(state: RunState, name: str, first: Any, last: Any, amount: Any, is_scale: bool, at: At) -> None:
    """`amount` is one number, or a vector with one for each period."""
    first, last = (_number(state, "a period", end, at) for end in (first, last))
    amounts, sizes = np.ravel(amount).tolist(), estimation_state(state).shock_sizes
    if not (1 <= first <= last and first % 1 == 0 and last % 1 == 0):
        block_estimation(state, f"the periods of '{name}' are whole numbers from 1, the earlier one first", at)
    elif len(amounts) not in (1, last - first + 1):
        block_estimation(state, f"'{name}' has {len(amounts)} values for {last - first + 1:.0f} periods", at)
    elif not all(0 <= each < math.inf for each in amounts):
        block_estimation(state, f"the size of '{name}' has to be a finite number that is not negative", at)
    elif len(amounts) == 1:
        sizes.append(ShockSize(name, int(first), int(last), float(amounts[0]), is_scale, at))
    else:
        sizes += [
            ShockSize(name, period, period, each, is_scale, at) for period, each in enumerate(amounts, int(first))
        ]


def clear_restrictions(state: RunState, is_response: bool, at: At) -> None:
    kept = estimation_state(state)
    kept.restrictions = [each for each in kept.restrictions if each.is_response != is_response]


def restrict(
    state: RunState,
    is_response: bool,
    first: str,
    second: str,
    periods: tuple[int, ...],
    lower: Any,
    upper: Any,
    at: At,
    is_relative: bool = False,
) -> None:
    lower, upper = (_number(state, "a limit", limit, at) for limit in (lower, upper))
    if lower >= upper:
        block_estimation(state, f"nothing lies between {lower:g} and {upper:g}: write the lower limit first", at)
    restriction = Restriction(is_response, first, second, periods, lower, upper, is_relative, at)
    estimation_state(state).restrictions.append(restriction)


def shock_groups(state: RunState, name: str, groups: Sequence[Sequence[str]], at: At) -> None:
    """Each group is its label and then its shocks."""
    estimation_state(state).shock_groups[name] = {label: list(dict.fromkeys(shocks)) for label, *shocks in groups}


def forget_results(state: RunState, command: str, at: At) -> None:
    """The command is skipped, so what it would have replaced is unknown."""
    if command == "shock_decomposition":
        estimation_state(state).decomposition = None
    state.structures.news.append(Skipped(command))
