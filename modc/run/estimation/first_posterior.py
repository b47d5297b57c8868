"""The posterior of a file's first estimation, for a caller who searches or samples it by other means."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from modc.core.compiled_model import At, CompiledModel
from modc.core.errors import ModelError, Place
from modc.core.tables.sheets import ScriptRunner
from modc.estimation.posterior import Posterior
from modc.run.estimation.data import sample_from, sample_of
from modc.run.estimation.estimation import windows_of
from modc.run.estimation.kept import estimation_state
from modc.run.estimation.options import updated_options
from modc.run.estimation.posterior import posterior_of
from modc.run.notices import error_at, failures_at
from modc.run.session import Session
from modc.run.start import starting_state
from modc.run.state import Request, RunState, Stopped


class _UntilEstimation(Session):
    def __init__(self, state: RunState) -> None:
        super().__init__(state)
        self.given: Mapping[str, Any] | None = None
        self.at: At = None

    def estimation(self, *_: str, at: At, lacking: str = "", **given: Any) -> None:
        if lacking:
            raise error_at(self.state, f"this estimation has no posterior here: {lacking}", at)
        self.state.structures.require_heeded("estimation")
        self.given, self.at = given, at
        raise Stopped


def first_posterior(
    model: CompiledModel, request: Request, data: Any, run_script: ScriptRunner
) -> tuple[Posterior, list[str]]:
    """And the notices on the way there. With `data`, the file needs only varobs and estimated_params."""
    session = _UntilEstimation(starting_state(model, request))
    state = session.state
    with np.errstate(all="ignore"), failures_at(state, None):
        with suppress(Stopped):
            model.commands(session)
        options = next(windows_of(updated_options(state, session.given or {}, session.at)))
        if not estimation_state(state).rows:
            raise ModelError("nothing is estimated: the file needs an estimated_params block", Place(model.file))
        if data is None:
            sample = sample_of(state, options.values, session.at)
        else:
            sample = sample_from(data, state, options.values, session.at, run_script)
        return posterior_of(state, options, sample), state.results.notices
