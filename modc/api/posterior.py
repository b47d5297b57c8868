"""An estimation's posterior as a function."""

from __future__ import annotations

from contextlib import suppress
from math import inf
from typing import TYPE_CHECKING, Any

import numpy as np

from modc.core.errors import ModelError, listing
from modc.core.failures import Failure
from modc.numerics.arrays import Array

if TYPE_CHECKING:
    from modc.estimation import posterior


class Posterior:
    """From `Model.posterior`. Calling it gives the log posterior, or the log likelihood if the file has no priors.

    A point is a sequence in the order of `names`, or a dict or Series by name, whose gaps `initial` fills. The value is
    minus infinity outside `bounds` and where the model has no solution. Threads may share it.
    """

    def __init__(self, function: posterior.Posterior) -> None:
        self._function, unknowns = function, function.unknowns
        self.names: tuple[str, ...] = tuple(unknowns.names)
        self.initial: Array = unknowns.initial.copy()
        #: A row for each name, with its lower and its upper bound.
        self.bounds: Array = np.column_stack([unknowns.lower, unknowns.upper])

    def __call__(self, point: Any) -> float:
        return self._function(self._checked(point))

    def gradient(self, point: Any) -> Array:
        """Of the log posterior. It is NaN where that is minus infinity."""
        return self._function.gradient(self._checked(point))

    def log_likelihood(self, point: Any) -> float:
        """It heeds no bounds."""
        checked = self._checked(point)
        with suppress(Failure, np.linalg.LinAlgError):
            return self._function.strict_height(checked).log_likelihood
        return -inf

    def _checked(self, point: Any) -> Array:
        if hasattr(point, "items"):
            given = dict(point.items())
            if strangers := [repr(name) for name in given if name not in self.names]:
                raise ModelError(
                    f"the posterior has no {listing(strangers)}: its names are {listing(list(self.names), 40)}"
                )
            point = list((self._function.unknowns.by_name(self._function.unknowns.initial) | given).values())
        try:
            values = np.array(point, dtype=float)
        except (TypeError, ValueError):
            raise ModelError("a point of the posterior has to consist of numbers") from None
        if values.shape != (len(self.names),):
            raise ModelError(
                f"a point of the posterior has {len(self.names)} numbers, and this has the shape {values.shape}"
            )
        return values

    def __repr__(self) -> str:
        return f"<modc.Posterior of {listing(list(self.names))}>"
