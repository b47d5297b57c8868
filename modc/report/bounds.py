"""For display: an interior-point solver stops just short of a bound, and a table should show the bound."""

from __future__ import annotations

import re
from collections.abc import Mapping

import numpy as np

from modc.core.results import Path
from modc.numerics.arrays import Array

_COMPARISON = re.compile(r"(\S+) [<>]=? (\S+)")
# An interior point stops up to this far from a bound that binds. Elsewhere, noise is this share of the largest value.
_BINDING_NOISE, _SLACK_NOISE = 1e-6, 1e-8


def at_their_bounds(path: Path, parameters: Mapping[str, float | None]) -> dict[str, Array]:
    """The variables that meet a bound, with what is only solver noise away from it put on it."""
    shown: dict[str, Array] = {}
    for text, spells in path.binding.items():
        sides = _COMPARISON.fullmatch(text)
        for name, other in (sides.groups(), sides.groups()[::-1]) if sides else ():
            if name in path.series and (bound := _value(other, path, parameters)) is not None:
                values = shown.get(name, path.shown(name))
                binds = np.any([(first <= path.time) & (path.time <= last) for first, last in spells], axis=0)
                # Between spells only the variable's own scale can tell noise from a small value.
                noise = np.where(binds, _BINDING_NOISE, _SLACK_NOISE * np.nanmax(np.abs(values)))
                shown[name] = np.where(np.abs(values - bound) <= noise, bound, values)
    return shown


def _value(word: str, path: Path, parameters: Mapping[str, float | None]) -> Array | float | None:
    if word in path.exogenous or word in parameters:
        return path.exogenous.get(word, parameters.get(word))
    try:
        return float(word)
    except ValueError:
        return None
