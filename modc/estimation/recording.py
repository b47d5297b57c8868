"""Functions with derivatives, from generated code that has none by the parameters.

The code is run once on numbers that note down what is done to them. The list of operations is then replayed in
microseconds, and read backwards for exact derivatives. A branch holds for as long as its comparison does, and is
recorded again otherwise. Code that cannot be recorded, such as a call of MATLAB, is differenced.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from modc.estimation.compiled import arithmetic
from modc.numerics.arrays import Array
from modc.numerics.tolerances import DIFFERENCE_STEP, NEGLIGIBLE_SIZE

#: From the derivatives of some number by a function's outputs, to those by its inputs.
Pullback = Callable[[Array], Array]
#: Gives the outputs, and the way back from them.
Differentiable = Callable[[Array], tuple[Array, Pullback]]

# So many combinations of branches are kept.
_MOST_RECORDINGS = 16


def differentiable(function: Callable[[Array], Array], point: Array) -> Differentiable:
    """`function` takes a vector to a vector, with arithmetic that works on arrays of objects too."""
    try:
        return _Recorded(function, point)
    except (TypeError, AttributeError, ArithmeticError):
        return differenced(function, np.flatnonzero(np.isfinite(point)))


def differenced(function: Callable[[Array], Array], moving: Array) -> Differentiable:
    """With central differences by the `moving` inputs."""
    return lambda point: (function(point), lambda weights: differences(function, point, moving, weights))


def differences(function: Callable[[Array], Array], point: Array, moving: Array, weights: Array) -> Array:
    """The derivatives of the outputs' weighted sum."""
    by_inputs, counts = np.zeros(len(point)), weights != 0
    for position in moving:
        move = np.zeros(len(point))
        move[position] = step = DIFFERENCE_STEP * max(abs(point[position]), NEGLIGIBLE_SIZE)
        change = function(point + move) - function(point - move)
        by_inputs[position] = weights[counts] @ change[counts] / (2 * step)
    return by_inputs


class _Recording(NamedTuple):
    program: Array
    #: The inputs come first. Constants and the outcomes of comparisons keep their values.
    slots: Array
    outputs: Array


class _Recorded:
    def __init__(self, function: Callable[[Array], Array], point: Array) -> None:
        self._function = function
        self._recordings: tuple[_Recording, ...] = (_record(function, point),)

    def __call__(self, point: Array) -> tuple[Array, Pullback]:
        recording, slots = self._replayed(point)

        def pullback(weights: Array) -> Array:
            by_slots = np.bincount(recording.outputs, weights, len(slots))
            arithmetic.pull_back(recording.program, slots, by_slots)
            return by_slots[: len(point)]

        return slots[recording.outputs], pullback

    def _replayed(self, point: Array) -> tuple[_Recording, Array]:
        for recording in self._recordings:
            slots = recording.slots.copy()
            slots[: len(point)] = point
            if arithmetic.replay(recording.program, slots):
                return recording, slots
        recording = _record(self._function, point)
        # Whichever recording holds gives the same result, so threads that race here lose only time.
        self._recordings = (*self._recordings[: _MOST_RECORDINGS - 1], recording)
        return recording, recording.slots


def _record(function: Callable[[Array], Array], point: Array) -> _Recording:
    log = _Log(point.tolist())
    inputs = np.empty(len(point), dtype=object)
    inputs[:] = [_Number(log, slot) for slot in range(len(point))]
    outputs = np.array([log.slot_of(output) for output in function(inputs)], dtype=np.int64)
    program = [(operation, target, left, right) for (operation, left, right), target in log.results.items()]
    return _Recording(np.array(program, dtype=np.int64).reshape(-1, 4), np.array(log.values), outputs)


class _Log:
    def __init__(self, values: list[float]) -> None:
        self.values = values
        #: The slot of each operation's result, so that what is computed twice is noted once.
        self.results: dict[tuple[int, int, int], int] = {}
        self._constants: dict[float, int] = {}

    def slot_of(self, number: Any) -> int:
        if isinstance(number, _Number):
            return number.slot
        if float(number) not in self._constants:
            self.values.append(float(number))
            return self._constants.setdefault(self.values[-1], len(self.values) - 1)
        return self._constants[float(number)]

    def noted(self, operation: int, left: Any, right: Any) -> Any:
        if not (isinstance(left, _OPERANDS) and isinstance(right, _OPERANDS)):
            return NotImplemented
        key = operation, self.slot_of(left), self.slot_of(right)
        if key not in self.results:
            self.results[key] = len(self.values)
            self.values.append(arithmetic.result_of(operation, self.values[key[1]], self.values[key[2]]))
        slot = self.results[key]
        return bool(self.values[slot]) if operation >= arithmetic.LESS else _Number(self, slot)


def _binary(operation: int) -> tuple[Any, Any]:
    """The method for a number on the left of the operator, and that for one on the right."""
    return (
        lambda number, other: number.log_book.noted(operation, number, other),
        lambda number, other: number.log_book.noted(operation, other, number),
    )


def _unary(operation: int) -> Any:
    return lambda number: number.log_book.noted(operation, number, 0.0)


class _Number:
    """NumPy applies a function such as `np.exp` to an object by calling its method of that name."""

    __slots__ = ("log_book", "slot")

    def __init__(self, log_book: _Log, slot: int) -> None:
        self.log_book, self.slot = log_book, slot

    __add__, __radd__ = _binary(arithmetic.ADD)
    __sub__, __rsub__ = _binary(arithmetic.SUBTRACT)
    __mul__, __rmul__ = _binary(arithmetic.MULTIPLY)
    __truediv__, __rtruediv__ = _binary(arithmetic.DIVIDE)
    __pow__, __rpow__ = _binary(arithmetic.POWER)
    __lt__, __gt__ = _binary(arithmetic.LESS)
    __le__, __ge__ = _binary(arithmetic.AT_MOST)
    __eq__ = _binary(arithmetic.EQUAL)[0]
    exp, log = _unary(arithmetic.EXP), _unary(arithmetic.LOG)
    sin, cos, arctan = _unary(arithmetic.SIN), _unary(arithmetic.COS), _unary(arithmetic.ARCTAN)
    erf, erfc = _unary(arithmetic.ERF), _unary(arithmetic.ERFC)

    def __bool__(self) -> bool:
        return self != 0

    def __neg__(self) -> Any:
        return self * -1.0

    def __abs__(self) -> Any:
        return -self if self < 0 else self

    def sqrt(self) -> Any:
        return self**0.5

    def log10(self) -> Any:
        return self.log() / math.log(10)

    def tan(self) -> Any:
        return self.sin() / self.cos()


_OPERANDS = (_Number, Real, np.bool_)
