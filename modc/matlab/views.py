"""Structures such as `oo_` whose fields are computed from a run's state when read, and change it when written."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from modc.core.errors import ModelError
from modc.matlab.faults import CannotRun, Fault, MatlabError, Unknown
from modc.matlab.indexing import Step, with_part
from modc.matlab.values import Excerpt, Value, is_equal, simplest


@dataclass(frozen=True)
class Field:
    """Each function takes the run's state first."""

    #: Gives None while there is no value.
    read: Callable[[Any], Any]
    #: Without it, a change cannot be honoured, and no solve may follow one.
    write: Callable[[Any, Value], None] | None = None
    #: For a result that no solve reads. A change to it is kept for as long as this gives the same answer.
    edition: Callable[[Any], Any] | None = None
    #: Takes note that the value has become unknown. Without it, no solve may follow that.
    forget: Callable[[Any, ModelError], None] | None = None
    #: Why a part of the value is unknown, if one is. It can then be changed in parts, but not read.
    doubt: Callable[[Any], ModelError | None] | None = None


class View:
    """`fields` goes by whole names, such as "options_.lmmcp.status". Other names keep what is assigned to them."""

    def __init__(
        self, name: str, fields: Mapping[str, Field], state: Any, kept: dict[str, tuple[Any, Value]] | None = None
    ) -> None:
        self.name, self._fields, self._state = name, fields, state
        self._kept = {} if kept is None else kept
        self._groups: dict[str, View | None] = {}

    def _below(self, paths: Iterable[str]) -> list[str]:
        prefix = self.name + "."
        return [path[len(prefix) :].split(".")[0] for path in paths if path.startswith(prefix)]

    @cached_property
    def _own_names(self) -> dict[str, None]:
        return dict.fromkeys(self._below(self._fields))

    def _inner(self, path: str) -> View | None:
        if path not in self._groups:
            is_group = path not in self._fields and any(other.startswith(path + ".") for other in self._fields)
            self._groups[path] = View(path, self._fields, self._state, self._kept) if is_group else None
        return self._groups[path]

    def _edition(self, path: str) -> Any:
        edition = self._fields[path].edition if path in self._fields else None
        return edition(self._state) if edition else None

    def _current(self, path: str) -> Value | None:
        if path in self._kept and self._kept[path][0] == self._edition(path):
            return self._kept[path][1]
        value = self._fields[path].read(self._state) if path in self._fields else None
        return None if value is None else simplest(value)

    def field(self, name: str) -> Value | View:
        path = f"{self.name}.{name}"
        if inner := self._inner(path):
            return inner
        doubt = self._fields[path].doubt if path in self._fields else None
        if doubt and (cause := doubt(self._state)):
            raise Unknown(cause)
        value = self._current(path)
        if value is None:
            raise CannotRun(f"modc has no value for {path}" + " here" * (path in self._fields), name)
        return value

    def copy(self) -> Excerpt:
        fields = {}
        for name in self._own_names | dict.fromkeys(self._below(self._kept)):
            try:
                value = self.field(name)
                fields[name] = value.copy() if isinstance(value, View) else value
            except Unknown as unknown:
                fields[name] = unknown.cause
            except CannotRun:
                pass
        return Excerpt(self.name, fields)

    def assign(self, steps: Sequence[Step], new: Value) -> None:
        if not steps:
            self._assign_all(new)
            return
        if steps[0][0] != ".":
            raise CannotRun(f"modc sets the fields of {self.name} only by their names")
        path = f"{self.name}.{steps[0][1]}"
        if inner := self._inner(path):
            inner.assign(steps[1:], new)
            return
        current = self._current(path)
        if current is None and len(steps) > 1:
            if steps[1][0] != ".":
                raise CannotRun(f"modc has no value for {path} here, so it cannot change a part of it")
            current = Excerpt(path, {})
        new, field = with_part(current, steps[1:], new), self._fields.get(path)
        if not field or field.edition:
            self._kept[path] = self._edition(path), new
        elif field.write:
            field.write(self._state, new)
        elif not is_same(current, new):
            raise CannotRun(f"modc cannot honour a change to {path}")

    def _assign_all(self, new: Value) -> None:
        if not isinstance(new, dict):
            # As in `oo_.dr = []`, or Dynare 4's `options_.dynatol = 1e-8`.
            cause = ModelError(f"{self.name} has been replaced by a value that is no struct")
            if "." not in self.name or not all(self.forget([name], cause) for name in self._own_names):
                raise MatlabError(f"{self.name} has to stay a struct")
            return
        current = self.copy()
        for name, value in new.items():
            if not is_same(current.get(name), value):
                if isinstance(value, ModelError):
                    raise Unknown(value)
                self.assign([(".", name)], value)

    def forget(self, names: Sequence[str], cause: ModelError) -> bool:
        """Makes what stands at these fields unknown. False if a solve would read it, so that it cannot be unknown."""
        if not names:
            return False
        path = f"{self.name}.{names[0]}"
        if inner := self._inner(path):
            return inner.forget(names[1:], cause)
        if (field := self._fields.get(path)) and not field.edition:
            if field.forget:
                field.forget(self._state, cause)
            return bool(field.forget)
        self._kept[path] = self._edition(path), cause
        return True


def is_same(current: Value | None, new: Value) -> bool:
    try:
        return current is new or (current is not None and is_equal(current, new, equal_nan=True))
    except Fault:
        return False
