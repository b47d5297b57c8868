"""Blanchard and Kahn's conditions, by the ordered QZ decomposition.

With the static variables eliminated, the linearised model is D x(+1) = E x in its states and its jumpers. It has one
stable path if as many generalised eigenvalues of (E, D) lie outside the unit circle as there are jumpers, and the
stable subspace reaches every state. See Blanchard and Kahn, "The solution of linear difference models under rational
expectations", and Klein, "Using the generalized Schur form to solve a multivariate linear rational expectations model".
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

import numpy as np

from modc.core.errors import counted
from modc.core.linearisation import FirstOrderForm
from modc.core.results import Check
from modc.numerics.arrays import Array
from modc.numerics.lapack import factor_dense, lapack_routines
from modc.numerics.tolerances import LEAST_UNIT, SINGULAR_GROWTH

#: Dynare's default for qz_criterium: a root is stable if its modulus is below this, so a unit root is.
DEFAULT_THRESHOLD = 1 + 1e-6
#: From this size, a pencil is first turned into one matrix, whose Schur form takes a tenth of the time.
SCHUR_FROM = 200
# That matrix is shifted by this, since models seldom have a root near it. It is used if it grows by less than the second.
_SHIFT, _SAFE_GROWTH = -0.83, 1e5
# Rounding splits a repeated unit root. A root whose distance from the unit circle is within this range may be one.
_SPLIT_UNIT_ROOT = 1e-7, 3e-5
# A root with a modulus above this is infinite, and one with a smaller imaginary share than the second is real.
_INFINITE, _REAL = 1e9, 1e-12
# A root is 0/0, so that the model is singular, if both its parts are below this.
_ZERO_OVER_ZERO = 1e-12
# The stable subspace reaches every state if its basis has no smaller singular value there.
_FULL_RANK = 1e-9
_EQUILIBRATION_ROUNDS = 6


class Verdict(Enum):
    UNIQUE = auto()
    EXPLOSIVE = auto()
    INDETERMINATE = auto()
    RANK_FAILURE = auto()


_VERDICTS = {
    Verdict.UNIQUE: "one stable path",
    Verdict.EXPLOSIVE: "no stable path",
    Verdict.INDETERMINATE: "many stable paths (indeterminacy)",
    Verdict.RANK_FAILURE: "the rank condition fails, so no unique stable path",
}


class _Ordered(NamedTuple):
    #: The roots are alpha/beta. Those below the threshold come first, and so do their columns of the basis.
    alpha: Array
    beta: Array
    basis: Array


@dataclass(frozen=True, eq=False)
class Decomposition:
    """Of the pencil in x = (lagged states, jumpers), with each variable measured in its `units`."""

    states: Array
    jumpers: Array
    units: Array
    #: D and E.
    ahead: Array
    behind: Array
    threshold: float
    alpha: Array
    beta: Array
    basis: Array

    @property
    def unstable(self) -> int:
        return int((np.abs(self.alpha) >= self.threshold * np.abs(self.beta)).sum())

    @cached_property
    def verdict(self) -> Verdict:
        if self.unstable != len(self.jumpers):
            return Verdict.EXPLOSIVE if self.unstable > len(self.jumpers) else Verdict.INDETERMINATE
        count = len(self.states)
        if count and not np.linalg.svd(self.basis[:count, :count], compute_uv=False)[-1] > _FULL_RANK:
            return Verdict.RANK_FAILURE
        return Verdict.UNIQUE

    @property
    def check(self) -> Check:
        """The roots and the verdict, as the user is shown them."""
        if not len(self.alpha):
            return Check(np.zeros(0, dtype=complex), True, "the model is static, so there is one solution")
        finite = np.abs(self.alpha) < _INFINITE * np.abs(self.beta)
        roots = self.alpha[finite] / self.beta[finite]
        roots = np.where(np.abs(roots.imag) < _REAL * np.abs(roots), roots.real, roots)
        # The two of a conjugate pair differ in modulus by rounding error.
        roots = roots[np.lexsort((roots.imag, np.abs(roots).round(10)))]
        outside = f"{counted(self.unstable, 'eigenvalue')} outside the unit circle"
        if not finite.all():
            outside += f" ({(~finite).sum()} infinite)"
        text = f"{outside} for {counted(len(self.jumpers), 'forward-looking variable')}: {_VERDICTS[self.verdict]}"
        return Check(roots, self.verdict is Verdict.UNIQUE, text)

    def policy(self) -> Array:
        """The jumpers as a function of the lagged states, on the one stable path: of shape (jumpers, states)."""
        count = len(self.states)
        scaled = np.linalg.solve(self.basis[:count, :count].T, self.basis[count:, :count].T).T.real
        return scaled * self.units[self.jumpers, None] / self.units[self.states]


def decompose(form: FirstOrderForm, sizes: Array, threshold: float) -> Decomposition:
    """Raises LinAlgError if the linearised model leaves a variable free whatever the eigenvalue.

    `sizes` are those of the first variables, such as their steady states. A tiny one is first taken for a zero with
    rounding error, and for a unit of its own only if that fails.
    """
    states, jumpers = form.dated(-1), form.dated(1)

    def in_units(least: float) -> Decomposition:
        units = np.ones(form.size)
        units[: len(sizes)] = np.where(sizes == 0, 1.0, np.maximum(np.abs(sizes), least))
        balanced, rescaling = _equilibrated(form._replace(values=form.values * units[form.columns]))
        ahead, behind = _pencil(balanced, states, jumpers)
        ordered = _ordered_schur(behind, ahead, threshold) if len(ahead) >= SCHUR_FROM else None
        ordered = ordered or _ordered_qz(behind, ahead, threshold)
        return Decomposition(states, jumpers, units * rescaling, ahead, behind, threshold, *ordered)

    with suppress(np.linalg.LinAlgError):
        found = in_units(1.0)
        if found.verdict is not Verdict.RANK_FAILURE:
            return found
    return in_units(LEAST_UNIT)


def _ordered_schur(behind: Array, ahead: Array, threshold: float) -> _Ordered | None:
    """The matrix (E - σ D)^-1 D has the pencil's subspaces, and a root 1/(λ - σ) for each λ. None if it is unsafe."""
    solve = factor_dense(behind - _SHIFT * ahead)
    if solve is None or not np.abs(solve(np.cos(np.arange(len(ahead)) ** 2.0))).max() < _SAFE_GROWTH:
        return None

    def is_stable(real: float, imaginary: float) -> bool:
        root = complex(real, imaginary)
        return abs(1 + _SHIFT * root) < threshold * abs(root)

    _, _, real, imaginary, basis, _, failed = lapack_routines().dgees(
        is_stable, solve(ahead), sort_t=1, lwork=64 * len(ahead)
    )
    beta = real + 1j * imaginary
    alpha = 1 + _SHIFT * beta
    # Here a repeated unit root is split further than QZ splits it.
    gaps = np.abs(np.abs(alpha) - np.abs(beta))
    may_be_split = (gaps > _SPLIT_UNIT_ROOT[0]) & (gaps < _SPLIT_UNIT_ROOT[1])
    return None if failed or may_be_split.any() else _Ordered(alpha, beta, basis)


