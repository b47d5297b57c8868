"""Statements as parsed, before any name is looked up."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from modc.compiler.syntax.expressions import Expr, Name
from modc.compiler.syntax.source import Position, SourceError
from modc.matlab.syntax.tokens import Clause


@dataclass(frozen=True)
class Option:
    """`name` or `name = value`, in an option list or among an equation's tags. A lone value has an empty name."""

    name: str
    value: Expr | tuple[Any, ...] | None
    at: Position


@dataclass(frozen=True)
class Declared:
    name: str
    tex: str | None
    options: tuple[Option, ...]
    at: Position


@dataclass(frozen=True)
class Relation:
    """Terms with an operator between each two: an equation, an assignment, or a chain such as 0 <= s <= 1."""

    terms: tuple[Expr, ...]
    operators: tuple[str, ...]
    at: Position
    tags: tuple[Option, ...] = ()
    #: What follows the sign of complementarity.
    complement: Relation | None = None


@dataclass(frozen=True)
class LocalDefinition:
    name: str
    value: Expr
    at: Position


@dataclass(frozen=True)
class Unknowns:
    """The parameters that a `calibration` block solves for."""

    names: tuple[Name, ...]


@dataclass(frozen=True)
class ShockRow:
    name: str
    spans: tuple[tuple[Expr, Expr], ...]
    kind: str
    amounts: tuple[Expr, ...]
    at: Position


@dataclass(frozen=True)
class ConstraintRow:
    """One of OccBin's constraints."""

    name: str
    bind: Relation
    relax: Relation | None
    at: Position


@dataclass(frozen=True)
class ControlRow:
    """A path for an endogenous variable, and the exogenous one that is freed to bring it about."""

    target: ShockRow
    instrument: Name


@dataclass(frozen=True)
class MomentRow:
    """The "stderr" of one shock, or the "covariance" or "correlation" of two. A variance names its shock twice."""

    kind: str
    names: tuple[str, str]
    value: Expr
    at: Position


@dataclass(frozen=True)
class EstimatedLine:
    """A "parameter", the "stderr" of one name or the "corr" of two, with the fields after it. An empty one is None."""

    kind: str
    names: tuple[Name, ...]
    fields: tuple[Expr | None, ...]
    at: Position


@dataclass(frozen=True)
class RestrictionRow:
    """A line of irf_calibration or moment_calibration: two names, each perhaps with periods, and two limits."""

    first: Name
    first_span: tuple[Expr, Expr] | None
    second: Name
    second_span: tuple[Expr, Expr] | None
    limits: tuple[Expr, Expr]
    at: Position


@dataclass(frozen=True)
class GroupRow:
    """A line of shock_groups."""

    label: str
    shocks: tuple[Name, ...]


@dataclass(frozen=True)
class Statement:
    """A statement or block. `keyword` is in lower case, and "=" for the assignment of a parameter."""

    keyword: str
    at: Position
    options: tuple[Option, ...] = ()
    rows: tuple[Any, ...] = ()
    #: The names that its equations declare, as in `alpha|p`, each after the keyword that would declare it.
    declares: tuple[tuple[str, Declared], ...] = ()
    #: Why it could not be parsed, for a statement that only some commands need.
    fault: SourceError | None = None


@dataclass(frozen=True)
class MatlabLine:
    """A simple MATLAB statement, or a line that opens, divides or closes a block."""

    text: str
    at: Position
    #: As modc.matlab.syntax parses it.
    clause: list[Any]
    #: Its tokens, and what was wrong with them.
    read: Clause
