"""OccBin's regimes: the versions of an equation become one, with a parameter that switches between them.

As in Dynare, the parameter occbin_NAME_bind is 1 while the constraint NAME binds. It is 0 for every other command.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import product

from modc.compiler.model.equations import tags_of
from modc.compiler.model.scope import suggestion
from modc.compiler.syntax.expressions import ONE, ZERO, Expr, Name, Product, Sum, subtract
from modc.compiler.syntax.source import SourceError
from modc.compiler.syntax.statements import LocalDefinition, Relation

Row = Relation | LocalDefinition
#: For each constraint that an equation's tags name, whether it binds.
Case = dict[str, bool]


def switch_name(constraint: str) -> str:
    return f"occbin_{constraint}_bind"


def in_reference_regime(rows: Sequence[Row]) -> list[Row]:
    """The model of a file that never leaves the regime in which no constraint binds."""
    return [row for row in rows if not (isinstance(row, Relation) and "bind" in tags_of(row.tags))]


def with_switches(rows: Sequence[Row], constraints: Sequence[str]) -> list[Row]:
    """Each equation with versions stands where its version for the reference regime does."""
    versions: dict[str, list[tuple[Case, Relation]]] = {}
    for row in rows:
        if isinstance(row, Relation) and (case := _case_of(row, constraints)):
            if "name" not in tags_of(row.tags):
                raise SourceError(
                    "an equation with the tag bind or relax needs a name, which its versions share", row.at
                )
            versions.setdefault(tags_of(row.tags)["name"], []).append((case, row))
    for name, own in versions.items():
        _require_one_for_each_regime(name, own)
    switched = {
        id(row): _switched(row, own) for own in versions.values() for case, row in own if not any(case.values())
    }
    return [switched.get(id(row), row) for row in in_reference_regime(rows)]


def _case_of(row: Relation, constraints: Sequence[str]) -> Case:
    case: Case = {}
    for tag in ("bind", "relax"):
        for name in tags_of(row.tags).get(tag, "").replace(",", " ").split():
            if name not in constraints:
                raise SourceError(
                    f"occbin_constraints has no constraint '{name}'{suggestion(name, constraints)}", row.at
                )
            if name in case:
                raise SourceError(f"the tags of this equation name '{name}' twice", row.at)
            case[name] = tag == "bind"
    return case


def _require_one_for_each_regime(name: str, versions: Sequence[tuple[Case, Relation]]) -> None:
    constraints = list(dict.fromkeys(constraint for case, _ in versions for constraint in case))
    for states in product((False, True), repeat=len(constraints)):
        regime = dict(zip(constraints, states, strict=True))
        matching = [row for case, row in versions if case.items() <= regime.items()]
        if len(matching) != 1:
            when = " and ".join(f"'{each}' {'binds' if binds else 'is relaxed'}" for each, binds in regime.items())
            count = "more than one version" if matching else "no version"
            raise SourceError(
                f"the equation '{name}' has {count} for when {when}", (matching or [versions[0][1]])[-1].at
            )


def _switched(reference: Relation, versions: Sequence[tuple[Case, Relation]]) -> Relation:
    def side(place: int) -> Expr:
        terms = []
        for case, row in versions:
            switches = [(Name(switch_name(constraint), at=row.at), binds) for constraint, binds in case.items()]
            factors = [switch if binds else subtract(ONE, switch) for switch, binds in switches]
            if place < len(row.terms) and row.terms[place] != ZERO:
                terms.append(Product((*factors, row.terms[place]), at=row.at))
        return Sum(tuple(terms), at=reference.at) if terms[1:] else next(iter(terms), ZERO)

    return replace(reference, terms=(side(0), side(1)), operators=("=",))
