"""Says why a solve failed, in the model's own equations, variables and periods."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from modc.core.errors import SolveError, listing
from modc.core.evaluator import Evaluator
from modc.numerics.arrays import Array
from modc.numerics.complementarity import as_equations
from modc.numerics.linear import Matrix
from modc.numerics.newton import NoConvergence, System, finite_jacobian
from modc.solvers.paths.stacked_system import PathProblem, Stack
from modc.solvers.steady.static_system import StaticProblem

#: The row of the model and the period (None in a steady state) for a position in a system.
Locate = Callable[[int], tuple[int, int | None]]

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


def steady_failure(problem: StaticProblem, level: Array, failure: NoConvergence, headline: str) -> SolveError:
    evaluator = problem.evaluator
    return _failure(
        evaluator,
        problem.system(level),
        failure,
        headline,
        lambda position: (int(problem.rows[position]), None),
        lambda point: (evaluator.inputs_at(problem.level_at(level, point)), problem.level_at(level, point)),
        problem.unknowns,
    )


def path_failure(problem: PathProblem, failure: NoConvergence, first_period: int) -> SolveError:
    stack, table, level = problem.stack, problem.table, problem.level

    def locate(position: int) -> tuple[int, int]:
        row, period = stack.row_and_period(position)
        return row, period + first_period - 1

    return _failure(
        stack.evaluator,
        problem.system,
        failure,
        "no perfect-foresight path was found",
        locate,
        lambda point: (stack.inputs(stack.table_at(table, point), level), level),
        _stacked_symbols(stack),
        first_period,
    )


def _stacked_symbols(stack: Stack) -> Array:
    symbols = np.append(np.tile(np.arange(stack.evaluator.size), stack.periods), stack.closed)
    symbols[stack.swapped] = stack.swaps.instruments
    return symbols


def _failure(
    evaluator: Evaluator,
    system: System,
    failure: NoConvergence,
    headline: str,
    locate: Locate,
    inputs_at: Callable[[Array], tuple[Array, Array]],
    symbols: Array,
    first_period: int = 1,
) -> SolveError:
    def where(position: int) -> str:
        row, period = locate(position)
        return evaluator.describe(row) + ("" if period is None else f" in period {period}")

    lines = [f"{headline}: {failure.reason}"]
    misfit = np.abs(failure.residual)
    culprit = int(np.argmax(np.where(np.isfinite(misfit), misfit, np.inf)))
    if failure.outside is not None:
        undefined = np.flatnonzero(~np.isfinite(system.residual(failure.outside)))
        for position in undefined[:1]:
            row, period = locate(position)
            z, level = inputs_at(failure.outside)
            column = z[:, [0 if period is None else period - first_period]]
            lines.append(
                f"A NaN first arose in {where(position)}, {undefined_operation(evaluator, row, column, level)}."
            )
    if np.isfinite(misfit).all():
        lines.append("The largest residuals:")
        worst: dict[int, int] = {}
        for position in np.argsort(-misfit, kind="stable")[:2000]:
            if len(worst) < 5 and misfit[position] > 1e-6 * misfit[culprit]:
                worst.setdefault(locate(position)[0], position)
        for row, position in worst.items():
            text = evaluator.equations.rows[row].text
            lines.append(
                f"  {failure.residual[position]:10.3g}  {where(position)}: {text[:70]}{'...' * (len(text) > 70)}"
            )
        if system.jacobian(failure.point).sparsity.size <= 50_000:
            jacobian = finite_jacobian(system, failure.point)
            if jacobian.is_singular():
                lines.append(
                    f"There, {dependence(evaluator, jacobian, lambda position: locate(position)[0], symbols)}."
                )
    return SolveError("\n".join(lines), evaluator.model.place(evaluator.equations.rows[locate(culprit)[0]].at))


def undefined_operation(evaluator: Evaluator, row: int, z: Array, level: Array) -> str:
    """What goes wrong in one equation. NaN passes through the other equations without a signal, so this one speaks."""
    own = evaluator.rows == row
    dates = set(zip(evaluator.symbols[own].tolist(), evaluator.shifts[own].tolist(), strict=True))
    values = []
    for position, (symbol, shift) in enumerate(zip(evaluator.input_symbols, evaluator.input_shifts, strict=True)):
        if (symbol, shift) in dates:
            values.append(f"{evaluator.names[symbol]}{f'({shift:+})' if shift else ''} = {z[position, 0]:.4g}")
        elif symbol < evaluator.size:
            z[position] = np.nan
    what = "an undefined value"
    try:
        with np.errstate(all="raise", under="ignore"):
            evaluator.residuals(z, level)
    except FloatingPointError as fault:
        signal = str(fault)
        what = next((text for kind, name, text in _UNDEFINED if signal.startswith(kind) and name in signal), what)
    return f"which holds {what}" + (f" at {listing(list(dict.fromkeys(values)))}" if values else "")


def static_dependence(problem: StaticProblem, level: Array) -> str:
    """What is redundant and undetermined at this steady state; empty if its Jacobian has full rank."""
    jacobian = finite_jacobian(as_equations(problem.system(level), problem.pairs), level[problem.unknowns])
    if not jacobian.is_singular():
        return ""
    return dependence(problem.evaluator, jacobian, lambda position: int(problem.rows[position]), problem.unknowns)


def path_dependence(problem: PathProblem, point: Array) -> str:
    """The same for a path."""
    stack, jacobian = problem.stack, finite_jacobian(as_equations(problem.system, problem.pairs), point)
    if not jacobian.is_singular():
        return ""
    return dependence(stack.evaluator, jacobian, lambda row: stack.row_and_period(row)[0], _stacked_symbols(stack))


def dependence(evaluator: Evaluator, jacobian: Matrix, row_of: Callable[[int], int], symbols: Array) -> str:
    rows, columns = (np.flatnonzero(weights > 1e-4 * weights.max()) for weights in jacobian.null_directions())
    equations = [evaluator.describe(row) for row in sorted({row_of(int(position)) for position in rows})]
    variables = [evaluator.names[symbol] for symbol in np.unique(symbols[columns])]
    redundant = f"{listing(equations)} {'are redundant together' if len(equations) > 1 else 'determines nothing'}"
    return f"{redundant}, which leaves {listing(variables)} undetermined"
