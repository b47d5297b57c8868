"""What tables, plots and sweeps measure a change from, and to."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from modc.core.results import Path, Scenario
from modc.numerics.tolerances import SAME_VALUE


class Ends(NamedTuple):
    #: Each holds the endogenous variables, or is None.
    initial: Mapping[str, float] | None
    terminal: Mapping[str, float] | None
    #: Whether `initial` is a steady state that the run found.
    starts_at_rest: bool

    @property
    def differ(self) -> bool:
        return self.initial is not None and self.terminal is not None and not same_state(self.initial, self.terminal)


def ends_of(scenario: Scenario, path: Path | None) -> Ends:
    """Those of the path. One in continuous time, or from an earlier release, has only its scenario's steady states."""
    states = scenario.steady_states
    if path is None or path.initial is None:
        return Ends(states[0], states[-1], True) if states else Ends(None, None, False)
    initial = {name: path.initial[name] for name in path.series}
    terminal = path.terminal and {name: path.terminal[name] for name in path.series}
    # histval displaces an economy from its steady state, which is still what the path is compared with.
    if states and path.details.get("from_history"):
        return Ends(states[-1], terminal, True)
    return Ends(initial, terminal, any(same_state(initial, state) for state in states))


def last_planned_path(scenario: Scenario) -> Path | None:
    """A path with random draws heads for nothing."""
    return next((path for path in reversed(scenario.paths) if "replication" not in path.details), None)


def same_state(one: Mapping[str, float], other: Mapping[str, float]) -> bool:
    return SAME_VALUE.holds(list(one.values()), [other.get(name, np.nan) for name in one])
