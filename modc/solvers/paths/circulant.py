"""A preconditioner that keeps a large model sparse: the Jacobian at the steady state, with time bent into a circle.

If the period after the last is the first with its sign changed, a Fourier transform in time leaves one sparse system
A / z + B + C z for each z with z^T = -1. A unit root, z = 1, is not among them. The two ends of the path are wrong,
which GMRES mends in a few steps unless the model carries much from one variable to the next, as cohorts do. See
Chan and Ng, "Conjugate gradient methods for Toeplitz systems".
"""

from __future__ import annotations

import numpy as np

from modc.core.linearisation import FirstOrderForm
from modc.numerics.arrays import Array
from modc.numerics.sparse_lu import OrderedLU
from modc.numerics.sparsity import Sparsity


class CirculantPreconditioner:
    def __init__(self, form: FirstOrderForm, periods: int) -> None:
        """Raises LinAlgError if one of the systems is singular."""
        self.size, self.periods = form.size, periods
        # A real path needs only half of the frequencies. An even length pairs them all.
        self.half = half = -(-periods // 2)
        self._twist = np.exp(-0.5j * np.pi * np.arange(half) / half)[:, None]
        self._row_sizes = np.bincount(form.rows, np.abs(form.values), form.size)
        if not (self._row_sizes.all() and np.isfinite(self._row_sizes).all()):
            raise np.linalg.LinAlgError
        values = form.values / self._row_sizes[form.rows]
        factors = OrderedLU(Sparsity(form.rows, form.columns, form.size))
        self._solves = []
        for angle in np.pi * (2 * np.arange(half) + 0.5) / half:
            powers = np.exp(1j * angle * np.array([0, 1, -1]))
            if (solve := factors.factor(values * powers[form.shifts])) is None:
                raise np.linalg.LinAlgError
            self._solves.append(solve)

    def solve(self, right_side: Array) -> Array:
        """`right_side` has the equations period after period, and so has the answer.

        At these frequencies z^(T/2) = i, so the second half of the path is carried as an imaginary part.
        """
        given, half = right_side.reshape(self.periods, -1), self.half
        width = given.shape[1]
        waves = np.zeros((half, self.size), dtype=complex)
        np.divide(given[:half], self._row_sizes[:width], out=waves.real[:, :width])
        np.divide(given[half:], -self._row_sizes[:width], out=waves.imag[: self.periods - half, :width])
        waves *= self._twist
        waves = np.fft.fft(waves, axis=0)
        for wave, solve in zip(waves, self._solves, strict=True):
            wave[:] = solve(wave)
        waves = np.fft.ifft(waves, axis=0)
        waves *= self._twist.conj()
        return np.concatenate([waves.real[:, :width], -waves.imag[: self.periods - half, :width]]).ravel()
