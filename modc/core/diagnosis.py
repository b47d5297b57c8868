"""Says what is wrong with a system, in the model's own equations, variables and periods."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from modc.core.errors import SolveError, listing
from modc.core.evaluator import Evaluator
from modc.numerics.arrays import Array
from modc.numerics.linear import Matrix
from modc.numerics.systems import NoConvergence, System, finite_jacobian

# NumPy tells which operation failed only in words, such as "invalid value encountered in log". They pick a phrase
# for the message, and decide nothing.
_UNDEFINED = (
    ("invalid", "log", "the log of a negative number"),
    ("divide", "log", "the log of zero"),
    ("invalid", "power", "a fractional power of a negative number"),
    ("invalid", "sqrt", "the square root of a negative number"),
    ("divide", "power", "a negative power of zero"),
    ("divide", "", "a division by zero"),
    ("invalid", "divide", "a division of zero by zero"),
    ("overflow", "", "a number too large to hold"),
)
# A message lists up to this many equations, from among so many of the largest residuals.
_MOST_LISTED, _MOST_LOOKED_AT = 5, 2000
# A residual is listed if it has this share of the largest, and a row or a variable takes part in a dependence likewise.
_LISTED_SHARE, _DEPENDENT_SHARE = 1e-6, 1e-4
# A larger system is not factored merely to explain its failure.
_MOST_FACTORED = 50_000
_TEXT_WIDTH = 70


@dataclass(frozen=True)
class Dependence:
    """Equations that are redundant together, and the variables that this leaves undetermined."""

    equations: list[str]
    variables: list[str]

    def __str__(self) -> str:
        verb = "are redundant together" if len(self.equations) > 1 else "determines nothing"
        return f"{listing(self.equations)} {verb}, which leaves {listing(self.variables)} undetermined"


@dataclass(frozen=True)
class LocatedSystem:
    """A steady state's or a path's system, with what each of its rows and unknowns is in the model."""

    evaluator: Evaluator
    system: System
    #: From a position to the row of the model and the period, which a steady state does not have.
    locate: Callable[[int], tuple[int, int | None]]
    #: From a point and a period to the generated functions' input z, in one column, and the level.
    inputs_at: Callable[[Array, int | None], tuple[Array, Array]]
    #: The symbol of each unknown.
    symbols: Array

    def dependence(self, jacobian: Matrix) -> Dependence | None:
        """None if the Jacobian has full rank."""
        if not jacobian.is_singular():
            return None
        by_row, by_unknown = jacobian.null_directions()
        positions = np.flatnonzero(by_row > _DEPENDENT_SHARE * by_row.max())
        rows = sorted({self.locate(int(position))[0] for position in positions})
        symbols = np.unique(self.symbols[by_unknown > _DEPENDENT_SHARE * by_unknown.max()])
        return Dependence(list(map(self.evaluator.describe, rows)), [self.evaluator.names[each] for each in symbols])

    @np.errstate(all="ignore")
    def error(self, headline: str, failure: NoConvergence) -> SolveError:
        """It points at the equation with the largest residual."""
        lines = [headline]
        if failure.outside is not None:
            lines += self._first_undefined(failure.outside)
        if np.isfinite(failure.residual).all():
            lines += ["The largest residuals:", *self._largest_residuals(failure.residual)]
            is_small = len(failure.point) <= _MOST_FACTORED
            if is_small and (dependence := self.dependence(finite_jacobian(self.system, failure.point))):
                lines.append(f"There, {dependence}.")
        misfit = np.where(np.isfinite(failure.residual), np.abs(failure.residual), np.inf)
        worst_row, _ = self.locate(int(misfit.argmax()))
        return SolveError("\n".join(lines), self.evaluator.place_of(worst_row))

    def _where(self, position: int) -> str:
        row, period = self.locate(position)
        equation = self.evaluator.describe(row)
        return equation if period is None else f"{equation} in period {period}"

    def _first_undefined(self, point: Array) -> list[str]:
        undefined = np.flatnonzero(~np.isfinite(self.system.residual(point)))
        if not len(undefined):
            return []
        row, period = self.locate(undefined[0])
        operation = _undefined_operation(self.evaluator, row, *self.inputs_at(point, period))
        return [f"A NaN first arose in {self._where(undefined[0])}, {operation}."]

    def _largest_residuals(self, residual: Array) -> list[str]:
        """A line for each equation, in the period in which it misses most."""
        misfit = np.abs(residual)
        least = _LISTED_SHARE * misfit.max()
        worst: dict[int, int] = {}
        for position in np.argsort(-misfit, kind="stable")[:_MOST_LOOKED_AT]:
            if len(worst) < _MOST_LISTED and misfit[position] > least:
                worst.setdefault(self.locate(position)[0], position)
        lines = []
        for row, position in worst.items():
            text = self.evaluator.equations.rows[row].text
            shown = text if len(text) <= _TEXT_WIDTH else f"{text[:_TEXT_WIDTH]}..."
            lines.append(f"  {residual[position]:10.3g}  {self._where(position)}: {shown}")
        return lines


def _undefined_operation(evaluator: Evaluator, row: int, z: Array, level: Array) -> str:
    """What goes wrong in one equation. NaN passes through the other equations without a signal, so this one speaks."""
    own = evaluator.rows == row
    dates = set(zip(evaluator.symbols[own].tolist(), evaluator.shifts[own].tolist(), strict=True))
    values = []
    for position, (symbol, shift) in enumerate(zip(evaluator.input_symbols, evaluator.input_shifts, strict=True)):
        if (symbol, shift) in dates:
            values.append(f"{evaluator.dated_name(symbol, shift)} = {z[position, 0]:.4g}")
        elif symbol < evaluator.size:
            z[position] = np.nan
    what = "an undefined value"
    try:
        with np.errstate(all="raise", under="ignore"):
            evaluator.residuals(z, level)
    except FloatingPointError as fault:
        signal = str(fault)
        what = next((text for kind, name, text in _UNDEFINED if signal.startswith(kind) and name in signal), what)
    return f"which holds {what} at {listing(list(dict.fromkeys(values)))}" if values else f"which holds {what}"
