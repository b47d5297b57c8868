"""A change of units: F(x) = 0 becomes F(u y)/r = 0, so that what counts as zero suits each unknown and each row."""

from __future__ import annotations

from modc.numerics.arrays import Array
from modc.numerics.linear import Matrix
from modc.numerics.newton import System


def in_units(equations: System, units: Array, row_units: Array) -> System:
    def jacobian(point: Array) -> Matrix:
        plain = equations.jacobian(point * units)
        return Matrix(plain.sparsity, plain.values * units[plain.sparsity.columns] / row_units[plain.sparsity.rows])

    return System(lambda point: equations.residual(point * units) / row_units, jacobian)
