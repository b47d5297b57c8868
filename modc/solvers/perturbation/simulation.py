"""Paths along a decision rule, with all replications as one array, and impulse responses.

Pruning (Kim, Kim, Schaumburg and Sims, "Calculating and using second-order accurate solutions of discrete time dynamic
equilibrium models") splits a path into parts of first, second and third order. Each follows the first-order law,
driven by products of the lower parts. So those products are formed for all periods at once, and no path explodes.

Arrays of paths have an axis for the variables, one for the replications and one for the periods.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import islice

import numpy as np

from modc.numerics.arrays import Array
from modc.solvers.perturbation.polynomials import monomials
from modc.solvers.perturbation.rule import Polynomial, Rule

# Replications are simulated together up to about this many numbers in an array.
_BATCH = 3_000_000
#: A long simulation goes in stretches of about this many numbers, since its workspace is ten times their size.
_STRETCH = 1_000_000
# A path that goes this many times as far as the first order reaches is on its way to infinity.
_EXPLOSIVE = 100
# The periods of a span. Spans run side by side if the law has fewer coefficients than this, while more than a few
# are left. One starts where the one before it ends if they agree to this share of the states' size.
_SPAN = 1000
_SMALL_LAW = 20_000
_FEW_SPANS = 3
_AGREEMENT = 1e-14
# A linear path is cut into spans once it has this many more periods than states.
_LONG_PATH = 200
# The resting point is found once a step is this share of the states' units.
_AT_REST = 1e-11
_MOST_STEPS = 500


def simulate(rule: Rule, start: Array, shocks: Array, rows: Array, pruning: bool) -> tuple[Array, Array]:
    """The paths of some variables from these states, all as distances from the steady state, and where they end.

    `shocks` is (shocks, replications, periods), and the paths are (rows, replications, periods). `start` is (states,
    replications) or (states, 1), and under pruning it may have a first axis with a layer for each order, as the end
    has. A path is NaN from where it explodes.
    """
    layers = np.zeros((rule.order, len(rule.states), shocks.shape[1]))
    layers[: len(start) if start.ndim == 3 else 1] = start
    step = max(1, _BATCH // max(1, shocks.shape[2] * (rule.width + len(rows))))
    follow = _pruned if pruning or rule.order == 1 else _unpruned
    batches = [slice(first, first + step) for first in range(0, shocks.shape[1], step)]
    paths, ends = zip(*(follow(rule, layers[..., batch], shocks[:, batch], rows) for batch in batches), strict=True)
    return np.concatenate(paths, axis=1), np.concatenate(ends, axis=2)


def stretches(
    rule: Rule, start: Array, factor: Array, draws: Array, rows: Array, pruning: bool
) -> Iterator[tuple[slice, slice, Array]]:
    """A simulation in parts of bounded size: the replications and the periods of each, and its paths.

    `start` is (states,), `factor` is (shocks, k), and `draws` is (k, replications, periods).
    """
    _, replications, periods = draws.shape
    length = min(periods, max(1, _STRETCH // (rule.width + len(rows))))
    together = max(1, _STRETCH // (length * (rule.width + len(rows))))
    # The first replication goes alone, so that not even its rounding depends on the others.
    groups = [slice(0, 1), *(slice(first, first + together) for first in range(1, replications, together))]
    for group in groups:
        states = start[:, None]
        for first in range(0, periods, length):
            span = slice(first, first + length)
            paths, states = simulate(rule, states, np.tensordot(factor, draws[:, group, span], 1), rows, pruning)
            yield group, span, paths


def _unpruned(rule: Rule, start: Array, shocks: Array, rows: Array) -> tuple[Array, Array]:
    count = len(rule.states)
    _, replications, periods = shocks.shape
    points = np.zeros((periods + 1, rule.width, replications))
    points[0, :count] = start.sum(axis=0)
    points[:-1, count:] = shocks.transpose(2, 0, 1)
    if count:
        _follow(rule.polynomial(rule.states), points)
    linear = _pruned(rule.to_order(1), start.sum(axis=0, keepdims=True), shocks, rule.states)[0]
    reach = rule.units[rule.states] + np.abs(linear).max(axis=(1, 2), initial=0)
    exploded = ~(np.abs(points[:, :count]) <= _EXPLOSIVE * reach[:, None]).all(axis=1)
    exploded[:-1] |= exploded[1:]
    points += np.where(np.logical_or.accumulate(exploded), np.nan, 0.0)[:, None]
    values = rule.polynomial(rows)(_columns(points[:-1].transpose(1, 2, 0)))
    return values.reshape(len(rows), replications, periods), points[-1:, :count]


def _follow(law: Polynomial, points: Array) -> None:
    """Fills in the states of each period after the first.

    For a small model, a step takes as long for a hundred points as for one. So a long path is cut into spans that run
    side by side, each again from where the one before it ended, until no start changes: the past is soon forgotten.
    """
    count = len(law.by_degree[0])
    periods, width, replications = points[1:].shape
    spans = periods // _SPAN if law.by_degree[-1].size * replications < _SMALL_LAW else 0
    settled = 0
    while spans - settled > _FEW_SPANS:
        own = points[settled * _SPAN : spans * _SPAN].reshape(-1, _SPAN, width, replications)
        block = np.ascontiguousarray(own.transpose(1, 2, 0, 3)).reshape(_SPAN, width, -1)
        for date in range(1, _SPAN):
            block[date, :count] = law(block[date - 1])
        own[:] = block.reshape(_SPAN, width, -1, replications).transpose(2, 0, 1, 3)
        ends = law(block[-1]).reshape(count, -1, replications).swapaxes(0, 1)
        starts = points[(settled + 1) * _SPAN : spans * _SPAN + 1 : _SPAN, :count]
        lost = ~np.isfinite(ends[0]).all(axis=0)
        ends[:, :, lost] = np.nan
        agree = (np.abs(ends - starts) <= _AGREEMENT * np.abs(own[0, :, :count]).max(axis=0)) | lost
        starts[:] = ends
        # The first span is right, and so is each after it up to the first whose start has moved.
        is_unmoved = np.append(agree[:-1].all(axis=(1, 2)), False)
        settled += 1 + int(is_unmoved.argmin())
    for period in range(settled * _SPAN, periods):
        points[period + 1, :count] = law(points[period])


def _pruned(rule: Rule, start: Array, shocks: Array, rows: Array) -> tuple[Array, Array]:
    count, shape = len(rule.states), shocks.shape[1:]
    # The states' rows come first, and drive the next part.
    wanted = np.append(rule.states, np.setdiff1d(rows, rule.states, assume_unique=True))
    positions = np.empty(len(rule.linear), dtype=int)
    positions[wanted] = np.arange(len(wanted))
    transition, by_states = rule.transition, rule.by_states[rows]
    ends: list[Array] = []
    total = np.zeros((len(rows), math.prod(shape)))

    def part(forcing: Array) -> Array:
        """Adds one order's part to the total, and gives its lagged states."""
        states = _linear_recurrence(transition, start[len(ends)], forcing[:count].reshape(count, *shape))
        ends.append(states[..., -1])
        lagged = _columns(states[..., :-1])
        total[:] += by_states @ lagged + forcing[positions[rows]]
        return lagged

    first = np.vstack([part(rule.by_shocks[wanted] @ _columns(shocks)), _columns(shocks)])
    if rule.quadratic is not None and rule.constant is not None:
        pairs, quadratic = monomials(rule.width, 2), rule.quadratic[wanted]
        squares = pairs.evaluate(quadratic, first)
        second = part(squares + rule.constant[wanted, None])
    if rule.cubic is not None and rule.linear_risk is not None:
        # Q(w + v) - Q(w - v) is 4 Q(w, v).
        ahead, behind = first.copy(), first.copy()
        ahead[:count] += second
        behind[:count] -= second
        crossed = (pairs.evaluate(quadratic, ahead) - pairs.evaluate(quadratic, behind)) / 2
        part(crossed + monomials(rule.width, 3).evaluate(rule.cubic[wanted], first) + rule.linear_risk[wanted] @ first)
    return total.reshape(len(rows), *shape), np.array(ends)


