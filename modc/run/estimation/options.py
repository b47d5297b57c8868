"""The options of the estimation commands as they stand in a run, checked and with Dynare's defaults."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from modc.core.compiled_model import At
from modc.estimation.start import Initialisation
from modc.run.arguments import one_number, take_cause
from modc.run.estimation.kept import estimation_state
from modc.run.estimation.matlab_variables import require_own_variables
from modc.run.notices import error_at
from modc.run.state import RunState
from modc.run.stochastic.settings import whole_number

#: These are the same options as those of stoch_simul, and stay set for it too.
_SHARED = ("loglinear", "qz_criterium", "nograph", "noprint", "conf_sig")
#: The values of kalman_algo that choose the diffuse filter.
_DIFFUSE_ALGORITHMS = (3, 4)


class Options:
    """Those of one command."""

    def __init__(self, state: RunState, values: Mapping[str, Any], at: At) -> None:
        self.values, self.at, self._state = values, at, state

    def __getitem__(self, name: str) -> Any:
        return self.values.get(name)

    def with_values(self, values: Mapping[str, Any]) -> Options:
        return Options(self._state, {**self.values, **values}, self.at)

    def number(self, name: str, default: float) -> float:
        number, cause = one_number(self._state, name, self.values.get(name, default), self.at)
        if cause:
            raise cause
        return number

    def count(self, name: str, default: int, least: int = 0) -> int:
        return whole_number(self._state, name, self.number(name, default), self.at, least=least)

    def probability(self, name: str, default: float, below: float = 1.0) -> float:
        number = self.number(name, default)
        if not 0 <= number < below:
            raise error_at(self._state, f"{name} has to be from 0 to below {below:g}, and is {number:g}", self.at, name)
        return number

    @property
    def initialisation(self) -> Initialisation:
        if self["diffuse_filter"] or self.count("kalman_algo", 0) in _DIFFUSE_ALGORITHMS:
            return Initialisation.DIFFUSE
        number = self.count("lik_init", 1, least=1)
        if number > max(Initialisation):
            raise error_at(self._state, f"lik_init has to be from 1 to 5, and is {number}", self.at, "lik_init")
        return Initialisation(number)

    def display(self, names: tuple[str, ...] = ()) -> dict[str, Any]:
        shown: dict[str, Any] = {name: True for name in ("nograph", "noprint") if self[name]}
        if not self.count("plot_priors", 1):
            shown["plot_priors"] = 0
        return shown | ({"variables": list(names)} if names else {})


def standing_options(state: RunState, at: At) -> Options:
    shared = {name: state.options[name] for name in _SHARED if name in state.options}
    return Options(state, estimation_state(state).options | shared, at)


def updated_options(state: RunState, given: Mapping[str, Any], at: At) -> Options:
    """Raises the reason why nothing can be estimated, if there is one."""
    kept = estimation_state(state)
    if cause := take_cause(state, at) or state.blocked or kept.blocked:
        raise cause
    require_own_variables(state, at)
    for name, value in given.items():
        (state.options if name in _SHARED else kept.options)[name] = value
    return standing_options(state, at)
