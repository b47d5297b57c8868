"""Schur decompositions A = basis form inverse, taken in the variables' own units."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.lapack import lapack_routines


class Schur(NamedTuple):
    form: Array
    basis: Array
    inverse: Array
    roots: Array


def complex_schur(matrix: Array, units: Array) -> Schur:
    if not matrix.size:
        return Schur(matrix, matrix, matrix, np.zeros(0))
    scaled = (matrix * units / units[:, None]).astype(complex)
    form, _, roots, basis, _, failed = lapack_routines().zgees(lambda root: 0, scaled, lwork=64 * len(matrix))
    if failed:
        raise np.linalg.LinAlgError
    return Schur(form, basis * units[:, None], basis.conj().T / units, roots)


def real_schur(matrix: Array, units: Array, leads: Callable[[float], bool]) -> Schur:
    """The roots whose modulus `leads` come first."""
    form, _, real, imaginary, basis, _, failed = lapack_routines().dgees(
        lambda real, imaginary: leads(abs(complex(real, imaginary))),
        matrix * units / units[:, None],
        sort_t=1,
        lwork=64 * len(matrix),
    )
    if failed:
        raise np.linalg.LinAlgError
    return Schur(form, basis * units[:, None], basis.T / units, real + 1j * imaginary)
