"""The model near its steady state, with one lag, one lead, and shocks of the current period alone.

    E f(y(-1), y, y(+1), u) = 0

Variables are added to bring it to that form. Each carries a variable of the model, or a shock, at another date.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from modc.core.compiled_model import CompiledModel, Perturbation
from modc.core.evaluator import Evaluator
from modc.core.linearisation import FirstOrderForm
from modc.numerics.arrays import Array

#: Beside the dates -1, 0 and 1: an input that is a current shock, and one that never moves.
SHOCK, FIXED = 2, 3


@dataclass(frozen=True, eq=False)
class LocalModel:
    perturbation: Perturbation
    evaluator: Evaluator
    level: Array
    #: The symbol of each shock.
    shocks: list[int]
    #: The symbol that each variable holds, and how many periods ahead.
    carried: list[tuple[int, int]]
    #: For each input of the generated functions: the variable or the shock that it is, and at which date.
    input_columns: Array
    input_dates: Array
    #: For each generated row, its equation here; -1 if it is none.
    equation_of: Array
    form: FirstOrderForm
    #: The derivatives by the shocks.
    impact: Array

    @property
    def states(self) -> Array:
        return self.form.dated(-1)

    @property
    def steady_state(self) -> Array:
        return self.level[[symbol for symbol, _ in self.carried]]

    def name(self, variable: int, date: int = 0) -> str:
        symbol, shift = self.carried[variable]
        return self.evaluator.names[symbol] + f"({shift + date:+})" * bool(shift + date)

    @property
    def shock_names(self) -> list[str]:
        return [self.evaluator.names[symbol] for symbol in self.shocks]

    def inputs(self, lagged: Array, current: Array, leading: Array, shocks: Array) -> Array:
        """The inputs' distances from the steady state, from those of the states, the variables, the jumpers and u."""
        inputs = np.zeros((len(self.input_dates), current.shape[1]))
        known = {-1: (lagged, self.states), 0: (current, None), 1: (leading, self.form.dated(1)), SHOCK: (shocks, None)}
        for date, (values, listed) in known.items():
            columns = self.input_columns[self.input_dates == date]
            inputs[self.input_dates == date] = values[columns if listed is None else np.searchsorted(listed, columns)]
        return inputs


def local_model(model: CompiledModel, level: Array, held: Mapping[int, int], announced: int = 0) -> LocalModel:
    """`held` gives the variable that stays on its bound in place of a row.

    The values of `varexo_det` in the next `announced` periods become states, which move up by a period at a time.
    """
    perturbation = model.perturbation
    assert perturbation
    evaluator = _evaluator(model, perturbation)
    added = np.arange(len(model.endogenous), evaluator.size)
    level = np.insert(level, [len(model.endogenous)] * len(added), 0.0)
    level[added] = -evaluator.static_residuals(level)[added] if len(added) else 0.0
    exogenous = range(evaluator.size, evaluator.variable_count)
    shocks = [symbol for symbol in exogenous if evaluator.names[symbol] not in perturbation.deterministic]

    carriers = _Carriers(evaluator.size, shocks, announced)
    dated = zip(evaluator.input_symbols.tolist(), evaluator.input_shifts.tolist(), evaluator.input_dated, strict=True)
    places = [carriers.place(symbol, shift) if moves else (0, FIXED) for symbol, shift, moves in dated]
    input_columns, input_dates = np.array(places, dtype=int).reshape(-1, 2).T
    equation_of = np.arange(len(perturbation.equations.rows))
    equation_of[[*range(evaluator.size, len(equation_of)), *held]] = -1
    links = carriers.links + [(row, variable, 0, 1.0) for row, variable in held.items()]
    # An input counts at its date even if no first derivative shows it.
    links += [(0, column, date, 0.0) for column, date in places if abs(date) == 1]

    size, empty = len(carriers.carried), np.zeros(0, dtype=int)
    form, impact = FirstOrderForm(size, empty, empty, empty, np.zeros(0)), np.zeros((size, len(shocks)))
    bare = LocalModel(
        perturbation, evaluator, level, shocks, carriers.carried, input_columns, input_dates, equation_of, form, impact
    )
    return _with_entries(bare, equation_of, links)


