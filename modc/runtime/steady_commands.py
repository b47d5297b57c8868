"""The commands that find a steady state: steady and calibration."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import numpy as np

from modc.runtime.arrays import Array
from modc.runtime.complementarity import Pairs
from modc.runtime.diagnosis import static_dependence, steady_failure
from modc.runtime.errors import ModcError, SolveError
from modc.runtime.model import At, Evaluator
from modc.runtime.newton import NoConvergence, Root, finite_jacobian
from modc.runtime.planner import curvature_at_rest, guess_multipliers, planner_of
from modc.runtime.planner_rescue import rescue_steady_state
from modc.runtime.results import SteadyState
from modc.runtime.setting import Setting, Stopped
from modc.runtime.steady import StaticProblem

# Dynare's default for tolf.
FORMULA_TOLERANCE = float(np.finfo(float).eps ** (1 / 3))


class SteadyCommands(Setting):
    #: The level of the last steady state found, from which the next one is continued.
    last_steady: Array | None = None
    #: 1 while a planner maximises, and -1 once the objective has shown itself to be a loss.
    sense = 1.0
    _formula_fault: ModcError | None = None

    @property
    def evaluator(self) -> Evaluator:
        return self.model.evaluator

    def level(self) -> Array:
        return np.concatenate([self.values.array, self.parameters.array])

    def adopt(self, level: Array) -> None:
        self.values.array[:] = level[: self.evaluator.variable_count]

    def steady(self, at: At, **options: Any) -> None:
        self.update_options(options, at)
        if self.options.get("homotopy_mode") and self.homotopy:
            self._move_by_homotopy(at)
        elif self.homotopy:
            self.notice("as in Dynare 5, homotopy_setup has no effect without steady(homotopy_mode = 1)", at)
        self._record(self.find_steady_state(at))

    def _settle(self, at: At) -> None:
        """Moves to the steady state without reporting it."""
        self.last_steady = self.find_steady_state(at)
        self.adopt(self.last_steady)

    def _record(self, level: Array) -> None:
        self.adopt(level)
        self.last_steady = level
        hidden = self.evaluator.equations.auxiliaries
        named = zip(self.model.endogenous, (level + 0.0).tolist(), strict=False)
        self.results.steady_states.append(SteadyState((name, value) for name, value in named if name not in hidden))
        if self.steady_only:
            raise Stopped

    def find_steady_state(self, at: At) -> Array:
        """The level of the steady state for the current parameters and exogenous values. It changes no variable."""
        level = self.starting_level()
        if self.dry:
            return level
        if self.evaluator.equations.planner:
            return self._planner_steady_state(level, at)
        if self.model.steady_state_model:
            self._verify_formulas(level, at)
            return level
        if self.model.steady_state_file:
            self.notice(f"{self.model.steady_state_file} is not run: the steady state is found numerically instead")
        return self._solve_static(self.static_problem(level), level, at)

    def starting_level(self, free: tuple[str, ...] = ()) -> Array:
        """The current values, passed through steady_state_model if there is one, and checked to be known."""
        if self.blocked:
            raise self.blocked
        kept = self.values.array.copy()
        if self.model.steady_state_model:
            self.model.steady_state_model(self)
        self.require_parameters(free)
        self.require_values()
        level = self.level()
        self.values.array[:] = kept
        return self.with_auxiliaries(level)

    def formula(self, name: str, value: Any, at: At) -> Any:
        """One assignment of steady_state_model, to a variable, a parameter or a temporary."""
        cause: ModcError | None = self.cause(at)
        if not cause and np.isnan(value) and not self.dry:
            message = f"steady_state_model gives '{name}' no number: look for a log or power of a negative number"
            cause = self._formula_fault or SolveError(message, self.model.place(at))
        # A temporary may go unused, so its fault counts only once it reaches the model.
        if cause and name not in self.overrides and (name in self.values.index or name in self.model.needed):
            raise cause
        self._formula_fault = cause or self._formula_fault
        if name in self.parameters.index:
            self.assign(name, value, at, workspace=False)
        elif name in self.values.index:
            self.values.store(name, value)
        return np.float64(value)

    def with_auxiliaries(self, level: Array) -> Array:
        for name, row in self.evaluator.equations.auxiliaries.items():
            level[self.evaluator.index[name]] -= np.nan_to_num(self.evaluator.static_residuals(level)[row])
        return level

    def pairs(self, level: Array, tagged: bool) -> Pairs | None:
        """The planner's constraints, and with `tagged` the mcp tags too."""
        equations = self.evaluator.equations
        chosen = [index for index, pair in enumerate(equations.pairs) if tagged or pair.origin != "tag"]
        if not chosen or not equations.bounds:
            return None
        pairs = [equations.pairs[index] for index in chosen]
        lower, upper = np.array(equations.bounds(level[self.evaluator.variable_count :]), dtype=float)[chosen].T
        for pair, low, high in zip(pairs, lower, upper, strict=True):
            if not low <= high:
                raise self.error(f"no value satisfies {pair.text}", equations.rows[pair.row].at)
        signs = np.array([self.sense if pair.origin == "ramsey_constraints" else 1.0 for pair in pairs])
        unknowns = np.array([self.evaluator.index[pair.variable] for pair in pairs])
        priced = {row: name for name, row in equations.planner.multipliers.items()} if equations.planner else {}
        multipliers = np.array([self.evaluator.index.get(priced.get(pair.row, ""), -1) for pair in pairs])
        rows = np.array([pair.row for pair in pairs])
        prices = np.abs(level[[self.evaluator.index[name] for name in priced.values()]]).max(initial=0)
        if 0 < prices < 1e-6 and np.abs(level[: self.evaluator.size]).max() > 1:
            # Beside such multipliers, the rounding error of a binding constraint would look like slack.
            signs *= np.where(multipliers == unknowns, prices, 1 / prices)
        return Pairs(rows, unknowns, lower, upper, signs, np.where(multipliers == unknowns, -1, multipliers))

    def static_problem(self, level: Array) -> StaticProblem:
        pairs = self.pairs(level, tagged=self.options.get("solve_algo") in (10, 11))
        return StaticProblem(self.evaluator, self.evaluator.static_rows, np.arange(self.evaluator.size), pairs)

    def _solve_static(self, problem: StaticProblem, level: Array, at: At) -> Array:
        root = self._nearest_root(problem, level, at)
        solved = problem.level_at(level, root.point)
        if cause := static_dependence(problem, solved):
            if self.model.steady_state_file:
                reason = (
                    f"modc does not run {self.model.steady_state_file}, and cannot tell which steady state it picks"
                )
                raise self.error(f"{reason}: {cause}. Write it as a steady_state_model block", at)
            self.notice(f"the steady state is not unique, and this one depends on the guesses: {cause}", at)
        return solved

    def _nearest_root(self, problem: StaticProblem, level: Array, at: At) -> Root:
        """Continues from the last steady state. If the file has given new guesses, they may pick another root."""
        guess, continued = level[problem.unknowns], None
        if self.last_steady is not None:
            with suppress(NoConvergence):
                continued = problem.continued(self.last_steady, level)
            if continued and np.array_equal(guess, self.last_steady[problem.unknowns]):
                return continued
        try:
            root, remark = problem.solve(level, max(FORMULA_TOLERANCE, self.options.get("tolf", 0)))
        except NoConvergence as failure:
            if continued:
                return continued
            error = steady_failure(problem, level, failure, "no steady state was found")
            if self.model.steady_state_file:
                reason = (
                    f"modc does not run {self.model.steady_state_file}: give guesses in initval, or steady_state_model"
                )
                raise self.error(f"{reason}\n{error.message}", at) from None
            if self.evaluator.equations.planner and len(problem.rows) == self.evaluator.size:
                return rescue_steady_state(problem, level, error)
            raise error from None
        if continued and not np.allclose(root.point, continued.point, 1e-6, 1e-8):
            self.notice("there is more than one steady state: this is the one nearest the new guesses", at)
            size = np.maximum(np.abs(guess), 0.1)
            return min(root, continued, key=lambda found: np.linalg.norm((found.point - guess) / size))
        if self.last_steady is not None and not continued:
            remark = (
                "this steady state could not be reached continuously from the one before: it may be on another branch"
            )
        if remark and not continued:
            self.notice(remark, at)
        return root

    def _verify_formulas(self, level: Array, at: At) -> None:
        problem = self.static_problem(level)
        system, point = problem.system(level), level[problem.unknowns]
        residual = system.residual(point)
        allowed = max(FORMULA_TOLERANCE, self.options.get("tolf", 0))
        if (np.abs(residual) <= allowed).all():
            return
        if (np.abs(residual) <= allowed + 1e-13 * finite_jacobian(system, point).magnitude(np.abs(point))).all():
            return
        if self.options.get("nocheck"):
            self.notice("steady_state_model does not solve the static model, which nocheck allows", at)
            return
        outside = None if np.isfinite(residual).all() else point
        failure = NoConvergence("its values do not solve the equations", point, residual, outside)
        raise steady_failure(problem, level, failure, "steady_state_model gives no steady state")

    def _planner_steady_state(self, level: Array, at: At) -> Array:
        """steady_state_model gives only a guess here. It may set parameters from the instruments, so it is repeated."""
        kept = self.values.array.copy()
        for _ in range(50):
            fresh = self.last_steady is None or not np.array_equal(
                kept[: self.evaluator.size], self.last_steady[: self.evaluator.size]
            )
            start = guess_multipliers(self.evaluator, level) if fresh else level
            self.judge_sense(start)
            solved = self._solve_static(self.static_problem(start), start, at)
            if self.judge_sense(solved):
                solved = self._solve_static(self.static_problem(start), start, at)
            self.adopt(solved)
            level = self.starting_level()
            if np.allclose(level[len(kept) :], solved[len(kept) :], 1e-11, 1e-14, equal_nan=True):
                self.values.array[:] = kept
                if (
                    not planner_of(self.evaluator).game
                    and (sense := curvature_at_rest(self.evaluator, solved, True)) <= 0
                ):
                    self.notice(
                        f"this steady state is not a local maximum of planner_objective but {'a minimum, which is right only if it is a loss' if sense else 'a saddle point'}",
                        at,
                    )
                return solved
        raise SolveError("the parameters that steady_state_model sets do not settle", self.model.place(at))

    def judge_sense(self, level: Array) -> bool:
        """Dynare's files state a loss as readily as a utility, and bounds need to know which. True if that changed."""
        if not any(pair.origin == "ramsey_constraints" for pair in self.evaluator.equations.pairs):
            return False
        before, self.sense = self.sense, curvature_at_rest(self.evaluator, level) or self.sense
        return before != self.sense

    def _move_by_homotopy(self, at: At) -> None:
        def move(name: str, value: float) -> None:
            if name in self.parameters.index:
                self.assign(name, value, at, workspace=False)
            else:
                self.values.store(name, value)

        for name, start, _ in self.homotopy:
            if start is not None:
                move(name, start)
        self._settle(at)
        for name, _, end in self.homotopy:
            move(name, end)

    def calibrate(self, names: tuple[str, ...], targets: tuple[int, ...], at: At) -> None:
        for name in names:
            if name in self.overrides:
                raise self.error(
                    f"'{name}' is calibrated here, so it cannot be set as well: set its target instead", at
                )
            if name in self.parameters.unknown:
                self.parameters.store(name, 0.5)
        evaluator, level = self.evaluator, self.starting_level()
        rows = np.append(evaluator.static_rows, [evaluator.equations.extra_rows[target] for target in targets])
        unknowns = np.append(np.arange(evaluator.size), [evaluator.index[name] for name in names])
        problem = StaticProblem(evaluator, rows, unknowns, self.static_problem(level).pairs)
        if not self.dry:
            if evaluator.equations.planner:
                level = guess_multipliers(evaluator, level)
            level = self._solve_static(problem, level, at)
        for name in names:
            self.assign(name, level[evaluator.index[name]], at)
        self._record(level)
