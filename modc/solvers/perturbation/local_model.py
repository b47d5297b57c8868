"""The model near its steady state, with one lag, one lead, and shocks of the current period alone.

    E f(y(-1), y, y(+1), u) = 0

`core/linearisation.py` adds the variables that bring it to that form.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from modc.core.compiled_model import Perturbation
from modc.core.evaluator import Evaluator
from modc.core.linearisation import SHOCK, FirstOrderForm, Linearisation, Link
from modc.numerics.arrays import Array


@dataclass(frozen=True, eq=False)
class LocalModel:
    perturbation: Perturbation
    layout: Linearisation
    level: Array
    form: FirstOrderForm
    #: The derivatives by the shocks.
    impact: Array

    @property
    def evaluator(self) -> Evaluator:
        return self.layout.evaluator

    @property
    def shocks(self) -> list[int]:
        return self.layout.shocks

    @property
    def carried(self) -> list[tuple[int, int]]:
        return self.layout.carried

    @property
    def equation_of(self) -> Array:
        return self.layout.equation_of

    @property
    def states(self) -> Array:
        return self.form.dated(-1)

    @property
    def steady_state(self) -> Array:
        return self.level[self.layout.symbols]

    @property
    def own_level(self) -> Array:
        """The level without the variables that stand for nonlinear terms with a long lead."""
        size = self.evaluator.size
        return np.delete(self.level, np.arange(size - len(self.perturbation.expectations), size))

    @property
    def shock_names(self) -> list[str]:
        return [self.evaluator.names[symbol] for symbol in self.shocks]

    def name(self, variable: int, date: int = 0) -> str:
        symbol, shift = self.carried[variable]
        return self.evaluator.dated_name(symbol, shift + date)

    def with_equations(self, equation_of: Array) -> LocalModel:
        """The same first-order form, with the curvature of other generated rows."""
        return replace(self, layout=replace(self.layout, equation_of=equation_of))

    def inputs(self, lagged: Array, current: Array, leading: Array, shocks: Array) -> Array:
        """The inputs' distances from the steady state, from those of the states, the variables, the jumpers and u."""
        dates, columns = self.layout.input_dates, self.layout.input_columns
        inputs = np.zeros((len(dates), current.shape[1]))
        inputs[dates == -1] = lagged[np.searchsorted(self.states, columns[dates == -1])]
        inputs[dates == 0] = current[columns[dates == 0]]
        inputs[dates == 1] = leading[np.searchsorted(self.form.dated(1), columns[dates == 1])]
        inputs[dates == SHOCK] = shocks[columns[dates == SHOCK]]
        return inputs


def with_welfare(local: LocalModel, discount: float) -> LocalModel:
    """With a last variable W = objective + discount W(+1)."""
    welfare = local.form.size
    own_equation = np.full_like(local.equation_of, -1)
    own_equation[local.perturbation.objective] = welfare
    links = [Link(welfare, welfare, 0, -1.0), Link(welfare, welfare, 1, discount)]
    layout = replace(local.layout, carried=[*local.carried, (0, 0)], equation_of=own_equation, links=links)
    added, impact = layout.at(local.level)
    impact[:welfare] = local.impact
    form = FirstOrderForm(added.size, *map(np.append, local.form[1:], added[1:]))
    wider = replace(local, layout=layout, form=form, impact=impact)
    return wider.with_equations(np.maximum(local.equation_of, own_equation))
