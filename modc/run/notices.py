"""How a command speaks to the user: a notice or an error, at a line of the file."""

from __future__ import annotations

from modc.core.compiled_model import At
from modc.core.errors import ModelError
from modc.run.state import RunState

#: Dynare's code for each kind of failure.
_FAILURES = (
    (3.0, "no stable path"),
    (4.0, "many stable paths"),
    (5.0, "no unique stable path"),
    (20.0, "no steady state"),
)


def notice(state: RunState, text: str, at: At = None) -> None:
    place = state.model.place(at)
    text = f"{place.file}:{place.line}: {text}" if at else text
    if text not in state.results.notices:
        state.results.notices.append(text)


def skip_command(state: RunState, command: str, reason: str, at: At) -> None:
    """Says why, and lists the command as skipped unless the compiler has."""
    notice(state, f"{command} is skipped: {reason}", at)
    place = state.model.place(at)
    if all(state.model.place(other) != place for _, other in state.model.skipped):
        state.skipped[command, place] = None


def error_at(state: RunState, message: str, at: At, subject: str = "") -> ModelError:
    return ModelError(message, state.model.place(at), subject=subject)


def failure_code(message: str) -> tuple[float, str]:
    """What Dynare's `info` holds after this failure, and its kind in words."""
    return next((known for known in _FAILURES if known[1] in message), (1.0, "no solution"))