def with_welfare(local: LocalModel, discount: float) -> LocalModel:
    """With a last variable W = objective + discount W(+1)."""
    welfare, rows = local.form.size, np.full_like(local.equation_of, -1)
    rows[local.perturbation.objective] = welfare
    wider = replace(
        local,
        carried=[*local.carried, (0, 0)],
        equation_of=np.maximum(local.equation_of, rows),
        form=local.form._replace(size=welfare + 1),
        impact=np.pad(local.impact, ((0, 1), (0, 0))),
    )
    return _with_entries(wider, rows, [(welfare, welfare, 0, -1.0), (welfare, welfare, 1, discount)])


def _evaluator(model: CompiledModel, perturbation: Perturbation) -> Evaluator:
    key = "perturbation"
    if key not in model.prepared:
        wider = replace(model, endogenous=[*model.endogenous, *perturbation.expectations])
        model.prepared[key] = Evaluator(wider, perturbation.equations)
    return model.prepared[key]


def _with_entries(local: LocalModel, equation_of: Array, links: list[tuple[int, int, int, float]]) -> LocalModel:
    """Adds the first derivatives of some generated rows, and entries given as row, column, date and value."""
    evaluator, form = local.evaluator, local.form
    slopes = evaluator.derivatives(evaluator.inputs_at(local.level), local.level)[:, 0]
    inputs = evaluator.derivative_inputs
    derived = [equation_of[evaluator.rows], local.input_columns[inputs], local.input_dates[inputs], slopes]
    entries = np.hstack([[form.rows, form.columns, form.shifts, form.values], derived, np.reshape(links, (-1, 4)).T])
    (rows, columns, dates), values = entries[:3].astype(int), entries[3]
    by_variable, by_shock = (rows >= 0) & (dates < SHOCK), (rows >= 0) & (dates == SHOCK)
    impact = local.impact.copy()
    np.add.at(impact, (rows[by_shock], columns[by_shock]), values[by_shock])
    form = FirstOrderForm(form.size, *(part[by_variable] for part in (rows, columns, dates, values)))
    return replace(local, form=form, impact=impact)


class _Carriers:
    def __init__(self, size: int, shocks: list[int], announced: int) -> None:
        self._size, self._announced = size, announced
        self._shocks = {symbol: position for position, symbol in enumerate(shocks)}
        self.carried = [(symbol, 0) for symbol in range(size)]
        self._variables = {held: variable for variable, held in enumerate(self.carried)}
        #: The entries of the equations that define the carriers.
        self.links: list[tuple[int, int, int, float]] = []

    def place(self, symbol: int, shift: int) -> tuple[int, int]:
        """The column and the date at which a symbol with this shift is found."""
        if symbol >= self._size and symbol not in self._shocks:
            return self._announcement(symbol, shift)
        source = (symbol, 0) if symbol < self._size else (self._shocks[symbol], SHOCK)
        direction = 1 if shift > 0 else -1
        for date in range(0, shift, direction):
            source = self._carrier(symbol, date, source), direction
        return source

    def _announcement(self, symbol: int, shift: int) -> tuple[int, int]:
        source = (0, FIXED)
        for date in range(self._announced, shift, -1) if self._announced else ():
            source = self._carrier(symbol, date, source), -1
        return source

    def _carrier(self, symbol: int, date: int, source: tuple[int, int]) -> int:
        if (symbol, date) not in self._variables:
            self._variables[symbol, date] = variable = len(self.carried)
            self.carried.append((symbol, date))
            self.links += [(variable, variable, 0, 1.0), (variable, *source, -1.0)]
        return self._variables[symbol, date]
