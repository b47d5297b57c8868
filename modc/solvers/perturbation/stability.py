"""Blanchard and Kahn's conditions, by the ordered QZ decomposition.

With the static variables eliminated, the linearised model is D x(+1) = E x in its states and its jumpers. It has one
stable path if as many generalised eigenvalues of (E, D) lie outside the unit circle as there are jumpers, and the
stable subspace reaches every state.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from modc.core.linearisation import FirstOrderForm
from modc.core.results import Check
from modc.numerics.arrays import Array
from modc.numerics.lapack import factor_dense, lapack_routines

#: From this size, a pencil is first turned into one matrix, whose Schur form takes a tenth of the time.
SCHUR_FROM = 200
# Models seldom have a root near it.
_SHIFT = -0.83


@dataclass(frozen=True, eq=False)
class Decomposition:
    """Of the pencil in x = (lagged states, jumpers), with each variable measured in its `units`."""

    states: Array
    jumpers: Array
    units: Array
    ahead: Array
    behind: Array
    threshold: float
    #: The roots are alpha/beta. Those below the threshold come first, and so do their columns of the basis.
    alpha: Array
    beta: Array
    basis: Array

    @property
    def unstable(self) -> int:
        return int((np.abs(self.alpha) >= self.threshold * np.abs(self.beta)).sum())

    @cached_property
    def check(self) -> Check:
        states, jumpers, unstable = len(self.states), len(self.jumpers), self.unstable
        if not states + jumpers:
            return Check(np.zeros(0, dtype=complex), True, "the model is static, so there is one solution")
        finite = np.abs(self.beta) > 1e-9 * np.abs(self.alpha)
        roots = self.alpha[finite] / self.beta[finite]
        roots = np.where(np.abs(roots.imag) < 1e-12 * np.abs(roots), roots.real, roots)
        counts = f"{unstable} eigenvalue{'s' * (unstable != 1)} outside the unit circle"
        counts += f" ({(~finite).sum()} infinite)" * (not finite.all())
        counts += f" for {jumpers} forward-looking variable{'s' * (jumpers != 1)}"
        if unstable != jumpers:
            stable, verdict = False, "no stable path" if unstable > jumpers else "many stable paths (indeterminacy)"
        else:
            stable = not states or bool(np.linalg.svd(self.basis[:states, :states], compute_uv=False)[-1] > 1e-9)
            verdict = "one stable path" if stable else "the rank condition fails, so no unique stable path"
        return Check(roots[np.lexsort((roots.imag, np.abs(roots).round(10)))], stable, f"{counts}: {verdict}")

    def policy(self) -> Array:
        """The jumpers as a function of the lagged states, on the one stable path."""
        count = len(self.states)
        scaled = np.linalg.solve(self.basis[:count, :count].T, self.basis[count:, :count].T).T.real
        return scaled * self.units[self.jumpers, None] / self.units[self.states]


def check_stability(form: FirstOrderForm, steady_state: Array, threshold: float) -> Check:
    return decompose(form, steady_state, threshold).check


def decompose(form: FirstOrderForm, steady_state: Array, threshold: float) -> Decomposition:
    """Raises LinAlgError if the linearised model leaves a variable free whatever the eigenvalue.

    A tiny value is first taken for a zero with rounding error, and for a unit of its own only if that fails.
    """
    states, jumpers = form.dated(-1), form.dated(1)

    def in_units(floor: float) -> Decomposition:
        units = np.ones(form.size)
        units[: len(steady_state)] = np.where(steady_state == 0, 1.0, np.maximum(np.abs(steady_state), floor))
        ahead, behind, rescaling = _pencil(form._replace(values=form.values * units[form.columns]), states, jumpers)
        ordered = _ordered_schur(behind, ahead, threshold) if len(ahead) >= SCHUR_FROM else None
        ordered = ordered or _ordered_qz(behind, ahead, threshold)
        return Decomposition(states, jumpers, units * rescaling, ahead, behind, threshold, *ordered)

    with suppress(np.linalg.LinAlgError):
        if "rank condition" not in (found := in_units(1.0)).check.verdict:
            return found
    return in_units(1e-150)


def _ordered_schur(behind: Array, ahead: Array, threshold: float) -> tuple[Array, Array, Array] | None:
    """The matrix (E - σ D)^-1 D has the pencil's subspaces, and a root 1/(λ - σ) for each λ. None if it is unsafe."""
    solve = factor_dense(behind - _SHIFT * ahead)
    if solve is None or not np.abs(solve(np.cos(np.arange(len(ahead)) ** 2.0))).max() < 1e5:
        return None
    _, _, real, imaginary, basis, _, failed = lapack_routines().dgees(
        lambda real, imaginary: abs(1 + _SHIFT * complex(real, imaginary)) < threshold * abs(complex(real, imaginary)),
        solve(ahead),
        sort_t=1,
        lwork=64 * len(ahead),
    )
    beta = real + 1j * imaginary
    alpha = 1 + _SHIFT * beta
    # Rounding splits a repeated unit root, and here it splits it further than QZ does.
    gaps = np.abs(np.abs(alpha) - np.abs(beta))
    return None if failed or ((gaps > 1e-7) & (gaps < 3e-5)).any() else (alpha, beta, basis)


