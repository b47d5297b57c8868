"""The ways in which a decision rule is not found."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from modc.core.errors import ModelError, Place, SolveError, listing
from modc.core.evaluator import Evaluator
from modc.core.failures import RuleFailure
from modc.numerics.arrays import Array
from modc.solvers.perturbation.local_model import LocalModel
from modc.solvers.perturbation.stability import Decomposition


@dataclass(eq=False)
class NoUniqueSolution(RuleFailure):
    """Blanchard and Kahn's conditions fail, as the decomposition's `verdict` says."""

    decomposition: Decomposition
    local: LocalModel

    @np.errstate(all="ignore")
    def error(self, place: Place) -> SolveError:
        from modc.solvers.perturbation.determinacy import telling_roots

        headline = "the model has no unique stable solution, as the Blanchard-Kahn conditions fail"
        lines = [f"{headline}: {self.decomposition.check.verdict}", *telling_roots(self.decomposition, self.local.name)]
        return SolveError("\n".join(lines), place)


@dataclass(eq=False)
class SingularModel(RuleFailure):
    """The linearised model leaves a variable free whatever the eigenvalue."""

    evaluator: Evaluator
    level: Array

    @np.errstate(all="ignore")
    def error(self, place: Place) -> SolveError:
        from modc.solvers.steady.static_system import StaticSystem

        evaluator = self.evaluator
        dependence = StaticSystem(evaluator, evaluator.static_rows, np.arange(evaluator.size)).dependence(
            self.level, None
        )
        message = "the linearised model is singular, so it does not determine every variable"
        return SolveError(f"{message}: {dependence}" if dependence else message, place)


@dataclass(eq=False)
class InexactRule(RuleFailure):
    """The rule misses a row of the linearised model by the share `misfit` of its terms."""

    local: LocalModel
    row: int
    misfit: float

    def error(self, place: Place) -> SolveError:
        evaluator = self.local.evaluator
        equation = evaluator.describe(self.row) if self.row < evaluator.size else self.local.name(self.row)
        message = f"the rule that was found misses {equation} by {self.misfit:.1e} of its terms, so it is not reported"
        return SolveError(f"{message}: the linearised model is nearly singular", place)


@dataclass(eq=False)
class NoDerivative(RuleFailure):
    """A row has no finite derivative of this order at the steady state."""

    evaluator: Evaluator
    row: int
    order: int

    @property
    def reason(self) -> str:
        kind = {1: "", 2: "second ", 3: "third "}[self.order]
        return f"{self.evaluator.describe(self.row)} has no finite {kind}derivative at the steady state"

    def error(self, place: Place) -> SolveError:
        return SolveError(f"there is no decision rule: {self.reason}", place)


@dataclass(eq=False)
class UnboundedRisk(RuleFailure):
    order: int

    def error(self, place: Place) -> SolveError:
        reason = "a forward-looking root is 1, so the effect of risk has no bound"
        return SolveError(f"the model has no rule of order {self.order}: {reason}. Use order = 1", place)


@dataclass(eq=False)
class NoDiscretion(RuleFailure):
    """The iteration on the planner's problem fails, as `cause` says."""

    cause: Exception

    def error(self, place: Place) -> SolveError:
        return SolveError(f"no policy under discretion was found: {self.cause}", place)


@dataclass(eq=False)
class ExplosiveDiscretion(RuleFailure):
    modulus: float

    def error(self, place: Place) -> SolveError:
        message = f"the policy that was found under discretion is explosive, with a root of modulus {self.modulus:.6g}"
        return SolveError(message, place)


@dataclass(eq=False)
class NoLogarithm(RuleFailure):
    """These variables have no positive steady state."""

    names: list[str]

    def error(self, place: Place) -> ModelError:
        verb = "have" if len(self.names) > 1 else "has"
        message = f"loglinear needs positive steady states, and {listing(self.names)} {verb} none"
        return ModelError(message, place, subject="loglinear")


class BeyondLimits(RuleFailure):
    """No value of the parameters would help, so a loop over them does not go on."""


@dataclass(eq=False)
class TooManyVariables(BeyondLimits):
    count: int
    limit: int
    purpose: str

    def error(self, place: Place) -> ModelError:
        size = f"with its longer leads and lags the model has {self.count:,} variables"
        return ModelError(f"{size}, and the limit for {self.purpose} is {self.limit:,}", place)


@dataclass(eq=False)
class TooManyCoefficients(BeyondLimits):
    local: LocalModel
    order: int
    count: int
    limit: int

    def error(self, place: Place) -> ModelError:
        local = self.local
        size = f"{local.form.size:,} variables, {len(local.states):,} states and {len(local.shocks):,} shocks"
        excess = f"{self.count:,} coefficients, and the limit is {self.limit:,}"
        return ModelError(f"for {size}, a rule of order {self.order} has {excess}: lower the order", place)


@dataclass(eq=False)
class OrderNotCompiled(BeyondLimits):
    order: int

    def error(self, place: Place) -> ModelError:
        message = f"order {self.order} is asked for where modc cannot see it in advance"
        return ModelError(f"{message}: write stoch_simul(order = {self.order})", place)
