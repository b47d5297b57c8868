"""The ways in which a MATLAB statement can fail."""

from __future__ import annotations

from modc.core.errors import ModelError, Place


class Fault(Exception):
    def __init__(self, message: str, subject: str = "") -> None:
        super().__init__(message)
        self.message = message
        self.subject = subject
        self.place: Place | None = None

    def as_error(self, place: Place | None = None) -> ModelError:
        return ModelError(self.message, self.place or place, subject=self.subject)


class MatlabError(Fault):
    """MATLAB would fail here too, so `try` catches it."""

    identifier = ""


class Raised(MatlabError):
    """The file calls `error`."""

    def as_error(self, place: Place | None = None) -> ModelError:
        return ModelError(f"the file stops itself: {self.message}", self.place or place)


class CannotRun(Fault):
    """MATLAB might well run this. So `try` does not catch it: what the statement would change becomes unknown."""


class Missing(CannotRun):
    """There is no variable, function or file of this name."""


class Unknown(CannotRun):
    """A value is read that an earlier statement could not compute. Such a value is stored as its cause."""

    def __init__(self, cause: ModelError) -> None:
        super().__init__(cause.message)
        self.cause = cause

    def as_error(self, place: Place | None = None) -> ModelError:
        return self.cause if self.cause.file else ModelError(self.message, place, subject=self.cause._subject)


class Exhausted(Fault):
    """A limit on time, depth or memory is passed. No more MATLAB runs after it."""
