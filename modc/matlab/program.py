"""The MATLAB that a generated module carries: the file's own, and the `.m` and data files that it reaches.

A run reads no file. Whatever it may need was read when the model was compiled.
"""

from __future__ import annotations

import json
import re
import threading
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from modc.matlab.trees import Node, nodes_in


@dataclass(eq=False)
class Program:
    """Trees are kept as JSON, and decoded when they are first needed."""

    statements: Sequence[str] = ()
    #: The right sides that are more than plain arithmetic, by their text.
    expressions: Mapping[str, str] = field(default_factory=dict)
    #: The functions that the model file defines itself.
    functions: Sequence[str] = ()
    #: The statements of each `.m` file, by its path from the model's folder.
    sources: Mapping[str, str] = field(default_factory=dict)
    #: Each data file, compressed and in base 64.
    data: Mapping[str, str] = field(default_factory=dict)
    #: Files that the program names, and that were not there.
    absent: Sequence[str] = ()
    #: Files that could not be read, each with the reason.
    refused: Mapping[str, str] = field(default_factory=dict)
    #: For each `external_function`: what gives its first and its second derivatives. That is a function's name, or
    #: the external function's own for a further result, or None.
    externals: Mapping[str, tuple[str | None, str | None]] = field(default_factory=dict)
    #: Words that look like a keyword of the model language, each with the error if it is no variable or function.
    slips: Mapping[str, str] = field(default_factory=dict)
    #: What M_ and options_ tell of the declarations, beyond the names.
    declarations: Mapping[str, Any] = field(default_factory=dict)
    #: It may look at oo_.deterministic_simulation, and so may deal with a failed simulation itself.
    tests_status: bool = False
    #: How many of the statements come before the last solve, or hold it.
    before_last_solve: int = 0
    #: Parses text, for a program that may call `eval`.
    parse: Callable[[str], list[Node]] | None = None
    #: The steady-state file sets no parameter, so that Newton's method can stand in for it.
    steady_state_only: bool = False
    _trees: dict[str, Any] = field(default_factory=dict)
    _running: threading.local = field(default_factory=threading.local)

    def tree(self, encoded: str) -> Any:
        if encoded not in self._trees:
            self._trees[encoded] = json.loads(encoded)
        return self._trees[encoded]

    @cached_property
    def words(self) -> set[str]:
        """Every name in the code, and every word of its strings, which `eval` may take for a name."""
        words = set()
        for encoded in (*self.statements, *self.expressions.values(), *self.functions, *self.sources.values()):
            for node in nodes_in(self.tree(encoded)):
                if node[0] in ("name", "text"):
                    words.update(re.findall(r"\w+", node[1]))
        return words

    def attach(self, evaluate: Callable[..., Any]) -> None:
        """Says how this thread's run evaluates external functions."""
        self._running.evaluate = evaluate

    def external(self, name: str, by: tuple[int, ...], *arguments: Any) -> Any:
        """An external function in the model's equations, differentiated by the arguments at the positions `by`."""
        return self._running.evaluate(name, by, arguments)
