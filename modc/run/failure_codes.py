"""What Dynare's `info` holds after each kind of failure."""

from __future__ import annotations

from typing import NamedTuple

from modc.core.failures import Failure, SteadyStateFailure
from modc.run.steady.start import FileFails
from modc.solvers.perturbation import failures
from modc.solvers.perturbation.stability import Verdict
from modc.solvers.steady.failures import FormulasMiss, UnknownInput


class Info(NamedTuple):
    code: float
    #: What the model has, in words.
    kind: str


VERDICTS = {
    Verdict.UNIQUE: Info(0.0, "one stable path"),
    Verdict.EXPLOSIVE: Info(3.0, "no stable path"),
    Verdict.INDETERMINATE: Info(4.0, "many stable paths"),
    Verdict.RANK_FAILURE: Info(5.0, "no unique stable path"),
}


def info_of(failure: Failure) -> Info | None:
    """None for a fault of the file, which no other value of the parameters would mend."""
    match failure:
        case failures.BeyondLimits() | UnknownInput():
            return None
        case failures.NoUniqueSolution():
            return VERDICTS[failure.decomposition.verdict]
        case failures.SingularModel() | failures.InexactRule():
            return Info(6.0, "no solution")
        case failures.NoDerivative():
            return Info(10.0 if failure.order == 1 else 11.0, "no finite derivatives")
        case FormulasMiss() | FileFails():
            return Info(19.0, "no steady state")
        case SteadyStateFailure():
            return Info(20.0, "no steady state")
        case failures.NoLogarithm():
            return Info(26.0, "no positive steady state")
        case failures.NoDiscretion():
            return Info(61.0, "no policy under discretion")
        case failures.ExplosiveDiscretion():
            return Info(62.0, "no stable policy under discretion")
    return Info(1.0, "no solution")
