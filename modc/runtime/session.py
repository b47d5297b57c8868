"""What a generated module's commands run on: the setting, the steady-state commands, and simulation."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from modc.runtime.arrays import Array
from modc.runtime.complementarity import as_equations
from modc.runtime.diagnosis import dependence, path_failure, stacked_symbols
from modc.runtime.errors import SolveError
from modc.runtime.first_order import first_order_form
from modc.runtime.inspection import InspectingCommands
from modc.runtime.iterative import Gmres, has_tiny_units
from modc.runtime.linear import Matrix
from modc.runtime.model import At
from modc.runtime.newton import NoConvergence, Root, System, finite_jacobian, newton
from modc.runtime.path_results import make_path, unsettled
from modc.runtime.paths import PathProblem
from modc.runtime.planner import guess_multipliers, verify_optimum
from modc.runtime.planner_rescue import rescue_path
from modc.runtime.schedule import MAX_UNKNOWNS, apply_shocks, check_shocks, news_dates, starting_table
from modc.runtime.setting import Shock
from modc.runtime.stack import Stack

# From this many variables, a factorisation of the band costs more than GMRES with its preconditioner.
ITERATIVE_FROM = 50


@dataclass
class Simulation:
    """What perfect_foresight_setup prepared."""

    periods: int
    table: Array
    shocks: list[Shock]
    with_news: bool


class Session(InspectingCommands):
    simulation: Simulation | None = None

    def perfect_foresight_setup(self, at: At, with_news: bool = False, **options: Any) -> None:
        self.update_options(options, at)
        if self.blocked or self.paths_blocked:
            self.simulation = None
            return
        periods = self.options.get("periods")
        if periods is None or not (periods >= 1 and periods % 1 == 0):
            raise self.error("the simulation needs its length, a whole number: write periods = 100", at)
        evaluator = self.evaluator
        if (periods + evaluator.lags + evaluator.leads) * evaluator.variable_count > MAX_UNKNOWNS:
            size = f"{evaluator.variable_count} variables over {periods:,.0f} periods"
            raise self.error(f"{size} are more than the limit of {MAX_UNKNOWNS:,} variables times periods", at)
        check_shocks(self.shocks, int(periods), with_news)
        if any(shock.first == 0 for shock in self.shocks):
            self.notice("as in Dynare, a shock in period 0 has no effect: give that value in histval", at)
        if self.options.get("endval_steady") or self.model.steady_state_file:
            self._settle(at)
        elif self.model.steady_state_model and not (evaluator.equations.planner and self.last_steady is not None):
            self.adopt(self.starting_level())
        self.require_values()
        if evaluator.equations.auxiliaries:
            self.adopt(self.with_auxiliaries(self.level()))
            if self.initial is not None:
                self.initial = self.with_auxiliaries(np.append(self.initial, self.parameters.array))[
                    : len(self.initial)
                ]
        table = starting_table(self, evaluator, int(periods), self.values.array)
        apply_shocks(table, evaluator, self.shocks, 1)
        self.simulation = Simulation(int(periods), table, list(self.shocks), with_news)

    def perfect_foresight_solver(self, at: At, **options: Any) -> None:
        self.update_options(options, at)
        self.require_parameters()
        if self.paths_blocked:
            raise self.paths_blocked
        simulation, evaluator = self.simulation, self.evaluator
        if simulation is None:
            raise self.error("perfect_foresight_setup(periods = ...) has to come before the solver", at)
        if self.dry:
            return
        table, periods = simulation.table.copy(), simulation.periods
        roots: list[tuple[Root, str]] = []
        for date in news_dates(simulation.shocks):
            if date > 1:
                if self.options.get("constant_simulation_length"):
                    added = date - 1 + simulation.periods - periods
                    table, periods = np.pad(table, ((0, 0), (0, added)), "edge"), periods + added
                apply_shocks(table, evaluator, simulation.shocks, date)
            if self._needs_terminal_state(simulation, table, date):
                self._move_terminal_state(table, periods, date, at)
            roots.append(self._replan(table[:, date - 1 :], periods - date + 1, date, at))
        if not simulation.with_news:
            simulation.table = table
        stack = self._stack(periods)
        self.results.paths.append(make_path(self, stack, table, roots))
        if warning := unsettled(stack, table, self.last_steady is not None):
            self.notice(warning, at)

    def _needs_terminal_state(self, simulation: Simulation, table: Array, date: int) -> bool:
        evaluator = self.evaluator
        if evaluator.equations.terminal_rows or (evaluator.equations.planner and self.last_steady is None):
            return False
        if date > 1:
            return not np.array_equal(table[evaluator.size :, -1], self.values.array[evaluator.size :])
        return bool(self.options.get("endval_steady") or (simulation.with_news and evaluator.looks_ahead))

    def _move_terminal_state(self, table: Array, periods: int, date: int, at: At) -> None:
        size, lags = self.evaluator.size, self.evaluator.lags
        self.values.array[size:] = table[size:, -1]
        before = self.values.array[:size].copy()
        self._settle(at)
        if not np.array_equal(before, self.values.array[:size]):
            table[:size, lags + (0 if date == 1 else periods) :] = self.values.array[:size, None]

    def _stack(self, periods: int) -> Stack:
        method = self.options.get("linear_solver")
        layouts, key = self.evaluator.layouts, (periods, None if method == "gmres" else method)
        if method == "dense" and periods * self.evaluator.size > 10_000:
            raise self.error("linear_solver = dense takes at most 10,000 variables times periods", None)
        if key not in layouts:
            layouts.clear()
            layouts[key] = Stack(self.evaluator, *key)
        return layouts[key]

    def _replan(self, table: Array, periods: int, date: int, at: At) -> tuple[Root, str]:
        """Solves for the periods of `table` in place."""
        evaluator, stack, level = self.evaluator, self._stack(periods), self.level()
        tagged = bool(self.options.get("lmmcp")) or (
            self.options.get("stack_solve_algo") == 7 and self.options.get("solve_algo") in (10, 11)
        )
        if not tagged and any(pair.origin == "tag" for pair in evaluator.equations.pairs):
            self.notice(
                "as in Dynare, complementarity conditions are ignored without perfect_foresight_solver(lmmcp)", at
            )
        if evaluator.equations.planner and self.last_steady is None and date == 1:
            self._guess_plan(stack, table, level, at)
        pairs = self.pairs(level, tagged)
        if pairs is not None and self.options.get("linear_approximation"):
            raise self.error("linear_approximation cannot keep bounds: leave it out", at)
        method = self.options.get("linear_solver")
        iterative = method == "gmres" or (not method and evaluator.size >= ITERATIVE_FROM and periods >= 20)
        gmres = (
            Gmres(lambda: first_order_form(evaluator, level, pairs), periods)
            if iterative and not len(stack.closed) and not has_tiny_units(evaluator, level)
            else None
        )
        stack.sparsity.iterative = gmres
        problem = PathProblem(stack, table, level, pairs)
        key = (len(self.results.paths), date)
        try:
            if self.options.get("linear_approximation"):
                root, method = newton(self._linearised(stack, table, level, at), problem.guess), "linear approximation"
            else:
                root, method = problem.solve(self.hints.get(key))
        except NoConvergence as failure:
            error = path_failure(stack, table, level, failure, date)
            if not evaluator.equations.planner:
                raise error from None
            root, method = rescue_path(problem, error, date), "proximal steps"
        self.solutions[key] = root.point, method != "Newton" and evaluator.looks_ahead and evaluator.looks_back
        if evaluator.looks_ahead and (root.jacobian.singular or not (root.iterations or gmres)):
            self._report_singular(problem, root, at)
        if evaluator.equations.planner and (remark := verify_optimum(problem, root, self.model.place(at))):
            self.notice(remark, at)
        table[:] = stack.table_at(table, root.point)
        return root, method + (", GMRES" if gmres and gmres.solves else f", {stack.sparsity.method} LU")

    def _guess_plan(self, stack: Stack, table: Array, level: Array, at: At) -> None:
        guessed = guess_multipliers(self.evaluator, level)
        self.judge_sense(guessed)
        planner = self.evaluator.equations.planner
        for symbol in (self.evaluator.index[name] for name in (planner.multipliers if planner else ())):
            table[symbol, stack.first : stack.end] = guessed[symbol]
        if not len(stack.closed):
            self.notice("no steady comes first, so the planner puts no value on what is left after the last period", at)

    def _report_singular(self, problem: PathProblem, root: Root, at: At) -> None:
        stack = problem.stack
        jacobian = finite_jacobian(as_equations(problem.system, problem.pairs), root.point)
        if jacobian.is_singular():
            cause = dependence(
                self.evaluator, jacobian, lambda row: stack.row_and_period(row)[0], stacked_symbols(stack)
            )
            self.notice(
                f"the stacked Jacobian is singular but the system is consistent, so this may be one path of many: {cause}",
                at,
            )

    def _linearised(self, stack: Stack, table: Array, level: Array, at: At) -> System:
        """The stacked system to first order around the terminal steady state."""
        rest = np.repeat(self.values.array[:, None], table.shape[1], axis=1)
        at_rest, centre = stack.system(rest, level), stack.point_of(rest)
        if not np.abs(at_rest.residual(centre)).max() < 1e-5:
            raise SolveError("linear_approximation needs a steady state: put steady before it", self.model.place(at))
        given = stack.table_at(table, centre) - rest
        step = 1e-5 / max(1e-5, np.abs(given / np.maximum(np.abs(rest), 0.1)).max())
        ahead, behind = (stack.system(rest + sign * step * given, level).residual(centre) for sign in (1, -1))
        jacobian = at_rest.jacobian(centre)
        return System(
            lambda point: (ahead - behind) / (2 * step) + jacobian.dot(point - centre),
            lambda point: Matrix(jacobian.sparsity, jacobian.values),
        )
