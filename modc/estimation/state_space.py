"""From the estimated quantities to the linear model that the filter sees, and from derivatives by that model back."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from modc.estimation.failures import NoCovariance, SetByFormulas, UndefinedTerm, UnitRoot
from modc.estimation.inputs import Kind, OfParameters, Quantity, ShockSize
from modc.estimation.recording import differentiable
from modc.estimation.rule import RuleMap
from modc.estimation.shocks import Noise
from modc.estimation.steady import steady_function
from modc.numerics.arrays import Array
from modc.numerics.tolerances import SAME_VALUE
from modc.solvers.perturbation.covariance import NotSemiDefinite, shock_factor
from modc.solvers.perturbation.failures import NoLogarithm, NoUniqueSolution
from modc.solvers.perturbation.problem import LinearProblem
from modc.solvers.perturbation.solution import Solution
from modc.solvers.perturbation.stability import DEFAULT_THRESHOLD
from modc.solvers.steady.problem import SteadyProblem


@dataclass(frozen=True, eq=False)
class Setting:
    """The model, and all that is not estimated."""

    steady: SteadyProblem
    linear: LinearProblem
    #: The guesses for the steady state, and the calibrated parameters.
    level: Array
    shocks: Noise
    #: Its names are the observed variables.
    errors: Noise
    trends: Mapping[str, OfParameters] = field(default_factory=dict)
    initial_state: Mapping[tuple[str, int], OfParameters] = field(default_factory=dict)
    #: The sets of heteroskedastic sizes. The first is empty.
    regimes: Sequence[Sequence[ShockSize]] = ((),)
    #: From a level to the steady state, where that takes the MATLAB interpreter.
    steady_file: Callable[[Array], Array] | None = None


class LinearModel(NamedTuple):
    """With n variables, of which m are states and p are observed, and k shocks. Derivatives by it have the same form."""

    #: (n, m + k): the variables' distances from the steady state, from those of the lagged states and from the shocks.
    rule: Array
    #: (regimes, k, k) and (p, p).
    shocks: Array
    errors: Array
    #: (p,): the observed variables' steady states, and the slopes of their trends.
    constants: Array
    slopes: Array
    #: (m,): the states' expected distances before the sample.
    start: Array


class StateSpaceMap:
    """It never changes."""

    @np.errstate(all="ignore")
    def __init__(self, setting: Setting, quantities: Sequence[Quantity], point: Array) -> None:
        """Raises a Failure if the model has no solution at `point`."""
        self.setting, self.quantities = setting, quantities
        index = setting.steady.evaluator.index
        estimated = [number for number, quantity in enumerate(quantities) if quantity.kind is Kind.PARAMETER]
        self._estimated = np.array(estimated, dtype=int)
        self._symbols = np.array([index[quantities[number].first] for number in estimated], dtype=int)
        #: The observed variables' rows in the rule.
        self.observed = np.array([index[name] for name in setting.errors.names], dtype=int)
        self._shocks_correlate = setting.shocks.is_correlated(quantities)
        self._errors_correlate = setting.errors.is_correlated(quantities)

        is_of_errors = [
            quantity.kind is Kind.STDERR and quantity.first in setting.errors.names for quantity in quantities
        ]
        self.has_measurement_errors = any(is_of_errors) or bool(setting.errors.covariance.any())

        self._steady = steady_function(setting.steady, self._given(point), self._symbols, setting.steady_file)
        level = self.level_at(point)
        self._require_kept(point, level)
        self._first = first = self._first_solution(level)
        self._rule = RuleMap(setting.linear, first)
        self.states, self.is_differentiable = self._rule.states, self._rule.is_differentiable
        #: Whether a value takes about a millisecond, and not the tens that MATLAB code or discretion take.
        self.is_quick = self.is_differentiable and not setting.steady_file
        #: Under loglinear, the symbols whose steady states have to be positive.
        self._logged = np.unique(setting.linear.layout.symbols[first.logged])

        inputs = np.append(level, point)
        parts = self._parts(inputs)
        ends = np.cumsum([part.size for part in parts]).tolist()
        self._pieces = [(slice(end - part.size, end), part.shape) for part, end in zip(parts, ends, strict=True)]
        self._function = differentiable(lambda at: np.concatenate([part.ravel() for part in self._parts(at)]), inputs)

    def __call__(self, point: Array) -> tuple[LinearModel, Callable[[LinearModel], Array]]:
        """Raises a Failure."""
        level, steady_back = self._steady(self._given(point))
        if len(self._logged) and not (level[self._logged] > 0).all():
            names = self.setting.steady.evaluator.names
            raise NoLogarithm([names[symbol] for symbol in self._logged if not level[symbol] > 0])
        outputs, parts_back = self._function(np.concatenate([level, point]))
        entries, *others = (outputs[piece].reshape(shape) for piece, shape in self._pieces)
        rule, rule_back = self._rule(entries, level)
        model = LinearModel(rule, *others)
        self._require_sound(model, bool(np.isfinite(outputs).all()))

        def pullback(weights: LinearModel) -> Array:
            by_inputs = parts_back(np.concatenate([rule_back(weights.rule), *(part.ravel() for part in weights[1:])]))
            by_point = by_inputs[len(level) :]
            by_point[self._estimated] += steady_back(by_inputs[: len(level)])[self._symbols]
            return by_point

        return model, pullback

    def level_at(self, point: Array) -> Array:
        """The steady state, with the parameters."""
        return self._steady(self._given(point))[0]

    def solution_at(self, point: Array) -> Solution:
        """As stoch_simul would find it."""
        factor = shock_factor(self.setting.shocks.at(self.quantities, point))
        return self.setting.linear.solve(self.level_at(point), factor)

    def _given(self, point: Array) -> Array:
        level = self.setting.level.copy()
        level[self._symbols] = point[self._estimated]
        return level

    def _require_kept(self, point: Array, level: Array) -> None:
        pairs = zip(self._estimated, self._symbols, strict=True)
        changed = [number for number, symbol in pairs if not SAME_VALUE.holds(level[symbol], point[number])]
        if changed:
            raise SetByFormulas([self.quantities[number].name for number in changed])

    def _first_solution(self, level: Array) -> Solution:
        problem, no_shocks = self.setting.linear, np.zeros_like(self.setting.shocks.covariance)
        try:
            return problem.solve(level, no_shocks)
        except NoUniqueSolution:
            if problem.options.threshold > 1:
                raise
        # This fails in its turn, unless a unit root was all that was wrong.
        LinearProblem(problem.model, replace(problem.options, threshold=DEFAULT_THRESHOLD)).solve(level, no_shocks)
        raise UnitRoot

    def _parts(self, inputs: Array) -> list[Array]:
        """The model's entries, and then the fields of a LinearModel after the rule. The inputs may be recorded."""
        setting, size = self.setting, len(self.setting.level)
        level, point = inputs[:size], inputs[size:]
        by_name = dict(zip(setting.steady.evaluator.names, level, strict=True))
        expanded = setting.linear.with_expectations(level)
        steady = expanded[setting.linear.layout.symbols]

        def in_own_units(variable: int, value: Array) -> Array:
            return np.log(value) if self._first.logged[variable] else value

        start = np.zeros(len(self.states), dtype=inputs.dtype)
        for position, variable in enumerate(self.states.tolist()):
            symbol, date = setting.linear.layout.carried[variable]
            if given := setting.initial_state.get((setting.linear.layout.evaluator.names[symbol], date)):
                start[position] = in_own_units(variable, given(by_name)) - in_own_units(variable, steady[variable])
        slopes = [setting.trends[name](by_name) if name in setting.trends else 0.0 for name in setting.errors.names]
        return [
            self._rule.entries(expanded),
            np.array([setting.shocks.at(self.quantities, point, sizes) for sizes in setting.regimes]),
            setting.errors.at(self.quantities, point),
            np.array([in_own_units(variable, steady[variable]) for variable in self.observed], dtype=inputs.dtype),
            np.array(slopes, dtype=inputs.dtype),
            start,
        ]

    def _require_sound(self, model: LinearModel, is_finite: bool) -> None:
        if not is_finite:
            terms = {"observation_trends": model.slopes, "filter_initial_state": model.start}
            undefined = [block for block, values in terms.items() if not np.isfinite(values).all()]
            raise UndefinedTerm(undefined[0] if undefined else "a variance")
        if self._shocks_correlate:
            _require_covariance(model.shocks[0], "shocks")
        if self._errors_correlate:
            _require_covariance(model.errors, "measurement errors")


def _require_covariance(matrix: Array, subject: str) -> None:
    try:
        shock_factor(matrix)
    except NotSemiDefinite:
        raise NoCovariance(subject) from None
