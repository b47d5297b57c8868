"""How a command speaks to the user: a notice or an error, at a line of the file."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from modc.core.compiled_model import At
from modc.core.errors import ModcError, ModelError
from modc.core.failures import Failure
from modc.run.state import RunState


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


@contextmanager
def failures_at(state: RunState, at: At) -> Iterator[None]:
    """Here a solver's failure becomes the error that the user sees."""
    try:
        yield
    except Failure as failure:
        raise explained(state, failure, at) from None


def explained(state: RunState, failure: Failure, at: At) -> ModcError:
    """The failure's error, with the repairs that were found for it."""
    error = failure.error(state.model.place(at))
    if (advise := state.request.resources.advise) and tries_repairs(state):
        advise(state, failure, error)
    return error


def tries_repairs(state: RunState) -> bool:
    """Not where the file's own MATLAB will catch the error."""
    interpreter = state.workspace.interpreter
    return bool(state.request.resources.advise) and not (interpreter and interpreter.tries)
