"""Holds the parameters that `--set` has fixed while a steady-state file runs, however the file writes them.

What the file derives from such a parameter has to follow the fixed value too, so it is not enough to correct the
file's result. Some places are sure to be the parameter: the file's variable of that name, its entry in the vector that
the file returns, and in M_.params. These always hold the fixed value. Others may be: a helper's variable or a struct's
field of that name, or that entry of any vector. Such a place counts once the file has tried to put the same number into
a sure one, and the file is then run again.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

import numpy as np

from modc.matlab.environment import Frame, Function
from modc.matlab.values import Value, as_array, simplest


class Pins:
    def __init__(self, fixed: Mapping[str, float], parameters: Sequence[str], function: Function) -> None:
        self._fixed, self._function, self._count = fixed, function, len(parameters)
        self._positions = {name: parameters.index(name) for name in fixed}
        #: The file's variables for the steady state, which is no vector of parameters, and for the parameters.
        self._levels = {*(function.inputs or ())[:2], *function.outputs[:1]}
        self._result = function.outputs[1] if len(function.outputs) >= 3 else None
        #: Pairs of a parameter and a number: those that the file wanted, and those left in a place that may be it.
        self._wanted: set[tuple[str, float]] = set()
        self._left: set[tuple[str, float]] = set()

    def overrule(self, name: str, number: float) -> None:
        """The file has tried to give the parameter this value."""
        if number != self._fixed[name] and not math.isnan(number):
            self._wanted.add((name, number))

    def needs_another_run(self) -> bool:
        missed, self._left = self._left & self._wanted, set()
        return bool(missed)

    def held(self, frame: Frame, name: str, value: Value, is_part: bool) -> Value:
        """The value that a variable gets. With `is_part`, only an element or a field of it was assigned."""
        in_file = frame.function is self._function
        if name in self._fixed and type(value) is float:
            return self._number(name, value, is_sure=in_file)
        if isinstance(value, dict):
            return self._struct(value, is_model=in_file and name == "M_")
        if in_file and name in self._levels:
            return value
        return self._vector(value, is_sure=in_file and name == self._result, may_be_short=is_part)

    def _number(self, name: str, number: float, is_sure: bool) -> float:
        if is_sure:
            self.overrule(name, number)
        elif (name, number) not in self._wanted:
            self._left.add((name, number))
            return number
        return self._fixed[name]

    def _struct(self, struct: dict[str, Value], is_model: bool) -> Value:
        changed = struct.copy()
        for name in self._fixed.keys() & struct.keys():
            if type(struct[name]) is float:
                changed[name] = self._number(name, struct[name], is_sure=False)
        if "params" in struct:
            changed["params"] = self._vector(struct["params"], is_model, may_be_short=False)
        return changed

    def _vector(self, value: Value, is_sure: bool, may_be_short: bool) -> Value:
        is_number = type(value) is float and (is_sure or may_be_short)
        is_vector = isinstance(value, np.ndarray) and value.dtype == float and value.size == max(value.shape)
        if not (is_number or is_vector):
            return value
        vector = as_array(value)
        if not (vector.size == self._count or (may_be_short and vector.size < self._count)):
            return value
        # zeros(n, 1) and the like only make room, and say nothing of what the file wants.
        is_blank = vector.size > 1 and not may_be_short and (vector == vector.flat[0]).all()
        changed = vector.copy()
        for name, position in self._positions.items():
            if position < vector.size and is_sure and is_blank:
                changed.flat[position] = self._fixed[name]
            elif position < vector.size and not is_blank:
                changed.flat[position] = self._number(name, float(vector.flat[position]), is_sure)
        return simplest(changed)