def _columns(paths: Array) -> Array:
    return paths.reshape(len(paths), paths.shape[1] * paths.shape[2])


def _linear_recurrence(matrix: Array, start: Array, forcing: Array) -> Array:
    """x = matrix x(-1) + forcing, from period 0 on. A long path is cut into spans, which are run side by side."""
    count, replications, periods = forcing.shape
    span = math.isqrt(periods) + 1 if periods > _LONG_PATH + count else max(periods, 1)
    spans = max(1, math.ceil(periods / span))
    forcing = np.pad(forcing, ((0, 0), (0, 0), (0, spans * span - periods)))
    path = np.ascontiguousarray(forcing.reshape(count, replications * spans, span).transpose(2, 0, 1))
    starts = np.repeat(start[..., None], spans, axis=2)
    if spans > 1:
        ends, leap = path[0], np.linalg.matrix_power(matrix, span)
        for date in range(1, span):
            ends = matrix @ ends + path[date]
        for index in range(1, spans):
            starts[..., index] = leap @ starts[..., index - 1] + ends.reshape(starts.shape)[..., index - 1]
    for date in range(span):
        path[date] += matrix @ (path[date - 1] if date else _columns(starts))
    whole = path.transpose(1, 2, 0).reshape(count, replications, spans * span)
    return np.concatenate([start[..., None], whole[..., :periods]], axis=2)


