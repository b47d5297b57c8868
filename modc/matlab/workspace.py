"""MATLAB's base workspace. Every run has one, and only a run that needs the interpreter loads it."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from modc.core.errors import ModelError


@dataclass
class Workspace:
    variables: dict[str, Any] = field(default_factory=dict)
    #: The Program that the generated module carries, and the Interpreter once there is one.
    program: Any = None
    interpreter: Any = None
    #: Why no more MATLAB is run: the file has raised an error, or passed a limit.
    halted: ModelError | None = None
    #: As before Dynare 4.6, M_ holds names as the rows of a character array.
    names_as_rows: bool = False

    def store(self, name: str, value: Any) -> None:
        """The file may have declared the name global."""
        (self.interpreter.base.table(name) if self.interpreter else self.variables)[name] = value
