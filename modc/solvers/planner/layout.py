"""Where a planner's choices, laws and inequalities are among the model's variables and rows."""

from __future__ import annotations

import numpy as np

from modc.core.evaluator import Evaluator


class Layout:
    def __init__(self, evaluator: Evaluator) -> None:
        planner, index = evaluator.equations.planner, evaluator.index
        assert planner
        self.evaluator = evaluator
        #: The objective's row, and the discount factor's place in a level.
        self.objective, self.discount = planner.objective, index[planner.discount]
        self.choices = np.array([index[name] for name in planner.conditions], dtype=int)
        self.conditions = np.array(list(planner.conditions.values()), dtype=int)
        #: The model's own variables and equations, with the processes that the planner cannot move.
        self.own = np.array([at for at in range(evaluator.size) if evaluator.names[at] not in planner.multipliers])
        self.laws = np.arange(self.conditions.min())

        equalities = {name: row for name, row in planner.multipliers.items() if name not in planner.slacks}
        constraints = equalities | dict(planner.slacks)
        #: For each equation and then each inequality that limits the planner: its row, and its multiplier.
        self.rows = np.array(list(constraints.values()), dtype=int)
        self.prices = np.array([index[name] for name in constraints], dtype=int)
        self.is_inequality = np.arange(len(constraints)) >= len(equalities)
        #: The Lagrangian has the multiplier times right minus left, or times the slack.
        self.signs = np.where(self.is_inequality, 1.0, -1.0)
        self.slacks = self.rows[self.is_inequality]
        # Modules of runtime interface 1 need not say what is linear, but a plain bound is.
        plain = {pair.row for pair in evaluator.equations.pairs if pair.variable not in planner.slacks}
        self.is_linear = np.array(
            [name in planner.linear or planner.multipliers[name] in plain for name in constraints], bool
        )
