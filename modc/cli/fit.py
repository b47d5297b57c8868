"""`modc fit`: finds the parameters that come nearest the file's targets, then reports as `modc solve` does."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable

from modc.api.model import Model
from modc.api.results import Results
from modc.cli.solve import solve_and_report
from modc.run.state import RunState


def run(arguments: Namespace) -> int:
    def fit(
        model: Model,
        settings: dict[str, float],
        scenarios: list[str] | None,
        say: Callable[[str], None],
        finished: Callable[[RunState], None],
    ) -> Results:
        return model._fit(
            settings, scenarios, arguments.data, arguments.strict, seed=arguments.seed, announce=say, finished=finished
        )

    return solve_and_report(arguments, fit)
