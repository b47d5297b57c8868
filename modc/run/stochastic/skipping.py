"""When a stochastic command is skipped, and not refused."""

from __future__ import annotations

from modc.core.compiled_model import At
from modc.run.arguments import AfterSkipped
from modc.run.notices import skip_command
from modc.run.state import RunState
from modc.run.stochastic.findings import Skipped


def is_skipped(state: RunState, command: str, lacking: str, at: At) -> bool:
    """Says why, if the command has an option that modc lacks or rests on one such as estimation."""
    reason = lacking or (state.blocked.message if isinstance(state.blocked, AfterSkipped) else "")
    if reason:
        state.causes.take()
        skip(state, command, reason, at)
    return bool(reason)


def skip(state: RunState, command: str, reason: str, at: At) -> None:
    skip_command(state, command, reason, at)
    state.structures.news.append(Skipped(command))
