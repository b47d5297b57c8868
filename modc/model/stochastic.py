"""Reads the stochastic commands and the covariances of shocks, and works out what they need of the compiler."""

from __future__ import annotations

from collections.abc import Sequence

from modc.model.data import Command, Model
from modc.model.scope import Scope
from modc.syntax.keywords import STOCHASTIC_COMMANDS
from modc.syntax.source import Position, SourceError
from modc.syntax.statements import MatlabLine, MomentRow, Statement

#: The actions that solve the model.
STOCHASTIC_ACTIONS = {"stoch_simul", "forecast", "extended_path", "evaluate_planner_objective"}


class StochasticReader:
    def __init__(self, scope: Scope, items: Sequence[Statement | MatlabLine]) -> None:
        self._items = items
        #: What is not run, and where it stands.
        self.skipped: list[tuple[str, Position]] = []

    def read(self, statement: Statement) -> list[Command]:
        """The commands for a stochastic statement, or for the variances in a shocks block. None for any other."""
        keyword, at = statement.keyword, statement.at
        if keyword == "sigma_e" or any(isinstance(row, MomentRow) for row in statement.rows):
            self.skipped.append(("shocks (variances)", at))
        elif keyword in STOCHASTIC_COMMANDS:
            self.skipped.append((keyword, at))
        if keyword == "discretionary_policy":
            return [Command("block", at, (f"modc skips {keyword}, which changes what Dynare would solve next",))]
        return []

    def completed(self, model: Model) -> Model:
        """The model with what its stochastic commands need."""
        for item in self._items if len(model.equations) < len(model.endogenous) else ():
            if isinstance(item, Statement) and item.keyword == "discretionary_policy":
                message = "modc does not solve for discretionary policy; under commitment, use ramsey_model"
                raise SourceError(message, item.at)
        return model
