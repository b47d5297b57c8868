"""Replays a list of arithmetic operations, and runs through it backwards for derivatives.

A row of `program` holds an operation, the slot of its result and those of its two operands. This is the reverse mode
of Griewank and Walther, "Evaluating derivatives".
"""

from __future__ import annotations

import math

import numpy as np

from modc.estimation.compiled import compiled
from modc.numerics.arrays import Array

ADD, SUBTRACT, MULTIPLY, DIVIDE, POWER, EXP, LOG, SIN, COS, ARCTAN, ERF, ERFC, LESS, AT_MOST, EQUAL = range(15)


@compiled
def result_of(operation: int, left: float, right: float) -> float:
    if operation == MULTIPLY:
        return left * right
    if operation == ADD:
        return left + right
    if operation == SUBTRACT:
        return left - right
    if operation == DIVIDE:
        return left / right
    if operation == POWER:
        return left**right
    if operation == EXP:
        return math.exp(left)
    if operation == LOG:
        return math.log(left)
    if operation == SIN:
        return math.sin(left)
    if operation == COS:
        return math.cos(left)
    if operation == ARCTAN:
        return math.atan(left)
    if operation == ERF:
        return math.erf(left)
    if operation == ERFC:
        return math.erfc(left)
    if operation == LESS:
        return 1.0 if left < right else 0.0
    if operation == AT_MOST:
        return 1.0 if left <= right else 0.0
    return 1.0 if left == right else 0.0


@compiled
def slopes_of(operation: int, left: float, right: float, result: float) -> tuple[float, float]:
    """The derivatives of the result by the two operands."""
    if operation == MULTIPLY:
        return right, left
    if operation == ADD:
        return 1.0, 1.0
    if operation == SUBTRACT:
        return 1.0, -1.0
    if operation == DIVIDE:
        return 1 / right, -result / right
    if operation == POWER:
        by_base = right * left ** (right - 1) if right != 0 else 0.0
        return by_base, result * math.log(left) if left != 0 else 0.0
    if operation == EXP:
        return result, 0.0
    if operation == LOG:
        return 1 / left, 0.0
    if operation == SIN:
        return math.cos(left), 0.0
    if operation == COS:
        return -math.sin(left), 0.0
    if operation == ARCTAN:
        return 1 / (1 + left * left), 0.0
    bell = 2 / math.sqrt(np.pi) * math.exp(-left * left)
    return bell if operation == ERF else -bell, 0.0


@compiled
def replay(program: Array, slots: Array) -> bool:
    """Fills the slots. False if a comparison comes out otherwise than its slot says, so that the program does not hold."""
    for row in range(len(program)):
        operation, target = program[row, 0], program[row, 1]
        result = result_of(operation, slots[program[row, 2]], slots[program[row, 3]])
        if operation >= LESS and result != slots[target]:
            return False
        slots[target] = result
    return True


@compiled
def pull_back(program: Array, slots: Array, weights: Array) -> None:
    """`weights` has the derivative of some number by each slot. Those of results are passed on to their operands."""
    for row in range(len(program) - 1, -1, -1):
        target, left, right = program[row, 1], program[row, 2], program[row, 3]
        if weights[target] != 0:
            by_left, by_right = slopes_of(program[row, 0], slots[left], slots[right], slots[target])
            weights[left] += weights[target] * by_left
            weights[right] += weights[target] * by_right
