"""steady_state_model as a function from one level to another."""

from __future__ import annotations

from collections.abc import Container
from typing import Any, NamedTuple

import numpy as np

from modc.core.compiled_model import Formulas
from modc.core.evaluator import Evaluator
from modc.numerics.arrays import Array
from modc.solvers.steady.failures import UndefinedFormula, UnknownInput


class ClosedForm(NamedTuple):
    level: Array
    #: The names that the formulas read, and those that they set.
    read: set[str]
    assigned: list[str]
    #: What kept a variable, or a parameter of the equations, from getting a number.
    faults: list[UndefinedFormula | UnknownInput]


@np.errstate(all="ignore")
def closed_form(evaluator: Evaluator, formulas: Formulas, level: Array, pinned: Container[str] = ()) -> ClosedForm:
    """Runs the formulas on `level`, in which NaN stands for no value. They leave the `pinned` parameters as they are."""
    sheet = _Sheet(evaluator, formulas, level, pinned)
    formulas.function(sheet, sheet)
    return ClosedForm(sheet.level, sheet.read, sheet.assigned, sheet.faults)


class _Sheet:
    """The values by name, with the temporaries. It notes where a NaN comes from."""

    def __init__(self, evaluator: Evaluator, formulas: Formulas, level: Array, pinned: Container[str]) -> None:
        self.level = level.copy()
        self.read: set[str] = set()
        self.assigned: list[str] = []
        self.faults: list[UndefinedFormula | UnknownInput] = []
        self._evaluator = evaluator
        self._lines = iter(formulas.lines)
        self._pinned = pinned
        self._temporaries: dict[str, Any] = {}
        #: For each name that was assigned NaN, the first fault behind it.
        self._causes: dict[str, UndefinedFormula | UnknownInput] = {}
        #: The names without a number that the formula at hand has read.
        self._undefined: list[str] = []

    def __getitem__(self, name: str) -> Any:
        position = self._evaluator.index.get(name)
        value = self._temporaries[name] if position is None else self.level[position]
        self.read.add(name)
        if value != value:
            self._undefined.append(name)
        return value

    def __setitem__(self, name: str, value: Any) -> None:
        at, undefined, self._undefined = next(self._lines), self._undefined, []
        if name in self._pinned:
            return
        model, position = self._evaluator.model, self._evaluator.index.get(name)
        if undefined or value != value:
            if undefined:
                fault = self._causes.get(undefined[0]) or UnknownInput(model, undefined[0], at)
            else:
                fault = UndefinedFormula(model, name, at)
            self._causes[name], value = fault, np.nan
            # A temporary may go unused, so its fault counts only once it reaches the model.
            if name in model.needed or (position is not None and position < self._evaluator.size):
                self.faults.append(fault)
        if position is None:
            self._temporaries[name] = np.float64(value)
        else:
            self.level[position] = value
            self.assigned.append(name)
