"""The decision rule as a function of the steady state and the parameters."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from modc.core.compiled_model import PLANNER_DISCOUNT, CompiledModel
from modc.core.evaluator import evaluator_of, perturbation_evaluator_of
from modc.core.linearisation import linearisation
from modc.numerics.arrays import Array
from modc.numerics.tolerances import DIFFERENCE_STEP, LEAST_SIZE, ROUNDING_ERROR
from modc.solvers.perturbation import failures
from modc.solvers.perturbation.first_order import Inexact, Unstable, first_order_rule, verify
from modc.solvers.perturbation.local_model import LocalModel
from modc.solvers.perturbation.rule import Rule
from modc.solvers.perturbation.solution import Solution
from modc.solvers.perturbation.stability import DEFAULT_THRESHOLD
from modc.solvers.perturbation.units import units_of_large_movers

#: The time grows with the cube of the number of variables, and the memory with its square.
MAX_VARIABLES = 10_000
#: The rounds that the iteration under discretion has, beyond any that the file allows.
DISCRETION_ROUNDS = 20_000


@dataclass(frozen=True)
class LinearOptions:
    order: int = 1
    #: A root is stable if its modulus is below this.
    threshold: float = DEFAULT_THRESHOLD
    loglinear: bool = False
    pruning: bool = False
    discretion_rounds: int = DISCRETION_ROUNDS
    #: Each row that is slack at the steady state, with the variable that stays on its bound instead.
    held: Mapping[int, int] | None = None
    #: For how many periods the values of `varexo_det` are known in advance.
    announced: int = 0
    #: Whether even a small model tries doubling before the QZ decomposition. That pays in a loop over parameters.
    eager: bool = False
    #: With households: a Stationary for each dimension, from which those at the steady state are sought.
    households: tuple[Any, ...] = ()


class LinearProblem:
    """Expands E f(y(-1), y, y(+1), u) = 0 at a steady state, and finds the rule y = g(y(-1), u). It never changes.

    `first_order.py` has the mathematics of the first order, and `higher_order.py` that of the others.
    """

    def __init__(self, model: CompiledModel, options: LinearOptions) -> None:
        assert model.perturbation
        self.model, self.options, self.perturbation = model, options, model.perturbation
        evaluator = perturbation_evaluator_of(model)
        exogenous = range(evaluator.size, evaluator.variable_count)
        shocks = [symbol for symbol in exogenous if evaluator.names[symbol] not in self.perturbation.deterministic]
        self.layout = linearisation(evaluator, evaluator.input_dated, shocks, options.held or {}, options.announced)

    @np.errstate(all="ignore")
    def solve(self, level: Array, factor: Array) -> Solution:
        """`level` is the steady state with the parameters. Raises a Failure.

        `factor`, of shape (shocks, shocks), is Cholesky's factor of the shocks' covariance. The rule has a lower order
        than was asked for if the model's higher derivatives are all zero.
        """
        local = self.expanded(level)
        drawn = np.flatnonzero(factor.any(axis=1))
        factor = factor[:, drawn]
        if self.perturbation.instruments:
            in_levels = self._under_discretion(local)
        else:
            in_levels = self.rule_of(local, factor, self.options.order)
        rule, logged = in_levels, np.zeros(local.form.size, dtype=bool)
        if self.options.loglinear and rule.order == 1:
            logged = self._logged(local)
            rule = rule.in_logs(logged, local.steady_state)
        pruning = self.options.pruning and rule.order > 1
        margin = max(abs(self.options.threshold - 1), ROUNDING_ERROR)
        return Solution(level, local, rule, factor, drawn, pruning, logged, in_levels, margin)

    def derivatives(self, solution: Solution, moves: Array) -> Array:
        """The derivative of the rule's linear terms along each row of `moves`, which are changes of the level.

        With the steady state's derivatives for `moves`, these are the derivatives by the parameters.
        """
        factor = np.zeros((len(solution.factor),) * 2)
        factor[:, solution.drawn] = solution.factor
        slopes = []
        for move in moves:
            largest = np.nanmax(np.abs(move) / np.maximum(np.abs(solution.level), LEAST_SIZE))
            step = DIFFERENCE_STEP / (largest or 1.0)
            ahead, behind = (self.solve(solution.level + side * step * move, factor).rule.linear for side in (1, -1))
            slopes.append((ahead - behind) / (2 * step))
        return np.array(slopes)

    def expanded(self, level: Array) -> LocalModel:
        if len(self.layout.carried) > MAX_VARIABLES:
            raise failures.TooManyVariables(len(self.layout.carried), MAX_VARIABLES, "a decision rule")
        level = self.with_expectations(level)
        form, impact = self.layout.at(level)
        broken = np.append(form.rows[~np.isfinite(form.values)], np.nonzero(~np.isfinite(impact))[0])
        if len(broken):
            raise failures.NoDerivative(self.layout.evaluator, broken[0], 1)
        return LocalModel(self.perturbation, self.layout, level, form, impact)

    def rule_of(self, local: LocalModel, factor: Array, order: int) -> Rule:
        """`local` may have more variables than the model, such as welfare."""
        if order > self.perturbation.order:
            raise failures.OrderNotCompiled(order)
        if order == 1 or not self.perturbation.is_curved:
            return self._first_order(local, factor)
        from modc.solvers.perturbation.derivatives import Derivatives
        from modc.solvers.perturbation.higher_order import MAX_COEFFICIENTS, coefficient_count, higher_order_rule

        derivatives = Derivatives(local, order)
        if not derivatives.curvatures:
            return self._first_order(local, factor)
        if (count := coefficient_count(local, order)) > MAX_COEFFICIENTS:
            raise failures.TooManyCoefficients(local, order, count, MAX_COEFFICIENTS)
        linear = self._first_order(local, factor)
        try:
            rule = higher_order_rule(local, linear, derivatives, factor, order)
        except np.linalg.LinAlgError:
            raise failures.UnboundedRisk(order) from None
        if not all(np.isfinite(part).all() for part in rule.polynomial().by_degree):
            raise failures.UnboundedRisk(order)
        return rule

    def with_expectations(self, level: Array) -> Array:
        """Adds the steady state of the variables that stand for nonlinear terms with a long lead."""
        own, evaluator = len(self.model.endogenous), self.layout.evaluator
        if own == evaluator.size:
            return level
        level = np.insert(level, own, np.zeros(evaluator.size - own))
        level[own : evaluator.size] = -evaluator.static_residuals(level)[own : evaluator.size]
        return level

    def _first_order(self, local: LocalModel, factor: Array) -> Rule:
        threshold, eager = self.options.threshold, self.options.eager
        try:
            rule = first_order_rule(local.form, local.impact, local.steady_state, threshold, eager)
            units = units_of_large_movers(rule, local.form, factor)
            return rule if units is None else first_order_rule(local.form, local.impact, units, threshold)
        except Unstable as fault:
            raise failures.NoUniqueSolution(fault.decomposition, local) from None
        except Inexact as fault:
            raise failures.InexactRule(local, fault.row, fault.misfit) from None
        except np.linalg.LinAlgError:
            raise failures.SingularModel(evaluator_of(self.model), local.own_level) from None

    def _under_discretion(self, local: LocalModel) -> Rule:
        from modc.solvers.perturbation.discretion import NoEquilibrium, discretionary_rule

        # The model's last equations only stand in for the instruments' rules.
        binding, own = np.ones(local.form.size, dtype=bool), len(self.model.endogenous)
        binding[own - len(self.perturbation.instruments) : own] = False
        constraints = local.form._replace(values=np.where(binding[local.form.rows], local.form.values, 0.0))
        discount = local.level[local.evaluator.index[PLANNER_DISCOUNT]]
        try:
            rule = discretionary_rule(local, binding, discount, self.options.discretion_rounds)
            verify(rule, constraints, np.where(binding[:, None], local.impact, 0.0))
        except (NoEquilibrium, np.linalg.LinAlgError) as fault:
            raise failures.NoDiscretion(fault) from None
        except Inexact as fault:
            raise failures.InexactRule(local, fault.row, fault.misfit) from None
        largest = np.abs(np.linalg.eigvals(rule.transition)).max(initial=0)
        if largest > self.options.threshold:
            raise failures.ExplosiveDiscretion(largest)
        return rule

    def _logged(self, local: LocalModel) -> Array:
        """The variables that the file declares, and their carriers. Multipliers stay in levels."""
        planner = evaluator_of(self.model).equations.planner
        prices = planner.multipliers if planner else ()
        own = [local.evaluator.index[name] for name in self.model.reported_variables if name not in prices]
        if names := [local.name(variable) for variable in own if not local.level[variable] > 0]:
            raise failures.NoLogarithm(names)
        return np.isin(self.layout.symbols, own)
