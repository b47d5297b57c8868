"""The commands that look at the model and change nothing: resid, check, model_info and model_diagnostics."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import numpy as np

from modc.runtime.arrays import Array
from modc.runtime.diagnosis import static_dependence
from modc.runtime.errors import ModelError, SolveError, listing
from modc.runtime.first_order import check_stability, first_order_form
from modc.runtime.model import At
from modc.runtime.steady import StaticProblem
from modc.runtime.steady_commands import SteadyCommands
from modc.runtime.trust_region import block_order

# The time for the eigenvalues grows with the cube of this.
MAX_CHECKED_STATES = 3000


class InspectingCommands(SteadyCommands):
    def resid(self, at: At) -> None:
        # Before a solve, nothing rests on it: a value that is missing shows as NaN.
        level = self.level()
        with suppress(ModelError):
            level = self.starting_level()
        residuals = self.evaluator.static_residuals(level)
        labels = self.evaluator.equations.rows
        self.results.residuals.append({labels[row].label: float(residuals[row]) for row in self.evaluator.static_rows})

    def check(self, at: At, **options: Any) -> None:
        self.update_options(options, at)
        level = self.find_steady_state(at)
        if self.dry:
            return
        form = first_order_form(self.evaluator, level, self.static_problem(level).pairs)
        if form.size > MAX_CHECKED_STATES:
            raise self.error(
                f"with its longer leads and lags the model has {form.size:,} variables, and the limit for check is {MAX_CHECKED_STATES:,}",
                at,
            )
        for entry in np.flatnonzero(~np.isfinite(form.values))[:1]:
            slope = f"{self.evaluator.describe(form.rows[entry])} has no finite derivative at the steady state"
            raise SolveError(f"check has no eigenvalues to give: {slope}", self.model.place(at))
        try:
            found = check_stability(form, level[: self.evaluator.size], self.options.get("qz_criterium", 1 + 1e-6))
        except (np.linalg.LinAlgError, ValueError):
            message = f"check has no eigenvalues to give: the linearised model is singular. {self._diagnostics(level)}"
            raise SolveError(message, self.model.place(at)) from None
        self.results.checks.append(found)
        if not found.stable:
            self.notice(f"the Blanchard-Kahn conditions fail: {found.verdict}", at)

    def model_diagnostics(self, at: At) -> None:
        try:
            self.results.reports.append("Diagnostics: " + self._diagnostics(self.find_steady_state(at)))
        except SolveError as fault:
            self.results.reports.append("Diagnostics: " + fault.message)

    def _diagnostics(self, level: Array) -> str:
        cause = static_dependence(self.static_problem(level), level)
        return f"At the steady state, {cause}." if cause else "The static Jacobian has full rank at the steady state."

    def model_info(self, at: At) -> None:
        evaluator = self.evaluator
        lagged, leading = (
            set(evaluator.symbols[evaluator.dynamic & (sign * evaluator.shifts > 0)]) for sign in (-1, 1)
        )
        groups = {"with a lag": lagged, "with a lead": leading, "static": set(range(evaluator.size)) - lagged - leading}
        lines = [f"{evaluator.size} equations"]
        lines += [
            f"{len(group)} {kind}: {listing([evaluator.names[symbol] for symbol in sorted(group)], 30)}"
            for kind, group in groups.items()
        ]
        problem = StaticProblem(evaluator, evaluator.static_rows, np.arange(evaluator.size))
        blocks = [unknowns for stage in block_order(problem.sparsity) for _, unknowns in stage]
        largest = [evaluator.names[symbol] for symbol in max(blocks, key=len)]
        lines.append(f"The steady state has {len(blocks)} blocks, the largest in {listing(largest, 30)}")
        self.results.reports.append("\n  ".join(["Model information:", *lines]))
