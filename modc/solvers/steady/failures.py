"""The ways in which a steady state is not found."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from modc.core.compiled_model import At, CompiledModel
from modc.core.errors import ModelError, Place, SolveError
from modc.core.failures import SteadyStateFailure
from modc.numerics.arrays import Array
from modc.numerics.systems import NoConvergence, Stop
from modc.solvers.steady.static_system import StaticSystem
from modc.solvers.steady.trends import find_trend


@dataclass(eq=False)
class NoSteadyState(SteadyStateFailure):
    """The search from `level` failed. That is no proof that there is none."""

    static: StaticSystem
    level: Array
    cause: NoConvergence

    def error(self, place: Place) -> SolveError:
        headline, evaluator = "no steady state was found", self.static.evaluator
        trend = find_trend(self.static, self.level)
        if trend is None:
            return self.static.located(self.level).error(f"{headline}: {self.cause.reason}", self.cause)
        name, text = evaluator.names[trend.symbol], evaluator.equations.rows[trend.row].text
        return SolveError(
            f"{headline}: {name} has a trend, by {evaluator.describe(trend.row)}: {text}\n"
            f"Divide the variables that grow by {name}, by hand or with trend_var, or simulate without steady.",
            evaluator.place_of(trend.row),
        )


@dataclass(eq=False)
class FormulasMiss(SteadyStateFailure):
    """The level that the formulas give does not solve the equations."""

    static: StaticSystem
    level: Array
    residual: Array

    def error(self, place: Place) -> SolveError:
        source = self.static.evaluator.model.steady_state_file or "steady_state_model"
        point = self.level[self.static.unknowns]
        outside = None if np.isfinite(self.residual).all() else point
        headline = f"{source} gives no steady state: its values do not solve the equations"
        return self.static.located(self.level).error(headline, NoConvergence(Stop.OTHER, point, self.residual, outside))


@dataclass(eq=False)
class UndefinedFormula(SteadyStateFailure):
    """An assignment of steady_state_model gives NaN."""

    model: CompiledModel
    name: str
    at: At

    def error(self, place: Place) -> SolveError:
        message = f"steady_state_model gives '{self.name}' no number: look for a log or power of a negative number"
        return SolveError(message, self.model.place(self.at))


@dataclass(eq=False)
class UnknownInput(SteadyStateFailure):
    """An assignment of steady_state_model reads a name that has no value."""

    model: CompiledModel
    name: str
    at: At

    def error(self, place: Place) -> ModelError:
        message = f"parameter '{self.name}' is used before it has a value"
        return ModelError(message, self.model.place(self.at), subject=self.name)
