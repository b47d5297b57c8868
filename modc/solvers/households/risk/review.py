"""Says how far a solution can be trusted. What makes it wrong is a failure, and what makes it rough is a remark."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from modc.numerics.markov import long_run_shares
from modc.solvers.households.block import HouseholdFailure, Stationary
from modc.solvers.households.risk.choices import Choices
from modc.solvers.households.risk.edges import Edge, at_edges
from modc.solvers.households.risk.failures import BelowGrid, NoRisk, UnlimitedWealth, Unsettled
from modc.solvers.households.risk.setting import Setting
from modc.solvers.households.risk.stationary import StationaryHouseholds, endless_policies, rows_with_leads
from modc.solvers.households.risk.transition import HouseholdPath

# The sums are off by about the share of a state that is lost at an end of its grid. Above these, the user is told.
_LOST_AT_TOP, _LOST_AT_BOTTOM = 1e-4, 1e-6
# A mean Euler error above this moves the sums in their third digit or sooner.
_COARSE = 2e-3
# The histogram at the end of a path may differ from the terminal one by this share of the households.
_STILL_MOVING = 0.005
# To see what the very rich do, the grid is made this many times as long, with so many more points.
_LONGER, _MORE_POINTS = 1000.0, 60
# Their wealth has no limit unless its logarithm falls by more than this in a period, which rounding could explain.
_LEAST_DECLINE = 1e-7
# Policies are nudged by this share, and stepped backwards until the nudge has fallen or grown by these factors.
_NUDGE, _FALLEN, _GROWN, _MOST_STEPS = 1e-7, 0.7, 1e5, 2000


def review_stationary(stationary: StationaryHouseholds) -> list[str]:
    """Raises a HouseholdFailure."""
    remarks = []
    for state, edge in at_edges(stationary.flow, stationary.histogram, stationary.sampled).items():
        _require_above_bottom(stationary, state, edge)
        if edge.held_at_top > _LOST_AT_TOP:
            _require_limit(stationary, state)
            remarks.append(_piling_up(stationary, state, edge, "in the steady state"))
    _require_stable(stationary)
    return remarks


def review_accuracy(stationary: StationaryHouseholds, euler_errors: dict[str, dict[str, float]]) -> list[str]:
    return [
        f"the grid of the {stationary.setting.households.name} is coarse: between its points, {label} is off by "
        f"{100 * error['mean']:.2g}% on average. Give it more points"
        for label, error in euler_errors.items()
        if error["mean"] > _COARSE
    ]


def review_path(path: HouseholdPath) -> list[str]:
    """Raises a HouseholdFailure."""
    end, remarks = path.walk.end, []
    for state in end.flow.space.grids:
        edges = [each[state] for each in path.edges]
        lowest = int(np.argmax([edge.short_at_bottom for edge in edges]))
        _require_above_bottom(end, state, edges[lowest], lowest + 1)
        highest = int(np.argmax([edge.held_at_top for edge in edges]))
        if edges[highest].held_at_top > _LOST_AT_TOP:
            remarks.append(_piling_up(end, state, edges[highest], f"in period {highest + 1}"))
    # The largest gap between the two cumulative distributions, which no refinement of the grid changes.
    gaps = np.cumsum((path.last_carried - end.carried).sum(axis=1), axis=1)
    if (gap := np.abs(gaps).max(axis=1).sum() / end.carried.sum()) > _STILL_MOVING:
        remarks.append(
            f"the horizon is too short: after {len(path.edges)} periods, {100 * gap:.2g}% of the "
            f"{end.setting.households.name} are still away from their final distribution. Raise periods"
        )
    return remarks


def reason_for_no_steady_state(at_the_guesses: Sequence[Stationary]) -> HouseholdFailure | None:
    """What the households show of why a search has failed."""
    for stationary in at_the_guesses:
        if not isinstance(stationary, StationaryHouseholds) or stationary.setting.has_ages:
            continue
        chains = stationary.choices.space.chains.values()
        if all(np.ptp(chain.values[row > 0]) == 0 for chain in chains for row in chain.transition):
            return NoRisk(stationary.setting.place)
        try:
            review_stationary(stationary)
        except HouseholdFailure as failure:
            return failure
    return None


@np.errstate(all="ignore")
def _require_stable(stationary: StationaryHouseholds) -> None:
    """Endless lives are the limit of long ones only if stepping backwards leads to their policies.

    Without discounting it leads away, although the equations have a solution, which extrapolation can find.
    """
    if stationary.setting.has_ages:
        return
    rows, settled = rows_with_leads(stationary.setting), stationary.policies
    sizes = np.abs(settled[rows]) + _NUDGE**0.5 * np.nanmedian(np.abs(settled[rows]), axis=(1, 2, 3), keepdims=True)
    policies = settled * (1 + _NUDGE)
    for _ in range(_MOST_STEPS):
        policies = stationary.choices.step(policies, policies, range(1))
        distances = np.abs(policies[rows] - settled[rows]) / sizes
        distance = distances[np.isfinite(distances)].max(initial=0.0) / _NUDGE
        if distance < _FALLEN:
            return
        if distance > _GROWN:
            raise Unsettled(stationary.setting.place, "policies")


def _require_above_bottom(stationary: StationaryHouseholds, state: str, edge: Edge, period: int | None = None) -> None:
    if edge.short_at_bottom > _LOST_AT_BOTTOM:
        lowest = stationary.flow.space.grids[state][0]
        raise BelowGrid(stationary.setting.place_of_grid(state), state, lowest, edge.lowest_choice, period)


def _piling_up(stationary: StationaryHouseholds, state: str, edge: Edge, when: str) -> str:
    return (
        f"the {stationary.setting.households.name} pile up at the top of the grid of {state}: {when}, "
        f"{100 * edge.households_at_top:.2g}% of them, who hold {100 * edge.held_at_top:.2g}% of it, would pass "
        f"{stationary.flow.space.grids[state][-1]:g}. What they would save beyond it is lost, so raise the top"
    )


@np.errstate(all="ignore")
def _require_limit(stationary: StationaryHouseholds, state: str) -> None:
    """Income means nothing to the very rich, so their wealth grows at a rate that only patience and returns set."""
    setting: Setting = stationary.setting
    if setting.has_ages:
        return
    space = stationary.choices.space
    grid = space.grids[state]
    beyond = grid[0] + (grid[-1] - grid[0]) * np.geomspace(1, _LONGER, _MORE_POINTS + 1)[1:]
    longer = space.with_grids({**space.grids, state: np.append(grid, beyond)})
    unsupplied = Setting(setting.model, setting.households, replace(setting.supplied, policies={}))
    try:
        policies = endless_policies(Choices(unsupplied, longer, stationary.choices.given), None, 1e3)
    except HouseholdFailure:
        return
    richest = longer.states[state].ravel() == beyond[-1]
    growth = np.log(policies[setting.rows[state], 0][:, richest] / beyond[-1]).min(axis=1)
    # Types that never meet each have a rate of their own.
    if (long_run_shares(space.transition, np.eye(len(growth))) @ growth > -_LEAST_DECLINE).any():
        raise UnlimitedWealth(setting.place, state)
