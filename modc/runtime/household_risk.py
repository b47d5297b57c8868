"""How a compiled module describes households that live on a grid."""

from modc.core.household_risk import (
    Formula,
    PointCase,
    PointEquation,
    PointLimits,
    Process,
    RiskFunctions,
    Utility,
    power,
    root,
)

__all__ = [
    "Formula",
    "PointCase",
    "PointEquation",
    "PointLimits",
    "Process",
    "RiskFunctions",
    "Utility",
    "power",
    "root",
]
