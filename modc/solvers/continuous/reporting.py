"""From solutions on meshes to the one path that a user sees."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from modc.core.results import Path
from modc.numerics.arrays import Array, ascending
from modc.solvers.continuous.mesh import Mesh
from modc.solvers.continuous.problem import Condition, ContinuousModel, Instants, evaluate_at

# How long before a jump the value on its near side is reported, in units of time or of a shorter horizon.
_MOMENT = 1e-7
# A control wavers for a point or two where it meets its bound, which ends no spell.
_WAVERING = 3


class Stretch(NamedTuple):
    """The part of a solution that agents live through before they plan again."""

    instants: Instants
    variables: Array
    rates: Array
    #: In current value.
    costates: Array
    #: Whether each constraint binds at each of `binding_time`.
    binding: Array
    binding_time: Array


def reported_times(mesh: Mesh, until: float, horizon: float) -> Array:
    """Every whole unit and every edge up to `until`, and a moment before each date at which something can jump."""
    start, moment = mesh.edges[0], _MOMENT * min(horizon, 1.0)
    ends = np.append(mesh.jumps[mesh.jumps < until], until)
    fixed = np.concatenate([np.arange(np.ceil(start), until), [start], ends[:-1], ends[ends < horizon] - moment])
    fixed = ascending(fixed, ends[ends == horizon])
    fixed = fixed[fixed >= start]
    edges = mesh.edges[mesh.edges < until]
    after = np.searchsorted(fixed, edges).clip(max=len(fixed) - 1)
    apart = np.minimum(np.abs(fixed[after] - edges), np.abs(fixed[after - 1] - edges)) > 10 * moment
    return ascending(fixed, edges[apart])


def named_values(model: ContinuousModel, variables: Array, instants: Instants, costates: Any = ()) -> dict[str, Array]:
    """Every declared variable, whether it was solved for or is defined by the others, and then the costates."""
    known = dict(zip(model.variables, variables, strict=True))
    known |= zip(model.defined, evaluate_at(model.definitions, variables, instants), strict=True)
    named = {name: known[name] for name in model.declared}
    for state, costate in zip(model.states, costates, strict=False):
        name = f"shadow_{state}"
        while name in named or name in model.exogenous:
            name += "_"
        named[name] = costate
    return named


def joined_path(
    model: ContinuousModel,
    stretches: Sequence[Stretch],
    rows: Sequence[Condition],
    details: dict[str, Any],
    **facts: Any,
) -> Path:
    """`rows` are the conditions of each stretch's `binding`; `facts` are further fields of the Path."""
    time = np.concatenate([stretch.instants.time for stretch in stretches])
    exogenous = np.hstack([stretch.instants.exogenous for stretch in stretches])
    variables, rates, costates, binding, binding_time = (
        np.hstack(tables) for tables in zip(*(stretch[1:] for stretch in stretches), strict=True)
    )
    series = named_values(model, variables, Instants(time, exogenous, stretches[0].instants.parameters), costates)
    spells = {row.text: _spells(binding_time, binds) for row, binds in zip(rows, binding, strict=True) if binds.any()}
    details = details | {"rates": dict(zip(model.states, rates, strict=True))}
    named_exogenous = dict(zip(model.exogenous, exogenous, strict=False))
    return Path(time, series, named_exogenous, continuous=True, binding=spells, details=details, **facts)


def _spells(time: Array, binds: Array) -> list[list[float]]:
    points = np.flatnonzero(binds)
    breaks = np.flatnonzero((np.diff(points) > _WAVERING) & (np.diff(time[points]) > 0))
    first, last = points[np.append(0, breaks + 1)], points[np.append(breaks, -1)]
    return np.column_stack([time[first], time[last]]).tolist()
