"""What a mode file holds: Dynare's names for the estimated quantities, in Dynare's order."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable
from typing import Any

import numpy as np

from modc.estimation.inputs import Kind, Quantity
from modc.estimation.results import Estimation

#: Of the mode files that modc writes. Dynare's have none.
FORMAT = 1


def quantity_named(name: str) -> Quantity:
    """The inverse of Quantity.name."""
    kind, _, rest = name.rpartition(" ")
    return Quantity(Kind(kind or "parameter"), *rest.split(","))


def in_dynare_order(names: Iterable[str], endogenous: Collection[str]) -> list[str]:
    """The deviations of shocks and then of measurement errors, their correlations likewise, and the parameters."""
    kinds = [Kind.STDERR, Kind.CORRELATION, Kind.PARAMETER]

    def rank(name: str) -> tuple[int, bool]:
        quantity = quantity_named(name)
        return kinds.index(quantity.kind), quantity.first in endogenous

    return sorted(names, key=rank)


def dynare_name(name: str) -> str:
    quantity = quantity_named(name)
    return f"corr {quantity.first}, {quantity.second}" if quantity.kind is Kind.CORRELATION else quantity.first


def is_name_of(saved: str, name: str) -> bool:
    """Whether a name in a mode file, of any version of Dynare, is that of the quantity."""
    kind, first, second = quantity_named(name)
    spellings = [first]
    if kind is Kind.STDERR:
        spellings += [f"SE_{first}", f"SE_EOBS_{first}", f"stderr{first}"]
    elif kind is Kind.CORRELATION:
        forms = ("corr{},{}", "CC_{}_{}", "CC_EOBS_{}_{}")
        spellings = [form.format(*pair) for form in forms for pair in ((first, second), (second, first))]
    return re.sub(r"\s", "", saved) in spellings


def mode_variables(estimation: Estimation, endogenous: Collection[str]) -> dict[str, Any]:
    """`hh` is the Hessian of minus the log posterior, and is left out unless it is known for every quantity."""
    mode = estimation.mode or estimation.initial
    given = list(mode["values"])
    names = in_dynare_order(given, endogenous)
    variables: dict[str, Any] = {
        "xparam1": np.array([mode["values"][name] for name in names], float).reshape(-1, 1),
        "parameter_names": np.array([dynare_name(name) for name in names], object).reshape(-1, 1),
        "modc_format": float(FORMAT),
    }
    if mode.get("log_posterior") is not None:
        variables["fval"] = -float(mode["log_posterior"])
    if names and mode.get("covariance") is not None:
        order = [given.index(name) for name in names]
        covariance = np.array(mode["covariance"], float)[np.ix_(order, order)]
        if np.isfinite(covariance).all() and (np.linalg.eigvalsh(covariance) > 0).all():
            hessian = np.linalg.inv(covariance)
            variables["hh"] = (hessian + hessian.T) / 2
    return variables
