"""Reads and writes a run's fields as the table says."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from typing import Any

import numpy as np

from modc.core.errors import ModelError
from modc.matlab.faults import CannotRun, MatlabError, Unknown
from modc.matlab.values import Value, simplest
from modc.matlab.views import View
from modc.run.matlab.fields import (
    description,
    estimates,
    estimation_options,
    forecasts,
    heterogeneity,
    moments,
    options,
    paths,
    policy,
    posterior,
    rule,
    shocks,
    smoother,
    unread,
    values,
)
from modc.run.matlab.fields.kinds import UNREAD, Field, Kind
from modc.run.matlab.variables import names_of
from modc.run.state import RunState, Stopped
from modc.run.stochastic.findings import Skipped
from modc.run.structures import Unheeded

STRUCTURES = ("M_", "oo_", "options_")
TOPICS = (
    description,
    values,
    shocks,
    paths,
    rule,
    moments,
    forecasts,
    options,
    estimates,
    posterior,
    policy,
    smoother,
    estimation_options,
    heterogeneity,
    unread,
)
TABLE: dict[str, Field] = {path: field for topic in TOPICS for path, field in topic.FIELDS.items()}

_READERS: dict[Any, list[Callable[[RunState, Any], None]]] = defaultdict(list)
#: For each command, the fields that it may replace. For each struct, the names that can be read in it.
_RENEWED: dict[str, list[str]] = defaultdict(list)
_SHOWN: dict[str, dict[str, None]] = defaultdict(dict)

for _topic in TOPICS:
    for _news, _reader in getattr(_topic, "NEWS", {}).items():
        _READERS[_news].append(_reader)
for _path, _field in TABLE.items():
    for _command in _field.renewed_by:
        _RENEWED[_command].append(_path)
    _parts = _path.split(".")
    for _depth in range(1, len(_parts)):
        _names = _SHOWN[".".join(_parts[:_depth])]
        if _field.read:
            _names[_parts[_depth]] = None


def dynare_structures(state: RunState, facts: dict[str, Value] | None = None) -> dict[str, View]:
    """M_, oo_ and options_. `copy()` gives each as a plain struct. `facts` remembers the fixed fields of the model."""
    fields = _RunFields(state, {} if facts is None else facts)
    return {name: View(name, fields) for name in STRUCTURES}


def catch_up(state: RunState) -> None:
    """Takes in what the commands have left since MATLAB last looked."""
    structures = state.structures
    news, structures.news = structures.news, []
    for item in news:
        if isinstance(item, Skipped):
            for path in _RENEWED.get(item.command, ()):
                structures.held.pop(path, None)
        elif isinstance(item, str) and state.request.dry:
            structures.held |= {path: _stop for path in _RENEWED.get(item, ()) if TABLE[path].kind is Kind.RESULT}
        if not (state.request.dry and isinstance(item, str)) or item in paths.NEWS:
            for reader in _READERS.get(item if isinstance(item, str) else type(item), ()):
                reader(state, item)


def _stop() -> None:
    """A run that only looks for faults has no results, and so ends where MATLAB first reads one."""
    raise Stopped


class _RunFields:
    """A name that the table lacks is none of Dynare's, so it only holds what the file puts there."""

    def __init__(self, state: RunState, facts: dict[str, Value]) -> None:
        self._state, self._facts = state, facts

    def _held(self, path: str) -> dict[str, Any]:
        # Only oo_ has results.
        if self._state.structures.news and path.startswith("oo_"):
            catch_up(self._state)
        return self._state.structures.held

    def is_group(self, path: str) -> bool:
        return path in _SHOWN

    def names_in(self, group: str) -> list[str]:
        prefix = group + "."
        held = (path[len(prefix) :].partition(".")[0] for path in self._held(group) if path.startswith(prefix))
        return list(_SHOWN[group] | dict.fromkeys(held))

    def doubt(self, path: str) -> ModelError | None:
        field = TABLE.get(path, UNREAD)
        return field.doubt(self._state) if field.doubt else None

    def get(self, path: str) -> Value | None:
        held = self._held(path)
        if path not in held:
            return self._read(path)
        if callable(held[path]):
            value = held[path]()
            held[path] = None if value is None else simplest(value)
        return held[path]

    def _read(self, path: str) -> Value | None:
        field = TABLE.get(path, UNREAD)
        is_constant = field.kind is Kind.FIXED and not self._state.workspace.names_as_rows
        if is_constant and path in self._facts:
            return self._facts[path]
        value = field.read(self._state) if field.read else None
        value = None if value is None else simplest(value)
        if is_constant:
            self._facts[path] = value
        return value

    def put(self, path: str, value: Value, is_foreign: bool) -> None:
        state, field = self._state, TABLE.get(path, UNREAD)
        self._release(path)
        if is_foreign and field.may_be_short and np.size(value) != len(names_of(state, "endo")):
            cause = ModelError(f"this {path} is that of another model", state.workspace.interpreter.place())
            self._refuse(path, value, cause)
        elif field.write and isinstance(value, ModelError):
            self._refuse(path, value, value)
        elif field.write:
            try:
                field.write(state, value)
            except Unknown:
                raise
            except (CannotRun, MatlabError) as fault:
                self._refuse(path, value, fault.as_error(state.workspace.interpreter.place()))
        elif field.kind is not Kind.FIXED:
            self._hold(path, value)
        elif (current := self._read(path)) is None and is_foreign:
            # The fields that modc shows tell whether the struct is of this model.
            self._hold(path, value)
        elif current is None or not field.agrees(state, current, value):
            cause = ModelError(f"modc cannot honour a change to {path}", state.workspace.interpreter.place())
            self._refuse(path, value, cause)

    def remove(self, path: str) -> bool:
        field = TABLE.get(path, UNREAD)
        if field.kind in (Kind.SETTING, Kind.FIXED):
            return False
        self._release(path)
        if field.changed:
            field.changed(self._state)
        return True

    def forget(self, path: str, cause: ModelError) -> bool:
        field = TABLE.get(path, UNREAD)
        if field.kind is Kind.SETTING:
            if field.forget:
                field.forget(self._state, cause)
            return bool(field.forget)
        if field.kind is Kind.FIXED:
            self._refuse(path, cause, cause)
        else:
            self._hold(path, cause)
        return True

    def _release(self, path: str) -> None:
        self._held(path).pop(path, None)
        self._state.structures.unheeded.pop(path, None)

    def _hold(self, path: str, value: Value) -> None:
        self._held(path)[path] = value
        if changed := TABLE.get(path, UNREAD).changed:
            changed(self._state)

    def _refuse(self, path: str, value: Value, cause: ModelError) -> None:
        """The file reads back what it wrote, and the next command that would have read it stops."""
        field = TABLE[path]
        self._held(path)[path] = value
        self._state.structures.unheeded[path] = Unheeded(cause, field.read_by, field.renewed_by)
