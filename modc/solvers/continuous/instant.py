"""The canonical system at single instants: which of its rows hold, and what the algebraic ones imply.

Given states and costates, the controls u and multipliers m solve Karush, Kuhn and Tucker's conditions for the
Hamiltonian: H_u + m g_u = 0, with g >= 0, m >= 0 and m g = 0.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.complementarity import Pairs, solve_complementary
from modc.numerics.linear import Matrix
from modc.numerics.newton import newton
from modc.numerics.sparsity import Sparsity
from modc.numerics.systems import Root, System, in_units
from modc.solvers.continuous.problem import CanonicalSystem, Instants, evaluate_at
from modc.solvers.continuous.scales import BALANCING_ROUNDS, ZERO_AT_REST

# In a balanced matrix, an eigenvalue below this is not positive.
_FLAT = 1e-12


def state_constraints(system: CanonicalSystem) -> Array:
    """The inequalities that no control enters. Where one binds, costates jump, which the equations cannot do."""
    row, column = system.functions.first_index
    return np.setdiff1d(system.inequalities, row[column >= system.differential])


def multiplier_pairs(system: CanonicalSystem, rows: Array, unknowns: Array) -> Pairs:
    """Tie each inequality to its multiplier, given the number of each row and unknown at each instant."""
    paired = system.inequalities
    upper = np.tile(np.where(np.isin(paired, state_constraints(system)), 0.0, np.inf), len(rows))
    return Pairs(rows[:, paired].ravel(), unknowns[:, paired].ravel(), np.zeros(len(upper)), upper)


def canonical_values(system: CanonicalSystem, unknowns: Array, instants: Instants) -> Array:
    values = evaluate_at(system.functions.values, unknowns, instants)
    # An infinite limit is one that is never reached.
    values[system.inequalities] = np.where(np.isposinf(values[system.inequalities]), 1.0, values[system.inequalities])
    return values


class Units(NamedTuple):
    """For each unknown and each row of one instant. A shadow price of 1e-20 is no rounding error in some models."""

    unknowns: Array
    rows: Array


@np.errstate(all="ignore")
def natural_units(system: CanonicalSystem, unknowns: Array, instant: Instants) -> Units:
    """Units for the shadow prices and the slacks, from the curvature of the Hamiltonian. Most models get 1."""
    own, states, first = system.own, len(system.model.states), system.differential
    units, row_units = np.ones(len(unknowns)), np.ones(len(unknowns))
    if system.payoff:
        sizes = np.where(np.abs(unknowns[own, 0]) > ZERO_AT_REST, np.abs(unknowns[own, 0]), 1.0)
        terms = np.abs(system.functions.jacobians(unknowns, instant, len(unknowns))[0][:, own]) @ sizes
        # What a relative change in the controls does to the Hamiltonian.
        stake = terms[own[states:]] @ sizes[states:]
        multipliers = np.arange(len(own) + states, len(unknowns))
        units[states:first] = stake / terms[:states]
        units[multipliers] = stake / terms[multipliers]
        row_units[system.inequalities] = terms[system.inequalities]
    # To whole powers of 100, and towards 1.
    rounded = 100 ** np.trunc(np.nan_to_num(np.log10([units, row_units]), posinf=0, neginf=0) / 2)
    return Units(*rounded)


def solve_paired(equations: System, pairs: Pairs, guess: Array) -> Root:
    return solve_complementary(equations, pairs, guess) if len(pairs.rows) else newton(equations, guess)


def instant_equations(system: CanonicalSystem, guess: Array, instants: Instants, first: int) -> tuple[System, Pairs]:
    """The rows from `first` on, in the unknowns from `first` on, at each instant apart. The rest stay as guessed."""
    count, width = len(instants.time), len(guess) - first
    row, column = system.functions.first_index - first
    kept, offsets = (row >= 0) & (column >= 0), np.arange(count)[:, None] * width
    sparsity = Sparsity((offsets + row[kept]).ravel(), (offsets + column[kept]).ravel(), count * width)

    def table(point: Array) -> Array:
        return np.vstack([guess[:first], point.reshape(count, width).T])

    equations = System(
        lambda point: canonical_values(system, table(point), instants)[first:].T.ravel(),
        lambda point: Matrix(sparsity, evaluate_at(system.functions.first, table(point), instants)[kept].T.ravel()),
    )
    numbers = offsets + np.arange(-first, width)
    return equations, multiplier_pairs(system, numbers, numbers)


def completed(system: CanonicalSystem, guess: Array, instants: Instants, units: Units) -> Array:
    """The guess, with the controls and multipliers that go with its states and costates. It is (rows, instants)."""
    first = system.differential
    if first == len(guess):
        return guess
    equations, pairs = instant_equations(system, guess, instants, first)
    unit, row_unit = (np.tile(each[first:], len(instants.time)) for each in units)
    root = solve_paired(in_units(equations, unit, row_unit), pairs, guess[first:].T.ravel() / unit)
    return np.vstack([guess[:first], (root.point * unit).reshape(len(instants.time), -1).T])


def active_jacobians(system: CanonicalSystem, unknowns: Array, instants: Instants, alone: bool = False) -> Array:
    """The Jacobian at each instant. The row of an inequality with slack says that its multiplier stays zero.

    With `alone`, the other players of a game do not move.
    """
    functions = system.game if alone and system.game else system.functions
    jacobians = functions.jacobians(unknowns, instants, len(unknowns))
    for row in system.inequalities:
        slack = unknowns[row] <= 0
        jacobians[slack, row], jacobians[slack, :, row] = 0, 0
        jacobians[slack, row, row] = 1
    return jacobians


def maximises(system: CanonicalSystem, unknowns: Array, instants: Instants) -> Array:
    """Legendre and Clebsch's test at each instant: that the controls are at a maximum of the Hamiltonian."""
    first = system.differential
    if not system.payoff:
        return np.ones(len(instants.time), dtype=bool)
    bordered = active_jacobians(system, unknowns, instants, alone=True)[:, first:, first:]
    bordered = np.nan_to_num(bordered, posinf=0, neginf=0)
    for _ in range(BALANCING_ROUNDS):
        largest = np.sqrt(np.abs(bordered).max(axis=1, initial=0))
        largest[largest == 0] = 1
        bordered = bordered / largest[:, :, None] / largest[:, None, :]
    return (np.linalg.eigvalsh(bordered) < _FLAT).sum(axis=1) >= len(system.model.controls)