def linear_responses(rule: Rule, impulses: Array, rows: Array) -> Iterator[Array]:
    """Period after period from impact, with a column for each column of `impulses`."""
    yield rule.by_shocks[rows] @ impulses
    states, transition, by_states = rule.by_shocks[rule.states] @ impulses, rule.transition, rule.by_states[rows]
    while True:
        yield by_states @ states
        if len(rows) < impulses.shape[1]:
            by_states = by_states @ transition
        else:
            states = transition @ states


def first_order_responses(rule: Rule, impulses: Array, rows: Array, periods: int) -> Array:
    """By impulse, variable and period."""
    return np.array(list(islice(linear_responses(rule, impulses, rows), periods))).T


def generalised_responses(rule: Rule, impulses: Array, rows: Array, shocks: Array, drop: int, pruning: bool) -> Array:
    """The mean difference that each impulse makes when it is added to these shocks, after `drop` periods of them.

    `impulses` is (shocks, impulses), `shocks` is (shocks, replications, drop + periods), and the result is (impulses,
    rows, periods). See Koop, Pesaran and Potter (1996), "Impulse response analysis in nonlinear multivariate models".
    """
    start = np.zeros((len(rule.states), 1))
    if drop:
        start = simulate(rule, start, shocks[..., :drop], rows[:0], pruning)[1]
    replications, count = shocks.shape[1], impulses.shape[1] + 1
    hit = np.tile(shocks[..., drop:], (1, count, 1))
    hit[:, replications:, 0] += np.repeat(impulses, replications, axis=1)
    paths = simulate(rule, np.tile(start, count) if drop else start, hit, rows, pruning)[0]
    means = paths.reshape(len(rows), count, replications, -1).mean(axis=2)
    return (means[:, 1:] - means[:, :1]).swapaxes(0, 1)


def resting_point(rule: Rule, rows: Array) -> Array:
    """The stochastic steady state without pruning, by Newton's method with the first-order slopes. NaN if it fails."""
    count, law = len(rule.states), rule.polynomial(rule.states)
    point, inverse = np.zeros((rule.width, 1)), np.linalg.inv(np.eye(count) - rule.transition)
    for _ in range(_MOST_STEPS):
        step = inverse @ (law(point) - point[:count])
        point[:count] += step
        if (np.abs(step[:, 0]) <= _AT_REST * rule.units[rule.states]).all():
            return rule.polynomial(rows)(point)[:, 0]
    return np.full(len(rows), np.nan)
