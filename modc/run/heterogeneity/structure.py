"""Reads Dynare's steady-state structure: the aggregates, the grids, the chains, and the parameters to calibrate."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np

from modc.core.compiled_model import At
from modc.core.errors import ModelError, listing
from modc.core.household_model import HouseholdModel
from modc.core.results import name_hint
from modc.matlab.values import cell, column, describe, is_cell, is_logical, is_numeric, is_text, items, simplest, text
from modc.numerics.arrays import Array
from modc.numerics.markov import Chain, long_run_shares
from modc.numerics.tolerances import SAME_ROOT
from modc.run.notices import error_at, notice
from modc.run.state import RunState
from modc.solvers.households.risk.calibration import FreeParameter
from modc.solvers.households.risk.processes import BadProcess, checked_grid, markov_chain
from modc.solvers.households.risk.setting import Supplied
from modc.solvers.households.risk.space import Space
from modc.solvers.households.risk.stationary import StationaryHouseholds


class Structure(NamedTuple):
    aggregates: dict[str, float]
    supplied: Supplied
    free: dict[str, FreeParameter]


class _Part:
    """A value within the structure, which knows its own path for the sake of messages."""

    def __init__(self, state: RunState, value: Any, path: str, at: At) -> None:
        if isinstance(value, ModelError):
            raise value
        self.state, self.value, self.path, self.at = state, value, path, at

    def fault(self, what: str) -> ModelError:
        return error_at(self.state, f"{self.path} {what}", self.at)

    def fields(self) -> dict[str, Any]:
        if not isinstance(self.value, dict):
            raise self.fault(f"has to be a structure, and is {describe(self.value)}")
        return self.value

    def __contains__(self, name: str) -> bool:
        return name in self.fields()

    def __getitem__(self, name: str) -> _Part:
        self.require([name])
        return self.optional(name)

    def require(self, names: Sequence[str]) -> None:
        if lacking := [f"'{name}'" for name in names if name not in self]:
            raise self.fault(f"lacks {listing(lacking)}")

    def optional(self, name: str) -> _Part:
        """An empty structure if it is not there."""
        return _Part(self.state, self.fields().get(name, {}), f"{self.path}.{name}", self.at)

    def each(self, allowed: Collection[str], what: str) -> Iterator[tuple[str, _Part]]:
        for name in self.fields():
            if name not in allowed:
                raise self.fault(f"has the field '{name}', which is no {what}; {name_hint(name, allowed)}")
            yield name, self[name]

    def numbers(self, finite: bool = True) -> Array:
        if not (is_numeric(self.value) or is_logical(self.value)) or np.iscomplexobj(self.value):
            raise self.fault(f"has to hold real numbers, and is {describe(self.value)}")
        numbers = np.array(self.value, dtype=float, ndmin=2)
        if finite and not np.isfinite(numbers).all():
            raise self.fault("holds a value that is not finite")
        return numbers

    def number(self, finite: bool = True) -> float:
        numbers = self.numbers(finite)
        if numbers.size != 1:
            raise self.fault(f"has to be one number, and has {numbers.size}")
        return numbers.item()

    def vector(self) -> Array:
        numbers = self.numbers()
        if numbers.size != max(numbers.shape):
            raise self.fault(f"has to be a vector, and is {_size(numbers.shape)}")
        return numbers.ravel()

    @contextmanager
    def checking(self) -> Iterator[None]:
        try:
            yield
        except BadProcess as fault:
            raise error_at(self.state, f"in {self.path}, {fault}", self.at) from None


def read_structure(state: RunState, households: HouseholdModel, value: Any, name: str, at: At) -> Structure:
    """What the file's distribution block gives may be left out of the structure."""
    whole, functions = _Part(state, value, name, at), households.functions
    policies, histogram = whole.optional("pol"), whole.optional("d")
    policies.optional("grids").require([key for key in functions.states if key not in functions.processes])
    grids, finer = (_grids(part.optional("grids"), functions.states) for part in (policies, histogram))
    for key in finer.keys() & grids.keys():
        if not SAME_ROOT.holds(finer[key][[0, -1]], grids[key][[0, -1]]):
            raise histogram["grids"][key].fault(f"has to begin and end where {policies.path}.grids.{key} does")

    shocks = whole.optional("shocks")
    given = [name for name in households.shocks if name in shocks.optional("grids") or name not in functions.processes]
    values = {name: whole["shocks"]["grids"][name].vector() for name in given}
    names = [*households.shocks, *functions.states]
    order = _order(policies, names, names)
    lengths = {key: len(points) for key, points in (values | grids).items()}
    masses = None
    if "hist" in histogram and lengths.keys() == set(names) and not households.ages:
        histogram_lengths = lengths | {key: len(points) for key, points in finer.items()}
        masses = _arranged(histogram["hist"], _order(histogram, names, order), names, histogram_lengths)
    chains = {name: _chain(shocks["Pi"][name], values[name], masses, names.index(name)) for name in given}

    guesses = {}
    if lengths.keys() == set(names) and not households.ages:
        states = int(np.prod([lengths[name] for name in households.shocks]))
        for key, part in policies.optional("values").each(households.variables, f"variable of {households.name}"):
            guesses[key] = _arranged(part, order, names, lengths).reshape(states, -1)
    return Structure(_aggregates(whole), Supplied(chains, grids, finer, guesses), _free_parameters(whole))


