"""Exact second moments of the pruned system, at orders 2 and 3, by its expansion in Hermite polynomials.

The system is that of Andreasen, Fernández-Villaverde and Rubio-Ramírez, "The pruned state-space system for non-linear
DSGE models". With w = (first-order states, draws), which is normal, b the second-order states less their mean m, and c
the third-order states, a variable is

    L w  +  G b + Q(w, w)  +  G c + 2 Q(w, b + m) + K(w, w, w) + R w  +  a constant.

Each product is a Wick product, written :w b:, plus terms of lower degree. Wick products of different degrees are
uncorrelated at all lags, so the three degrees are treated apart, and the covariances among products of w are known
from Var w = Ω alone. That spares the Lyapunov equation in the n^3 products of the states, which the paper solves.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.doubling import gramian, squared_powers, stein_sum
from modc.solvers.perturbation.moments import SecondMoments, linear_moments
from modc.solvers.perturbation.polynomials import monomials, substituted
from modc.solvers.perturbation.stationary import StationaryPart

#: At order 3, the first degree has a state for each pair of states.
MAX_STATES_AT_ORDER_3 = 50
# After this many squarings, the powers of any stable matrix have died out.
_MOST_SQUARINGS = 64


class _Terms(NamedTuple):
    """L, Q, K and R of some variables, in the stationary coordinates and the draws."""

    linear: Array
    quadratic: Array
    cubic: Array
    risk: Array


def pruned_moments(part: StationaryPart, rows: Array, lags: int) -> SecondMoments:
    """For the variables `rows`: their covariance, of shape (rows, rows), and one such matrix for each lag."""
    system = _System(part, rows)
    moments = system.second_degree(lags)
    if part.rule.order == 2:
        return moments.plus(linear_moments(part.transition, part.impact, part.variance, part.loadings(rows), lags))
    return moments.plus(system.first_degree(lags)).plus(system.third_degree(lags))


def _dot(left: Array, right: Array) -> Array:
    """Contracts all axes but the first of each."""
    others = tuple(range(1, left.ndim))
    return np.tensordot(left, right, (others, others))


class _System:
    def __init__(self, part: StationaryPart, rows: Array) -> None:
        self.part = part
        self.count = len(part.transition)
        self.width = self.count + part.factor.shape[1]
        self.own = self._terms(rows)
        self.state = _Terms(*map(part.of_states, self._terms(part.rule.states)))
        self.loading = self.own.linear[:, : self.count]
        #: Ω, and F in E w(+1) = F w.
        self.spread, self.advance = np.eye(self.width), np.zeros((self.width, self.width))
        self.spread[: self.count, : self.count] = part.variance
        self.advance[: self.count] = self.state.linear
        self.advance_powers = [self.advance]
        for _ in part.powers[1:]:
            self.advance_powers.append(self.advance_powers[-1] @ self.advance_powers[-1])

        #: Cov(b, :w w:) and Var b.
        forcing = 2 * substituted(self.state.quadratic, self.spread)
        self.b_ww = self._accumulated(self._ahead(forcing))
        self.b_b = self._variance(_dot(forcing, self.state.quadratic), _dot(self.b_ww, self.state.quadratic))

    def _terms(self, rows: Array) -> _Terms:
        rule, part = self.part.rule, self.part
        change = np.zeros((rule.width, self.width))
        change[: len(rule.states), : self.count] = part.embedding
        change[len(rule.states) :, self.count :] = part.factor
        assert rule.quadratic is not None
        quadratic = substituted(monomials(rule.width, 2).tensors(rule.quadratic[rows]), change)
        if rule.cubic is None or rule.linear_risk is None:
            return _Terms(rule.linear[rows] @ change, quadratic, np.zeros((len(rows), 0)), np.zeros((len(rows), 0)))
        cubic = substituted(monomials(rule.width, 3).tensors(rule.cubic[rows]), change)
        return _Terms(rule.linear[rows] @ change, quadratic, cubic, rule.linear_risk[rows] @ change)

    def _ahead(self, with_products: Array) -> Array:
        """Covariances with next period's products of w, from those with this period's."""
        return substituted(with_products, self.advance.T)

    def _accumulated(self, source: Array, *last: list[Array]) -> Array:
        """X = source + A X (F' ⊗ ... ⊗ F'), with other powers for the last axis if they are given."""
        axes = [self.advance_powers] * (source.ndim - 1 - len(last)) + list(last)
        return stein_sum(self.part.powers, source, axes)

    def _variance(self, of_forcing: Array, with_forcing: Array) -> Array:
        """Var x for x(+1) = A x + φ, from Var φ and Cov(x, φ)."""
        crossed = self.part.transition @ with_forcing
        return stein_sum(self.part.powers, of_forcing + crossed + crossed.T)

    def second_degree(self, lags: int) -> SecondMoments:
        """Of y = G b + :Q(w, w):. Its covariances with :w w: and with b are carried forward."""
        y_ww = np.tensordot(self.loading, self.b_ww, 1) + 2 * substituted(self.own.quadratic, self.spread)
        y_b = self.loading @ self.b_b + _dot(self.own.quadratic, self.b_ww)
        found = []
        for _ in range(lags + 1):
            found.append(self.loading @ y_b.T + _dot(self.own.quadratic, y_ww))
            y_b, y_ww = y_b @ self.part.transition.T + _dot(y_ww, self.state.quadratic), self._ahead(y_ww)
        return SecondMoments(found[0], found[1:])

    def first_degree(self, lags: int) -> SecondMoments:
        """A linear system in the first-order states, the first-degree part d of their products with b, and that of c."""
        part, count, width = self.part, self.count, self.width
        assert part.rule.constant is not None
        drive = part.of_states(part.rule.constant[part.rule.states]) + np.tensordot(self.state.quadratic, self.spread)
        mean = np.linalg.solve(np.eye(count) - part.transition, drive)

        def third_order(terms: _Terms) -> tuple[Array, Array]:
            by_w = terms.risk + 2 * terms.quadratic[:, :, :count] @ mean + 3 * np.tensordot(terms.cubic, self.spread)
            return by_w, 2 * terms.quadratic[:, :count, :count].reshape(len(by_w), count**2)

        c_by_w, c_by_d = third_order(self.state)
        d_by_w = 2 * np.einsum("ia,jab->ijb", self.state.linear @ self.spread, self.state.quadratic)
        by_w = np.vstack([self.state.linear, d_by_w.reshape(count**2, width), c_by_w])
        d, c = slice(count, count + count**2), slice(count + count**2, None)
        transition = np.zeros((len(by_w), len(by_w)))
        transition[:, :count] = by_w[:, :count]
        transition[d, d] = np.kron(part.transition, part.transition)
        transition[c, d], transition[c, c] = c_by_d, part.transition
        impact = by_w[:, count:]
        variance = gramian(squared_powers(transition, _MOST_SQUARINGS) or [], impact)
        #: Cov(d, d), which the third degree needs too.
        self.d_d = variance[d, d].reshape((count,) * 4)
        y_by_w, y_by_d = third_order(self.own)
        y_by_w = y_by_w + self.own.linear
        loadings = np.hstack([y_by_w[:, :count], y_by_d, self.loading]), y_by_w[:, count:]
        return linear_moments(transition, impact, variance, loadings, lags)

    def third_degree(self, lags: int) -> SecondMoments:
        """Of y = G c + φ, with φ = :2 Q(w, b): + :K(w, w, w):. It comes after the first degree."""
        transition, count = self.part.transition, self.count

        def with_forcing(x_www: Array, x_wb: Array, terms: _Terms) -> Array:
            return _dot(x_www, terms.cubic) + 2 * _dot(x_wb, terms.quadratic[:, :, :count])

        def into_b(x_www: Array) -> Array:
            return self.advance @ np.tensordot(x_www, self.state.quadratic, ((2, 3), (1, 2)))

        def wb_ahead(x_www: Array, x_wb: Array) -> Array:
            return self.advance @ x_wb @ transition.T + into_b(x_www)

        forcing_www, forcing_wb = self._forcing_covariances(self.state)
        c_www = self._accumulated(self._ahead(forcing_www))
        source = wb_ahead(forcing_www, forcing_wb) + into_b(np.tensordot(transition, c_www, 1))
        c_wb = self._accumulated(source, self.part.powers)
        c_c = self._variance(with_forcing(forcing_www, forcing_wb, self.state), with_forcing(c_www, c_wb, self.state))

        y_www, y_wb = self._forcing_covariances(self.own)
        y_www, y_wb = y_www + np.tensordot(self.loading, c_www, 1), y_wb + np.tensordot(self.loading, c_wb, 1)
        y_c = self.loading @ c_c + with_forcing(c_www, c_wb, self.own).T
        found = []
        for _ in range(lags + 1):
            found.append((y_c @ self.loading.T + with_forcing(y_www, y_wb, self.own)).T)
            y_c = y_c @ transition.T + with_forcing(y_www, y_wb, self.state)
            y_www, y_wb = self._ahead(y_www), wb_ahead(y_www, y_wb)
        return SecondMoments(found[0], found[1:])

    def _forcing_covariances(self, terms: _Terms) -> tuple[Array, Array]:
        """Cov(φ, :w w w:) and Cov(φ, :w b:)."""
        count, mixed = self.count, 2 * terms.quadratic[:, :, : self.count]
        through_b = np.tensordot(self.spread @ mixed, self.b_ww, 1)
        with_www = 6 * substituted(terms.cubic, self.spread)
        with_www += through_b + through_b.swapaxes(1, 2) + through_b.swapaxes(1, 3)
        with_wb = self.spread @ (3 * np.tensordot(terms.cubic, self.b_ww, ((2, 3), (1, 2))) + mixed @ self.b_b)
        with_wb[:, :count] += np.tensordot(mixed[:, :count], self.d_d, ((1, 2), (2, 1)))
        return with_www, with_wb
