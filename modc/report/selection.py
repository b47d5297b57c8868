"""The variables that a user asks for, by name or by pattern."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fnmatch import fnmatchcase
from typing import Any

from modc.core.errors import ModelError
from modc.core.results import name_hint


def chosen_variables(wanted: Iterable[str], known: Iterable[str]) -> list[str]:
    """In the order asked for. A pattern such as `K_*` gives its matches in the order of their declaration."""
    names, chosen = list(known), []
    for pattern in [wanted] if isinstance(wanted, str) else wanted:
        matches = [name for name in names if fnmatchcase(name, pattern)]
        if not matches:
            raise ModelError(f"there is no variable '{pattern}'; {name_hint(pattern, names)}")
        chosen += matches
    return list(dict.fromkeys(chosen))


def _matching(wanted: Sequence[str], names: Iterable[str]) -> list[str]:
    """As `chosen_variables`, for a table that need not have them all."""
    known = list(names)
    return list(dict.fromkeys(name for pattern in wanted for name in known if fnmatchcase(name, pattern)))


def chosen_rows(cells: list[list[str]], wanted: Sequence[str] | None) -> list[list[str]]:
    """Of a table with a row for each variable under its headings. An indented row belongs to the one before it."""
    if not wanted:
        return cells
    groups: dict[str, list[list[str]]] = {}
    for row in cells[1:]:
        if not row[0].startswith(" "):
            group = groups.setdefault(row[0], [])
        group.append(row)
    return [cells[0], *(row for name in _matching(wanted, groups) for row in groups[name])]


def chosen_results(result: Any, wanted: Sequence[str] | None) -> Any:
    """The tables of a stoch_simul for these variables alone. None if it has none of them."""
    if not wanted:
        return result
    names = _matching(wanted, result.steady_state)

    def of_chosen(part: Any) -> Any:
        if not isinstance(part, dict):
            return part
        is_by_variable = bool(part) and part.keys() <= result.steady_state.keys()
        return {key: of_chosen(part[key]) for key in (names if is_by_variable else part) if key in part}

    parts = ("steady_state", "stochastic_steady_state", "rule", "moments")
    return replace(result, **{part: of_chosen(getattr(result, part)) for part in parts}) if names else None