def _ordered_qz(behind: Array, ahead: Array, threshold: float) -> tuple[Array, Array, Array]:
    """Real arithmetic is four times as fast. Complex arithmetic can swap roots where it gives up."""
    if not ahead.size:
        return np.zeros(0), np.zeros(0), ahead
    routines, room = lapack_routines(), 64 * len(ahead) + 16
    for kind, factorise, reorder in (
        (float, routines.dgges, routines.dtgsen),
        (complex, routines.zgges, routines.ztgsen),
    ):
        upper, lower, _, *alpha, beta, left, basis, _, failed = factorise(
            lambda *root: 0, behind.astype(kind), ahead.astype(kind), lwork=room
        )
        sizes = np.abs(_complex(alpha))
        if not failed and (np.maximum(sizes, np.abs(beta)) < 1e-12).any():
            break
        if not failed:
            stable = sizes < threshold * np.abs(beta)
            _, _, *alpha, beta, _, basis, _, _, _, _, failed = reorder(
                stable, upper, lower, left, basis, ijob=0, wantq=0, lwork=room, liwork=1
            )
        if not failed:
            return _complex(alpha), beta, basis
    raise np.linalg.LinAlgError


def _complex(parts: list[Array]) -> Array:
    return parts[0] + 1j * parts[1] if parts[1:] else parts[0]


def _equilibrated(form: FirstOrderForm) -> tuple[FirstOrderForm, Array]:
    """Units do not move the roots, but they decide what rounding makes of them."""

    def largest(places: Array) -> Array:
        sizes = np.zeros(form.size)
        np.maximum.at(sizes, places, np.abs(values))
        return np.where(sizes > 0, sizes, 1.0)

    values, units = form.values.copy(), np.ones(form.size)
    values /= largest(form.rows)[form.rows]
    for _ in range(6):
        values /= np.sqrt(largest(form.rows))[form.rows]
        divisors = np.sqrt(largest(form.columns))
        values /= divisors[form.columns]
        units /= divisors
    return form._replace(values=values), units


def _pencil(form: FirstOrderForm, states: Array, jumpers: Array) -> tuple[Array, Array, Array]:
    """D and E in D (states, jumpers(+1)) = E (states(-1), jumpers), without the static variables, and their units."""
    form, units = _equilibrated(form)
    blocks = np.stack([form.dense(shift) for shift in (-1, 0, 1)])
    is_state, is_jumper = (np.bincount(dated, minlength=form.size) > 0 for dated in (states, jumpers))
    static = np.flatnonzero(~(is_state | is_jumper))
    if len(static):
        rotation, triangle = np.linalg.qr(blocks[1][:, static], mode="complete")
        if np.abs(np.diag(triangle)).min() < 1e-13:
            raise np.linalg.LinAlgError
        blocks = rotation[:, len(static) :].T @ blocks
    lagged, current, leading = blocks
    ahead, behind = np.zeros((2, len(states) + len(jumpers), len(states) + len(jumpers)))
    ahead[: len(current)] = np.hstack([current[:, states], leading[:, jumpers]])
    behind[: len(current)] = -np.hstack([lagged[:, states], current[:, jumpers] * ~is_state[jumpers]])
    as_state, as_jumper = np.flatnonzero(is_jumper[states]), np.flatnonzero(is_state[jumpers])
    ties = len(current) + np.arange(len(as_state))
    ahead[ties, as_state] = behind[ties, len(states) + as_jumper] = 1
    return ahead, behind, units
