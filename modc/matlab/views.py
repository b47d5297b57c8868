"""Structures such as `oo_`, whose fields are computed from a run's state when read, and change it when written."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Protocol

from modc.core.errors import ModelError
from modc.matlab.faults import CannotRun, Fault, MatlabError, Unknown
from modc.matlab.indexing import Step, with_part
from modc.matlab.values import Excerpt, Value, is_equal


class Fields(Protocol):
    """What stands behind a view. A path is a field's whole name, such as "options_.lmmcp.status"."""

    def is_group(self, path: str) -> bool:
        """Whether it is a struct whose own fields are behind the view too."""

    def names_in(self, group: str) -> list[str]:
        """Those that may have a value."""

    def get(self, path: str) -> Value | None:
        """None if there is no value."""

    def doubt(self, path: str) -> ModelError | None:
        """Why a part of the value is unknown, if one is. It can then be changed in parts, but not read."""

    def put(self, path: str, value: Value, is_foreign: bool) -> None:
        """`is_foreign` says that it comes within a whole struct from elsewhere, such as a saved workspace."""

    def remove(self, path: str) -> bool:
        """False if the run cannot do without it."""

    def forget(self, path: str, cause: ModelError) -> bool:
        """Makes the value unknown. False if nothing can be solved then."""


class View:
    def __init__(self, name: str, fields: Fields) -> None:
        self.name, self._fields = name, fields

    def field(self, name: str) -> Value | View:
        value = self._value(name)
        if value is None:
            raise CannotRun(f"modc has no value for {self.name}.{name} here", name)
        return value

    def _value(self, name: str) -> Value | View | None:
        path = f"{self.name}.{name}"
        if self._fields.is_group(path):
            return View(path, self._fields)
        if cause := self._fields.doubt(path):
            raise Unknown(cause)
        return self._fields.get(path)

    def copy(self) -> Excerpt:
        fields = {}
        for name in self._fields.names_in(self.name):
            try:
                value = self._value(name)
            except Unknown as unknown:
                value = unknown.cause
            if value is not None:
                fields[name] = value.copy() if isinstance(value, View) else value
        return Excerpt(self.name, fields)

    def assign(self, steps: Sequence[Step], new: Value) -> None:
        if not steps:
            self._assign_all(new, is_foreign=not isinstance(new, Excerpt))
            return
        (kind, name), rest = steps[0], steps[1:]
        if kind != ".":
            raise CannotRun(f"modc sets the fields of {self.name} only by their names")
        path = f"{self.name}.{name}"
        if self._fields.is_group(path):
            View(path, self._fields).assign(rest, new)
            return
        if rest:
            current = self._fields.get(path)
            if current is None and rest[0][0] != ".":
                raise CannotRun(f"modc has no value for {path} here, so it cannot change a part of it")
            new = with_part(Excerpt(path, {}) if current is None else current, rest, new)
        self._fields.put(path, new, is_foreign=False)

    def _assign_all(self, new: Value, is_foreign: bool) -> None:
        if not isinstance(new, dict):
            # As in `oo_.dr = []`, or Dynare 4's `options_.dynatol = 1e-8`.
            if "." not in self.name or not self._remove_all():
                raise MatlabError(f"{self.name} has to stay a struct")
            return
        current = self.copy()
        for name in current.keys() - new.keys():
            self._remove(name)
        for name, value in new.items():
            path = f"{self.name}.{name}"
            if is_same(current.get(name), value):
                continue
            if isinstance(value, ModelError) and not (is_foreign and name not in current):
                if not self.forget([name], value):
                    raise Unknown(value)
            elif self._fields.is_group(path):
                View(path, self._fields)._assign_all(value, is_foreign)
            else:
                self._fields.put(path, value, is_foreign)

    def _remove(self, name: str) -> bool:
        path = f"{self.name}.{name}"
        return View(path, self._fields)._remove_all() if self._fields.is_group(path) else self._fields.remove(path)

    def _remove_all(self) -> bool:
        removed = [self._remove(name) for name in self._fields.names_in(self.name)]
        return all(removed)

    def forget(self, names: Sequence[str], cause: ModelError) -> bool:
        """Makes what stands at these fields unknown. False if nothing can be solved then."""
        if not names:
            inner = self._fields.names_in(self.name)
            return "." in self.name and all(self.forget([name], cause) for name in inner)
        path = f"{self.name}.{names[0]}"
        if self._fields.is_group(path):
            return View(path, self._fields).forget(names[1:], cause)
        return self._fields.forget(path, cause)


def is_same(current: Value | None, new: Value) -> bool:
    if current is new:
        return True
    if type(current) is float and type(new) is float and current == new:
        return True
    try:
        return current is not None and is_equal(current, new, equal_nan=True)
    except Fault:
        return False
