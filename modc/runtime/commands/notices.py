"""How a command speaks to the user: a notice or an error, at a line of the file."""

from __future__ import annotations

from modc.runtime.commands.state import RunState
from modc.runtime.errors import ModelError
from modc.runtime.model import At


def notice(state: RunState, text: str, at: At = None) -> None:
    place = state.model.place(at)
    text = f"{place.file}:{place.line}: {text}" if at else text
    if text not in state.results.notices:
        state.results.notices.append(text)


def error_at(state: RunState, message: str, at: At, subject: str = "") -> ModelError:
    return ModelError(message, state.model.place(at), subject=subject)