def _aggregates(whole: _Part) -> dict[str, float]:
    model = whole.state.model
    whole["agg"].require(model.reported_variables)
    known = [*model.reported_variables, *model.exogenous]
    return {name: whole["agg"][name].number() for name in known if name in whole["agg"]}


def _free_parameters(whole: _Part) -> dict[str, FreeParameter]:
    free = {}
    for name, part in whole.optional("free_parameters").each(whole.state.model.parameters, "parameter"):
        part.require(["initial_guess"])
        given = {key: each.number(finite=False) for key, each in part.each(FreeParameter._fields, "setting of it")}
        free[name] = found = FreeParameter(**given)
        if not found.lower_bound <= found.initial_guess <= found.upper_bound:
            raise part["initial_guess"].fault(f"is {found.initial_guess:g}, which is outside its bounds")
    return free


def _grids(part: _Part, states: Sequence[str]) -> dict[str, Array]:
    grids = {}
    for name, grid in part.each(states, "variable with a lag"):
        with grid.checking():
            grids[name] = checked_grid(grid.vector())
    return grids


def _chain(matrix: _Part, values: Array, masses: Array | None, axis: int) -> Chain:
    start = None
    if masses is not None and (masses >= 0).all() and masses.any():
        start = np.moveaxis(masses, axis, 0).reshape(len(values), -1).sum(axis=1) / masses.sum()
    with matrix.checking():
        chain = markov_chain(values, matrix.numbers(), start)
    if start is None and not SAME_ROOT.holds(long_run_shares(chain.transition, np.eye(len(values))), chain.shares):
        remark = (
            f"{matrix.path} has states that never meet, so households start evenly spread: d.hist can say otherwise"
        )
        notice(matrix.state, remark, matrix.at)
    return chain


def _order(part: _Part, names: Sequence[str], default: Sequence[str]) -> Sequence[str]:
    if "order" not in part:
        return default
    value = part["order"].value
    words = [text(item) for item in items(value) if is_text(item)] if is_cell(value) else []
    if sorted(words) != sorted(names):
        raise part["order"].fault(f"has to list each shock and state once, as in {{{', '.join(map(repr, names))}}}")
    return words


def _arranged(part: _Part, order: Sequence[str], names: Sequence[str], lengths: Mapping[str, int]) -> Array:
    """An array whose axes are in `order`, with them in the order of `names`."""
    numbers, shape = part.numbers(finite=False), [lengths[name] for name in order]
    if [length for length in numbers.shape if length > 1] != [length for length in shape if length > 1]:
        raise part.fault(f"is {_size(numbers.shape)}, but the grids of {listing(list(order))} make it {_size(shape)}")
    return numbers.reshape(shape).transpose([order.index(name) for name in names])


def _size(shape: Sequence[int]) -> str:
    return " by ".join(map(str, shape))


def as_structure(aggregates: Mapping[str, float], households: StationaryHouseholds) -> dict[str, Any]:
    """A solved steady state, in the form that `read_structure` reads. With ages, those are an array's first axis."""
    setting, chains = households.setting, households.choices.space.chains
    order = cell([*(["age"] if setting.has_ages else []), *chains, *setting.functions.states])

    def on_grids(values: Array, space: Space) -> Any:
        axes = [len(chain.values) for chain in chains.values()] + [len(grid) for grid in space.grids.values()]
        shaped = values.reshape([len(setting.ages)] * setting.has_ages + axes)
        return simplest(shaped) if shaped.ndim > 1 else column(shaped)

    def columns(vectors: Mapping[str, Array]) -> dict[str, Any]:
        return {name: column(vector) for name, vector in vectors.items()}

    space, histogram_space = households.choices.space, households.flow.space
    policies = {name: on_grids(households.policies[setting.rows[name]], space) for name in setting.households.variables}
    return {
        "agg": dict(aggregates),
        "pol": {"grids": columns(space.grids), "values": policies, "order": order},
        "shocks": {
            "grids": columns({name: chain.values for name, chain in chains.items()}),
            "Pi": {name: simplest(chain.transition) for name, chain in chains.items()},
        },
        "d": {
            "grids": columns(histogram_space.grids),
            "hist": on_grids(households.histogram, histogram_space),
            "order": order,
        },
    }
