"""Which roots keep a model from having one stable solution, and which variables they belong to.

A variable's weight in a root is its participation factor, the product of its entries in the left and the right
eigenvector. Unlike either of those, it does not depend on the variable's units.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from modc.core.errors import listing
from modc.numerics.arrays import Array
from modc.solvers.perturbation.stability import Decomposition

MOST_NAMED = 5
# A root with a modulus above the first of these is infinite, and one with a smaller imaginary part than the second is real.
_INFINITE, _REAL = 1e9, 1e-9
# Between roots that rest on the states alike, the one nearer the unit circle is named.
_TIE_BREAK = 1e-3


def telling_roots(found: Decomposition, name: Callable[[int], str]) -> list[str]:
    """A line for each explosive root that rests most on the states, or each stable one that rests most on jumpers."""
    from scipy.linalg import eig

    roots, left, right = eig(found.behind, found.ahead, left=True)
    weights = np.abs((left.conj().T @ found.ahead) * right.T)
    weights = np.nan_to_num(weights / weights.sum(axis=1, keepdims=True))
    on_states = weights[:, : len(found.states)].sum(axis=1)
    moduli, excess = np.abs(roots), found.unstable - len(found.jumpers)
    # Of a complex pair, one is enough.
    finite = (moduli < _INFINITE) & (roots.imag >= 0)
    explosive = _foremost(finite & (moduli >= found.threshold), on_states - _TIE_BREAK * np.log(moduli), max(excess, 1))
    stable = _foremost(finite & (moduli < found.threshold), _TIE_BREAK * moduli - on_states, max(-excess, 1))
    variables = np.append(found.states, found.jumpers)
    named = [("explosive", root) for root in explosive] if excess >= 0 else []
    if excess <= 0:
        named += [("stable", root) for root in stable]
    return [
        f"the {kind} root {_root_text(roots[root])} weighs most on {_heaviest(weights[root], variables, name)}"
        for kind, root in named
    ]


def _foremost(eligible: Array, scores: Array, count: int) -> list[int]:
    candidates = np.flatnonzero(eligible)
    return candidates[np.argsort(-scores[candidates], kind="stable")][: min(count, MOST_NAMED)].tolist()


def _root_text(root: complex) -> str:
    if abs(root.imag) < _REAL:
        return f"{root.real + 0.0:.6g}"
    return f"{root.real:.6g} ± {root.imag:.6g}i, of modulus {abs(root):.6g},"


def _heaviest(weights: Array, variables: Array, name: Callable[[int], str]) -> str:
    totals = np.bincount(variables, weights)
    heaviest = [variable for variable in np.argsort(-totals, kind="stable")[:4] if totals[variable] >= totals.max() / 5]
    return listing([name(variable) for variable in heaviest])
