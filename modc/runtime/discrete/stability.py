"""Blanchard and Kahn's conditions, by the ordered QZ decomposition.

With the static variables eliminated, the linearised model is D x(+1) = E x in its states and its jumpers. It has one
stable path if as many generalised eigenvalues of (E, D) lie outside the unit circle as there are jumpers, and the
stable subspace reaches every state.
"""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from modc.runtime.arrays import Array
from modc.runtime.discrete.linearisation import FirstOrderForm
from modc.runtime.results import Check


def check_stability(form: FirstOrderForm, steady_state: Array, threshold: float) -> Check:
    """A tiny value is first taken for a zero with rounding error, and for a unit of its own only if that fails."""

    def in_units(floor: float) -> Check:
        units = np.ones(form.size)
        units[: len(steady_state)] = np.where(steady_state == 0, 1.0, np.maximum(np.abs(steady_state), floor))
        return _blanchard_kahn(form._replace(values=form.values * units[form.columns]), threshold)

    with suppress(np.linalg.LinAlgError):
        if "rank condition" not in (found := in_units(1.0)).verdict:
            return found
    return in_units(1e-150)


def _blanchard_kahn(form: FirstOrderForm, threshold: float) -> Check:
    """Raises LinAlgError if the linearised model leaves a variable free whatever the eigenvalue."""
    from scipy.linalg import ordqz

    states, jumpers = form.dated(-1), form.dated(1)
    count = len(states) + len(jumpers)
    ahead, behind = _pencil(form, states, jumpers)
    if not count:
        return Check(np.zeros(0, dtype=complex), True, "the model is static, so there is one solution")
    *_, alpha, beta, _, basis = ordqz(
        behind, ahead, sort=lambda a, b: np.abs(a) < threshold * np.abs(b), output="complex"
    )
    if (np.maximum(np.abs(alpha), np.abs(beta)) < 1e-12).any():
        raise np.linalg.LinAlgError
    unstable = int((np.abs(alpha) >= threshold * np.abs(beta)).sum())
    finite = np.abs(beta) > 1e-9 * np.abs(alpha)
    roots = alpha[finite] / beta[finite]
    roots = np.where(np.abs(roots.imag) < 1e-12 * np.abs(roots), roots.real, roots)
    counts = f"{unstable} eigenvalue{'s' * (unstable != 1)} outside the unit circle"
    counts += f" ({count - len(roots)} infinite)" * (len(roots) < count)
    counts += f" for {len(jumpers)} forward-looking variable{'s' * (len(jumpers) != 1)}"
    if unstable != len(jumpers):
        stable, verdict = False, "no stable path" if unstable > len(jumpers) else "many stable paths (indeterminacy)"
    else:
        corner = basis[: len(states), : len(states)]
        stable = not len(states) or bool(np.linalg.svd(corner, compute_uv=False)[-1] > 1e-9)
        verdict = "one stable path" if stable else "the rank condition fails, so no unique stable path"
    return Check(roots[np.lexsort((roots.imag, np.abs(roots).round(10)))], stable, f"{counts}: {verdict}")


def _pencil(form: FirstOrderForm, states: Array, jumpers: Array) -> tuple[Array, Array]:
    """D and E in D (states, jumpers(+1)) = E (states(-1), jumpers), with the static variables eliminated."""
    blocks = np.stack([form.dense(shift) for shift in (-1, 0, 1)])
    # Units do not move the roots, but they decide what rounding makes of them.
    largest = np.abs(blocks).max(axis=(0, 2), keepdims=True)
    blocks /= np.where(largest > 0, largest, 1.0)
    for _ in range(6):
        for axes in ((0, 2), (0, 1)):
            largest = np.abs(blocks).max(axis=axes, keepdims=True)
            blocks /= np.sqrt(np.where(largest > 0, largest, 1.0))
    static = np.setdiff1d(np.arange(form.size), np.union1d(states, jumpers))
    if len(static):
        rotation, triangle = np.linalg.qr(blocks[1][:, static], mode="complete")
        if np.abs(np.diag(triangle)).min() < 1e-13:
            raise np.linalg.LinAlgError
        blocks = rotation[:, len(static) :].T @ blocks
    lagged, current, leading = blocks
    both, as_state, as_jumper = np.intersect1d(states, jumpers, return_indices=True)
    ahead, behind = np.zeros((2, len(states) + len(jumpers), len(states) + len(jumpers)))
    ahead[: len(current)] = np.hstack([current[:, states], leading[:, jumpers]])
    behind[: len(current)] = -np.hstack([lagged[:, states], current[:, jumpers] * ~np.isin(jumpers, both)])
    ties = len(current) + np.arange(len(both))
    ahead[ties, as_state] = behind[ties, len(states) + as_jumper] = 1
    return ahead, behind
