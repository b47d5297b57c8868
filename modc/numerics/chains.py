"""Many small block-tridiagonal systems, solved side by side.

Each chain is L_j x_(j-1) + D_j x_j + U_j x_(j+1) = r_j. A backward sweep finds x_j = P_j x_(j-1) + y_j, where
P_j = -(D_j + U_j P_(j+1))^-1 L_j. The loop is over the links, and each operation in it is for all chains at once, which
are the last axis of every array.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from modc.numerics.arrays import Array


class SingularLink(Exception):
    def __init__(self, link: int, chain: int, row: int) -> None:
        #: The row is the one that takes most part in the dependence.
        self.link, self.chain, self.row = link, chain, row


class Chains(NamedTuple):
    """L, D and U have the shape (links, n, columns, chains). L has only the columns `lagged`, and U those of `leading`."""

    lower: Array
    middle: Array
    upper: Array
    lagged: Array
    leading: Array


class FactoredChains:
    """Raises SingularLink if the rest of a chain has no unique solution, given the links before."""

    def __init__(self, chains: Chains) -> None:
        self.lagged, self.leading = chains.lagged, chains.leading
        #: (D + U P(+1))^-1, and P.
        self.inverse, self.by_lagged = np.empty_like(chains.middle), np.empty_like(chains.lower)
        for link in reversed(range(len(chains.middle))):
            pivot = chains.middle[link]
            if link + 1 < len(chains.middle):
                pivot = pivot.copy()
                pivot[:, self.lagged] += _product(chains.upper[link], self.by_lagged[link + 1, self.leading])
            self.inverse[link] = _inverse(pivot, link)
            self.by_lagged[link] = -_product(self.inverse[link], chains.lower[link])
        #: How y_j moves with y_(j+1).
        self.by_leading = -np.einsum("jikc,jklc->jilc", self.inverse, chains.upper)
        self._backward = _Recurrence(self.by_leading[::-1, self.leading])
        self._forward = _Recurrence(self.by_lagged[:, self.lagged])

    def solve(self, right_sides: Array) -> Array:
        """Of shape (links, n, chains). A single chain takes any number of right sides."""
        solution = _applied(self.inverse, right_sides)
        # Only the few unknowns that have a lead or a lag pass from link to link.
        ahead = solution[:, self.leading]
        self._backward.carry(ahead[::-1])
        solution[:-1] += _applied(self.by_leading[:-1], ahead[1:])
        behind = solution[:, self.lagged]
        self._forward.carry(behind)
        solution[1:] += _applied(self.by_lagged[1:], behind[:-1])
        return solution


class _Recurrence:
    """x_j = y_j + M_j x_(j-1), with M of the shape (links, n, n, chains)."""

    def __init__(self, matrices: Array) -> None:
        self._matrices = matrices
        #: For one chain a loop would be mostly overhead. Each round here instead doubles how far back x_j has gathered y.
        self._rounds: list[tuple[int, Array]] = []
        products, reach = matrices[..., 0].copy(), 1
        while matrices.shape[-1] == 1 and reach < len(matrices):
            self._rounds.append((reach, products[reach:].copy()))
            products[reach:] = products[reach:] @ products[:-reach]
            reach *= 2

    def carry(self, values: Array) -> None:
        """Turns y into x."""
        for reach, products in self._rounds:
            values[reach:] += products @ values[:-reach]
        for link in () if self._rounds else range(1, len(values)):
            values[link] += np.einsum("ikc,kc->ic", self._matrices[link], values[link - 1])


def _product(left: Array, right: Array) -> Array:
    return np.einsum("ikc,klc->ilc", left, right)


def _applied(matrices: Array, vectors: Array) -> Array:
    return np.einsum("jikc,jkc->jic", matrices, vectors)


def _inverse(pivots: Array, link: int) -> Array:
    by_chain = pivots.transpose(2, 0, 1)
    try:
        return np.linalg.inv(by_chain).transpose(1, 2, 0)
    except np.linalg.LinAlgError:
        left, strengths, _ = np.linalg.svd(np.nan_to_num(by_chain))
        chain = int(strengths[:, -1].argmin())
        raise SingularLink(link, chain, int(np.abs(left[chain, :, -1]).argmax())) from None
