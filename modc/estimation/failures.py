"""How an estimation fails, beyond a model without a steady state or a rule."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from modc.core.errors import ModcError, ModelError, Place, SolveError, listing
from modc.core.failures import Failure
from modc.estimation.inputs import EstimatedRow, Restriction


@dataclass(eq=False)
class BadRow(Exception):
    """A line of estimated_params asks for the impossible."""

    row: EstimatedRow
    reason: str


class NoLikelihood(Failure):
    """The model has a solution at these parameters, and the data have no density under it."""


class UnitRoot(NoLikelihood):
    def error(self, place: Place) -> ModcError:
        advice = "so the filter has no stationary distribution to start from: add the option diffuse_filter"
        return SolveError(f"the model has a unit root, {advice}", place)


class NoSettledFilter(NoLikelihood):
    def error(self, place: Place) -> ModcError:
        return SolveError("the filter's variances do not settle, as lik_init = 4 needs: choose another start", place)


@dataclass(eq=False)
class NoCovariance(NoLikelihood):
    #: "shocks" or "measurement errors".
    subject: str

    def error(self, place: Place) -> ModcError:
        return ModelError(f"the covariance matrix of the {self.subject} is not positive semi-definite", place)


@dataclass(eq=False)
class UndefinedTerm(NoLikelihood):
    #: The block that gives it.
    block: str

    def error(self, place: Place) -> ModcError:
        advice = "look for a parameter without a value, or a log or power of a negative number"
        return ModelError(f"{self.block} gives something that is not a number: {advice}", place)


class Singular(NoLikelihood):
    def error(self, place: Place) -> ModcError:
        return SolveError("the model leaves some observations no variance, so the data have no density", place)


@dataclass(eq=False)
class SetByFormulas(Failure):
    names: Sequence[str]

    def error(self, place: Place) -> ModcError:
        advice = "take it out of estimated_params, or out of the formulas"
        return ModelError(
            f"the steady state's formulas set {listing(list(self.names))}, which is estimated: {advice}", place
        )


@dataclass(eq=False)
class RestrictionBroken(NoLikelihood):
    restriction: Restriction
    period: int
    value: float

    def error(self, place: Place) -> ModcError:
        rule = self.restriction
        if rule.is_response:
            subject = f"the response of {rule.first} to {rule.second} in period {self.period}"
        else:
            subject = f"the moment of {rule.first} and {rule.second} at lag {self.period}"
        return SolveError(f"{subject} is {self.value:.6g}, and has to be from {rule.lower:g} to {rule.upper:g}", place)


@dataclass(eq=False)
class PriorWithoutSolutions(Failure):
    solved: int
    drawn: int

    def error(self, place: Place) -> ModcError:
        fact = f"the model has a solution at only {self.solved:,} of {self.drawn:,} draws from the priors"
        advice = "give it more particles, narrow the priors, or use posterior_sampling_method = 'nuts'"
        return SolveError(f"{fact}, which is too few for hssmc to start from: {advice}", place)