def _ordered_qz(behind: Array, ahead: Array, threshold: float) -> _Ordered:
    """Real arithmetic is four times as fast. Complex arithmetic can swap roots where it gives up."""
    if not ahead.size:
        return _Ordered(np.zeros(0), np.zeros(0), ahead)
    routines, room = lapack_routines(), 64 * len(ahead) + 16
    for kind, factorise, reorder in (
        (float, routines.dgges, routines.dtgsen),
        (complex, routines.zgges, routines.ztgsen),
    ):
        upper, lower, _, *alpha, beta, left, basis, _, failed = factorise(
            lambda *root: 0, behind.astype(kind), ahead.astype(kind), lwork=room
        )
        if failed:
            continue
        sizes = np.abs(_complex(alpha))
        if (np.maximum(sizes, np.abs(beta)) < _ZERO_OVER_ZERO).any():
            break
        stable = sizes < threshold * np.abs(beta)
        _, _, *alpha, beta, _, basis, _, _, _, _, failed = reorder(
            stable, upper, lower, left, basis, ijob=0, wantq=0, lwork=room, liwork=1
        )
        if not failed:
            return _Ordered(_complex(alpha), beta, basis)
    raise np.linalg.LinAlgError


def _complex(parts: list[Array]) -> Array:
    """LAPACK's real routines give the real and the imaginary part, and its complex ones a single array."""
    return parts[0] + 1j * parts[1] if len(parts) == 2 else parts[0]


def _equilibrated(form: FirstOrderForm) -> tuple[FirstOrderForm, Array]:
    """Ruiz's scaling, and the units that it gives. Units do not move the roots, but they decide their rounding."""
    sizes, units = np.abs(form.values), np.ones(form.size)

    def largest(places: Array) -> Array:
        found = np.zeros(form.size)
        np.maximum.at(found, places, sizes)
        found[found == 0] = 1.0
        return found

    sizes /= largest(form.rows)[form.rows]
    for _ in range(_EQUILIBRATION_ROUNDS):
        sizes /= np.sqrt(largest(form.rows))[form.rows]
        divisors = np.sqrt(largest(form.columns))
        sizes /= divisors[form.columns]
        units /= divisors
    return form._replace(values=np.copysign(sizes, form.values)), units


def _pencil(form: FirstOrderForm, states: Array, jumpers: Array) -> tuple[Array, Array]:
    """D and E in D (states, jumpers(+1)) = E (states(-1), jumpers), without the static variables."""
    lagged, current, leading = form.dense(-1, states), form.dense(0), form.dense(1, jumpers)
    is_state = np.bincount(states, minlength=form.size) > 0
    is_jumper = np.bincount(jumpers, minlength=form.size) > 0
    # A variable that is both enters at its own date as a state.
    ahead = np.hstack([current[:, states], leading])
    behind = -np.hstack([lagged, np.where(is_state[jumpers], 0.0, current[:, jumpers])])

    static = np.flatnonzero(~(is_state | is_jumper))
    if len(static):
        rotation, triangle = np.linalg.qr(current[:, static], mode="complete")
        if np.abs(np.diag(triangle)).min() < 1 / SINGULAR_GROWTH:
            raise np.linalg.LinAlgError
        without_static = rotation[:, len(static) :].T
        ahead, behind = without_static @ ahead, without_static @ behind

    # It also gets an equation that says so.
    identity = np.eye(len(states) + len(jumpers))
    as_state, as_jumper = identity[: len(states)][is_jumper[states]], identity[len(states) :][is_state[jumpers]]
    return np.vstack([ahead, as_state]), np.vstack([behind, as_jumper])
