"""The households of an economy that stays as it is."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.fixed_point import fixed_point
from modc.numerics.systems import NoConvergence
from modc.solvers.households.risk.choices import Choices
from modc.solvers.households.risk.failures import SeveralChoices, Unsettled
from modc.solvers.households.risk.histogram import Flow, Stranded
from modc.solvers.households.risk.long_run import stationary_histogram
from modc.solvers.households.risk.setting import Setting
from modc.solvers.households.risk.stranded import unsolvable
from modc.solvers.households.risk.trend import Trend, moves_between

# Policies have settled when a round changes them by this share. Their error is then some twenty times as large.
_POLICY_CHANGE = 1e-12
# A value counts as at least this share of the mean of its policy, since it may pass through zero.
_LEAST_SIZE = 0.05
# The steps between two extrapolations, which would otherwise cost more than they save.
_POLICY_STEPS = 4
# From a rough guess, policies first take this many plain rounds. Extrapolation could leap to a root that is no optimum.
_PLAIN_ROUNDS = 5
_MOST_ROUNDS = 1500
# Just under the 32 MB up to which glibc learns from the arrays that are freed.
_LARGE_ARRAY = 4_000_000


@dataclass(frozen=True, eq=False)
class StationaryHouseholds:
    level: Array
    choices: Choices
    flow: Flow
    #: On the grids of the policies, and on those of the histogram.
    policies: Array
    sampled: Array
    carried: Array
    histogram: Array
    sums: Array
    #: Of the policies and of what is carried, in the search that has led here.
    trends: tuple[Trend, Trend]

    @property
    def setting(self) -> Setting:
        return self.choices.setting

    @property
    def ahead(self) -> Array:
        return a_period_older(self.setting, self.policies)

    def by_age(self) -> Mapping[str, Array]:
        return named_means(self.setting, self.flow.means_by_age(self.histogram, self.sampled))


def keep_freed_memory() -> None:
    """Once a large array has been freed, glibc stops handing smaller ones back to the system.

    Each new array would otherwise fault its pages in again, which doubles the time of a step.
    """
    np.empty(_LARGE_ARRAY)


def a_period_older(setting: Setting, policies: Array) -> Array:
    """The rows that households of each age look forward to."""
    return policies[:, 1:] if setting.has_ages else policies


def rows_with_leads(setting: Setting) -> list[int]:
    read = {key for formula in setting.functions.expectations.values() for key in formula.reads}
    return [row for name, row in setting.rows.items() if (name, 1) in read]


def named_means(setting: Setting, means: Array) -> dict[str, Array]:
    if not setting.has_ages:
        return {}
    return {name: means[setting.rows[name]] for name in setting.households.variables} | {"population": means[-1]}


def solve_stationary(
    setting: Setting, level: Array, guess: StationaryHouseholds | None = None, looseness: float = 1.0
) -> StationaryHouseholds:
    """`looseness` multiplies the tolerances."""
    keep_freed_memory()
    space, histogram_space = setting.spaces(level)
    given = setting.given(level)
    choices, flow = Choices(setting, space, given), Flow(setting, histogram_space, given)
    if guess and (guess.choices.space.shape, guess.flow.space.shape) != (space.shape, histogram_space.shape):
        guess = None
    trends = guess.trends if guess else (Trend(), Trend())
    if setting.has_ages:
        policies = _policies_by_age(choices, guess.policies if guess else None)
        sampled = space.resampled(policies, histogram_space)
        carried = _carried_by_age(flow, sampled)
    else:
        moves = moves_between(guess.level, level, setting.read) if guess else {}
        policies = endless_policies(choices, trends[0].predicted(guess.policies, moves) if guess else None, looseness)
        sampled = space.resampled(policies, histogram_space)
        carried = stationary_histogram(
            flow, sampled, trends[1].predicted(guess.carried, moves) if guess else None, looseness
        )
        if guess:
            trends[0].learn(guess.policies, policies, moves)
            trends[1].learn(guess.carried, carried, moves)
    histogram = flow.present(carried)
    try:
        sums = flow.sums(histogram, sampled)
    except Stranded as stranded:
        raise unsolvable(choices, flow.space, a_period_older(setting, policies), stranded.point) from None
    return StationaryHouseholds(level.copy(), choices, flow, policies, sampled, carried, histogram, sums, trends)


def _policies_by_age(choices: Choices, guess: Array | None) -> Array:
    count = len(choices.setting.ages)
    policies = np.empty((len(choices.functions.variables), count, *choices.space.shape))
    for age in reversed(range(count)):
        ahead = policies[:, age + 1 : age + 2] if age + 1 < count else None
        nearby = ahead if guess is None else guess[:, age : age + 1]
        policies[:, age : age + 1] = choices.step(ahead, nearby, range(age, age + 1))
    return policies


def _carried_by_age(flow: Flow, policies: Array) -> Array:
    carried = np.zeros(policies.shape[1:])
    cohort = flow.present(carried[:1])
    for age in range(len(carried) - 1):
        carried[age + 1] = flow.moved(cohort, flow.lottery(policies[:, age : age + 1]))[0] * flow.survival[age]
        cohort = carried[age + 1 : age + 2] / (1 + flow.growth)
    return carried


def endless_policies(choices: Choices, guess: Array | None, looseness: float) -> Array:
    """Starts from the guess, then from the policies that the file supplies, and then afresh, until one leads somewhere."""
    starts = [(guess, 0), (_supplied_policies(choices), _PLAIN_ROUNDS)]
    for start, plain_rounds in starts:
        if start is not None and np.isfinite(start).any():
            try:
                policies = _iterated_policies(choices, start, plain_rounds, looseness)
            except (SeveralChoices, Unsettled):
                continue
            if np.isfinite(policies).all():
                return policies
    return _iterated_policies(choices, choices.first_guess(), _PLAIN_ROUNDS, looseness)


def _supplied_policies(choices: Choices) -> Array | None:
    supplied, variables = choices.setting.supplied.policies, choices.functions.variables
    if not set(supplied) >= set(choices.setting.households.variables):
        return None
    return np.array([supplied.get(name, np.ones(choices.space.shape)) for name in variables])[:, None]


def _iterated_policies(choices: Choices, start: Array, plain_rounds: int, looseness: float) -> Array:
    """The iteration is on the variables that have a lead. The others are only where Newton's method starts."""
    rows, latest = rows_with_leads(choices.setting), start
    folds: list[SeveralChoices] = []

    def image_of(point: Array) -> Array | None:
        nonlocal latest
        policies = latest.copy()
        policies[rows] = point.reshape(len(rows), *start.shape[1:])
        try:
            for _ in range(_POLICY_STEPS):
                policies = choices.step(policies, policies, range(1))
        except SeveralChoices as fold:
            folds.append(fold)
            return None
        latest = policies
        return policies[rows].ravel()

    def sizes_of(_: Array) -> Array:
        sizes = np.abs(latest[rows])
        finite = np.isfinite(sizes)
        # A marginal value spans many powers of ten, and its small values matter as much as the large ones.
        for size, policy, known in zip(sizes, latest[rows], finite, strict=True):
            if known.any() and policy[known].min() * policy[known].max() <= 0:
                size += _LEAST_SIZE * size[known].mean() or 1.0
        return sizes[finite]

    try:
        fixed_point(image_of, start[rows].ravel(), sizes_of, looseness * _POLICY_CHANGE, _MOST_ROUNDS, plain_rounds)
    except NoConvergence:
        raise (folds[-1] if folds else Unsettled(choices.setting.place, "policies")) from None
    return latest
