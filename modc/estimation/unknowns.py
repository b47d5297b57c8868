"""The estimated quantities: their priors, their bounds and where the search starts."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from math import inf, isfinite, isnan, nan

import numpy as np

from modc.estimation.failures import BadRow
from modc.estimation.inputs import EstimatedRow, Kind, Quantity
from modc.estimation.priors import Prior, prior_of
from modc.numerics.arrays import Array

#: The probability in each tail of a prior that is left out, unless prior_trunc says otherwise. It is Dynare's.
DEFAULT_TRUNCATION = 1e-10

_NATURAL_BOUNDS = {Kind.PARAMETER: (-inf, inf), Kind.STDERR: (0.0, inf), Kind.CORRELATION: (-1.0, 1.0)}


@dataclass(frozen=True, eq=False)
class Unknowns:
    rows: Sequence[EstimatedRow]
    #: Empty for maximum likelihood.
    priors: Sequence[Prior]
    initial: Array
    lower: Array
    upper: Array
    #: The same without the bounds of estimated_params. As in Dynare, those hold only in the search for the mode.
    support: tuple[Array, Array]

    @property
    def quantities(self) -> list[Quantity]:
        return [row.quantity for row in self.rows]

    @property
    def names(self) -> list[str]:
        return [row.quantity.name for row in self.rows]

    def by_name(self, values: Array) -> dict[str, float]:
        return dict(zip(self.names, values.tolist(), strict=True))


def unknowns_of(
    rows: Sequence[EstimatedRow],
    calibration: Mapping[str, float],
    use_calibration: bool = False,
    saved: Mapping[str, float] | None = None,
    truncation: float = DEFAULT_TRUNCATION,
) -> Unknowns:
    """`calibration` and the `saved` values of a mode file are by name. Raises BadRow."""
    lacking = [row for row in rows if not row.shape]
    if lacking and len(lacking) < len(rows):
        raise BadRow(lacking[0], "it has no prior, and others have: give each a prior, or none for maximum likelihood")
    priors = [prior_of(row) for row in rows if row.shape]
    columns = []
    for position, row in enumerate(rows):
        prior = priors[position] if priors else None
        lower, upper = _bounds(row, prior)
        initial = (saved or {}).get(row.quantity.name, row.initial)
        if isnan(initial):
            calibrated = calibration.get(row.quantity.name, nan)
            initial = calibrated if not prior or (use_calibration and lower < calibrated < upper) else prior.mean
        if not isfinite(initial):
            raise BadRow(row, "it has no value to start from: give one after its name, or calibrate it")
        if not lower <= initial <= upper:
            raise BadRow(
                row, f"it starts at {initial:g}, outside the range from {lower:g} to {upper:g} that it can have"
            )
        least, most = _bounds(replace(row, lower=nan, upper=nan), prior)
        if prior:
            # A start far out in a tail is the user's choice, and the truncation gives way to it.
            low, high = prior.tails(truncation)
            least = low if least < low <= initial else least
            most = high if initial <= high < most else most
        columns.append((initial, max(lower, least), min(upper, most), least, most))
    initials, lowers, uppers, *support = np.array(columns, dtype=float).reshape(-1, 5).T.copy()
    return Unknowns(rows, priors, initials, lowers, uppers, (support[0], support[1]))


def _bounds(row: EstimatedRow, prior: Prior | None) -> tuple[float, float]:
    limits = [_NATURAL_BOUNDS[row.quantity.kind], (row.lower, row.upper)]
    if prior:
        limits.append((prior.lower, prior.upper))
    lower, upper = np.nanmax([low for low, _ in limits]), np.nanmin([high for _, high in limits])
    if not lower < upper:
        raise BadRow(row, f"its bounds leave it no room: it has to be above {lower:g} and below {upper:g}")
    return float(lower), float(upper)
