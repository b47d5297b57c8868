"""A planner's steady state: that of the first-order conditions, with a test that it is a maximum."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.complementarity import Pairs
from modc.numerics.tolerances import Closeness
from modc.solvers.planner.failures import UnsettledFormulas
from modc.solvers.planner.optimality import curvature_at_rest, guess_multipliers, planner_of, sense_at
from modc.solvers.steady.failures import NoSteadyState
from modc.solvers.steady.problem import LevelFormulas, SteadyProblem
from modc.solvers.steady.search import Found
from modc.solvers.steady.solution import Doubt, SteadySolution
from modc.solvers.steady.trends import find_trend

# The parameters that formulas set have settled once a round moves them by less than this share, or this amount.
_SETTLED = Closeness(1e-11, 1e-14)
_MOST_ROUNDS = 50


class PlannerSteadyProblem(SteadyProblem):
    @np.errstate(all="ignore")
    def solve_from(
        self, start: Array, formulas: LevelFormulas | None, previous: SteadySolution | None
    ) -> SteadySolution:
        """Formulas give only a guess here. They may set parameters from the instruments, so they are repeated."""
        evaluator, sense = self.evaluator, previous.sense if previous else 1.0
        if self.options.freed:
            return self._searched(guess_multipliers(evaluator, start), previous, sense)
        # Formulas set no multiplier, and may move the other variables with the parameters.
        compared = (
            [evaluator.index[name] for name in planner_of(evaluator).multipliers] if formulas else self.static.unknowns
        )
        is_continued = previous is not None and np.array_equal(start[compared], previous.level[compared])
        for _ in range(_MOST_ROUNDS):
            solution = self._optimum(start if is_continued else guess_multipliers(evaluator, start), previous, sense)
            start, sense = formulas(solution.level) if formulas else solution.level, solution.sense
            old, new = solution.level[evaluator.variable_count :], start[evaluator.variable_count :]
            if _SETTLED.holds(new, old):
                return replace(solution, doubts=solution.doubts + self._curvature_doubts(solution.level))
        raise UnsettledFormulas

    def _optimum(self, start: Array, previous: SteadySolution | None, sense: float) -> SteadySolution:
        """Bounds need to know whether the objective is a loss, which may show only at the solution."""
        sense = sense_at(self.evaluator, start, sense)
        solution = self._searched(start, previous, sense)
        shown = sense_at(self.evaluator, solution.level, sense)
        return solution if shown == sense else self._searched(start, previous, shown)

    def _curvature_doubts(self, level: Array) -> tuple[Doubt, ...]:
        if planner_of(self.evaluator).game:
            return ()
        curvature = curvature_at_rest(self.evaluator, level, within_bounds=True)
        if curvature > 0:
            return ()
        return (Doubt.MINIMUM if curvature < 0 else Doubt.SADDLE,)

    def _root(self, level: Array, pairs: Pairs | None, before: Array | None) -> Found:
        try:
            return super()._root(level, pairs, before)
        except NoSteadyState as failure:
            if self.options.freed or find_trend(self.static, level):
                raise
            from modc.solvers.planner.proximal import rescue_steady_state

            return Found(rescue_steady_state(self.static, level, pairs, failure))

    def _solution(self, level: Array, pairs: Pairs | None, found: Found) -> SteadySolution:
        return replace(super()._solution(level, pairs, found), is_plain_root=False)
