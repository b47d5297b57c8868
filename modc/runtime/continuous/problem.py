"""How a compiled module describes a model in continuous time."""

from modc.solvers.continuous.problem import (
    CanonicalSystem,
    ChoiceProblem,
    CompiledContinuous,
    Condition,
    ContinuousModel,
    ControlProblem,
    PointFunctions,
)

__all__ = [
    "CanonicalSystem",
    "ChoiceProblem",
    "CompiledContinuous",
    "Condition",
    "ContinuousModel",
    "ControlProblem",
    "PointFunctions",
]
