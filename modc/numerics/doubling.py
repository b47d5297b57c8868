"""Doubling: sums and fixed points over all future periods, where each round joins two spans of periods into one.

The error after k rounds is that of 2^k periods, and every step is a product of matrices. See Anderson, "Second-order
convergent algorithms for the steady-state Riccati equation".

Estimation has Numba compile some of these functions, so they keep to the NumPy that it knows.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from modc.numerics.arrays import Array

# A power of a matrix with a norm below this has died out, and one above this has exploded.
_VANISHED, _EXPLODED = 1e-10, 1e100
# After this many squarings, a root that is 1e-9 inside the unit circle has shown itself.
_MOST_SQUARINGS = 34


def stable_policy(s_s: Array, s_f: Array, f_s: Array, f_f: Array, rounds: int, tolerance: float) -> Array:
    """X in f = X s(-1), for s = s_s s(-1) + s_f f(+1) and f = f_s s(-1) + f_f f(+1).

    With n states s and m jumpers f, the matrices have the shapes (n, n), (n, m), (m, n) and (m, m).
    """
    if not f_s.size:
        return f_s
    # For small matrices np.dot takes half the time of the operator.
    identity = np.eye(len(f_f))
    for _ in range(rounds):
        coupling = np.linalg.inv(identity - np.dot(f_s, s_f))
        through, pulled = np.dot(f_f, coupling), np.dot(f_s, s_s)
        change = np.dot(through, pulled)
        f_s = f_s + change
        if not np.vdot(change.ravel(), change.ravel()) > tolerance**2 * np.vdot(f_s.ravel(), f_s.ravel()):
            break
        pushed = np.dot(s_s, np.dot(s_f, coupling))
        s_s = np.dot(s_s, s_s) + np.dot(pushed, pulled)
        s_f = s_f + np.dot(pushed, f_f)
        f_f = np.dot(through, f_f)
    return f_s


def _norm(matrix: Array) -> float:
    return float(np.abs(matrix).sum(axis=1).max(initial=0))


def contracts(matrix: Array) -> bool:
    """Whether every root is inside the unit circle, which a power with a norm below 1 proves."""
    for _ in range(_MOST_SQUARINGS):
        entries = matrix.ravel()
        norm = np.sqrt(np.dot(entries, entries))
        if not 1 <= norm < _EXPLODED:
            return bool(norm < 1)
        matrix = np.dot(matrix, matrix)
    return False


def stein_solution(left: Array, source: Array, right: Array) -> Array:
    """X = source + left X right. It is NaN if the sum over all periods does not converge."""
    for _ in range(_MOST_SQUARINGS):
        if np.abs(left).sum() * np.abs(right).sum() < _VANISHED**2:
            return source
        source = source + left @ source @ right
        left, right = left @ left, right @ right
    return source * np.nan


def squared_powers(matrix: Array, most: int) -> list[Array] | None:
    """A, A^2, A^4 and so on, while they matter. None if they still do after `most` squarings."""
    powers: list[Array] = []
    while not _norm(matrix) < _VANISHED:
        # A power that is its own square holds a root of 1.
        if len(powers) == most or (powers and _norm(matrix - powers[-1]) < _VANISHED * _norm(matrix)):
            return None
        powers.append(matrix)
        matrix = matrix @ matrix
    return powers or [matrix]


def stein_sum(powers: list[Array], source: Array, others: Sequence[list[Array]] | None = None) -> Array:
    """X = source + A X A', from the squared powers of A. Those of `others` act on the later axes in place of A."""
    total = source
    for first, *later in zip(powers, *(others or [powers]), strict=False):
        moved = np.tensordot(first, total, 1)
        for power in later:
            moved = np.tensordot(moved, power, (1, 1))
        total = total + moved
    return total


def finite_stein_sum(left: Array, source: Array, right: Array, terms: int) -> Array:
    """The sum of left^k source right^k for k below `terms`, by the binary digits of that number."""
    total = np.zeros_like(source)
    while terms:
        if terms % 2:
            total = source + left @ total @ right
        if terms := terms // 2:
            source, left, right = source + left @ source @ right, left @ left, right @ right
    return total


def gramian(powers: list[Array], factor: Array) -> Array:
    """X = F F' + A X A'. The first rounds only widen F, for as long as it is narrow."""
    rounds = 0
    while rounds < len(powers) and factor.shape[1] < len(factor):
        factor, rounds = np.hstack([factor, powers[rounds] @ factor]), rounds + 1
    return stein_sum(powers[rounds:], factor @ factor.T)
