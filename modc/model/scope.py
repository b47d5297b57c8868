"""What each name stands for, and expressions with their names looked up."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import replace
from difflib import get_close_matches
from itertools import islice

from modc.model.data import Helper, MatlabCall, Symbol
from modc.syntax.expressions import (
    COMPARISONS,
    ONE,
    ZERO,
    Call,
    Expr,
    Local,
    Name,
    Negate,
    Number,
    Parameter,
    Sum,
    Text,
    Variable,
    rewriter,
    shifted,
    walk,
)
from modc.syntax.source import Position, SourceError

ENDOGENOUS, EXOGENOUS, PARAMETER, TREND = "endogenous variable", "exogenous variable", "parameter", "trend variable"
MAX_SHIFT = 10_000
# Each diff() doubles its argument.
MAX_DIFFERENCED_NODES = 50_000

_ONE_ARGUMENT = "exp log log10 sqrt cbrt abs sign sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh erf erfc"
_ARGUMENT_COUNTS = {
    **dict.fromkeys(_ONE_ARGUMENT.split(), (1,)),
    **dict.fromkeys(("max", "min", *COMPARISONS), (2,)),
    **dict.fromkeys(("normcdf", "normpdf"), (1, 3)),
}
_OPERATORS = ("steady_state", "diff", "dot", "others")
_CONSTANTS = {"inf": math.inf, "nan": math.nan}
MATLAB_CONSTANTS = {"pi": math.pi, "eps": 2.0**-52, "true": 1.0, "false": 0.0, "Inf": math.inf, "NaN": math.nan}


def suggestion(name: str, known: Iterable[str], cutoff: float = 0.5) -> str:
    known = list(known)
    nearest = [other for other in known if other.lower() == name.lower()] or get_close_matches(name, known, 1, cutoff)
    return f"; did you mean '{nearest[0]}'?" if nearest else ""


def whole_number(node: Expr) -> int | None:
    if isinstance(node, Negate):
        number = whole_number(node.operands[0])
        return None if number is None else -number
    return int(node.value) if isinstance(node, Number) and float(node.value).is_integer() else None


class Scope:
    def __init__(self) -> None:
        self.symbols: dict[str, Symbol] = {}
        self.kinds: dict[str, str] = {}
        self.locals: dict[str, Local] = {}
        #: Variables that went with their equations. Values given to them are passed over.
        self.removed: set[str] = set()
        #: Names whose kind change_type changed. Values given to them as the old kind are passed over.
        self.retyped: set[str] = set()
        self.continuous = False
        #: What MATLAB lines have assigned so far, and whether one of them may have assigned anything at all.
        self.helpers: set[str] = set()
        self.workspace_unknown = False

    def declare(self, symbol: Symbol, kind: str) -> None:
        if self.kinds.get(symbol.name, kind) != kind:
            line = self.symbols[symbol.name].at.location.line
            raise SourceError(
                f"'{symbol.name}' is already declared on line {line}, as {self.describe(symbol.name)}", symbol.at
            )
        if "." in symbol.name:
            raise SourceError(f"'{symbol.name}' is no name: a name cannot hold a point", symbol.at)
        self.symbols.setdefault(symbol.name, symbol)
        self.kinds[symbol.name] = kind

    def of_kind(self, kind: str) -> tuple[Symbol, ...]:
        return tuple(
            symbol for name, symbol in self.symbols.items() if self.kinds[name] == kind and name not in self.removed
        )

    def describe(self, name: str) -> str:
        return ("an " if self.kinds[name].startswith("e") else "a ") + self.kinds[name]

    def require(self, name: str, at: Position | None, *kinds: str) -> str:
        """The kind of a name that has to be of one of these."""
        if name not in self.kinds:
            raise self.undeclared(name, at)
        if kinds and self.kinds[name] not in kinds:
            raise SourceError(f"'{name}' is {self.describe(name)}, and only {'s or '.join(kinds)}s belong here", at)
        return self.kinds[name]

    def undeclared(self, name: str, at: Position | None, others: Iterable[str] = ()) -> SourceError:
        hint = suggestion(name, [*self.kinds, *self.locals, *others]) or ": add it to var, varexo or parameters"
        return SourceError(f"'{name}' is not declared{hint}", at)

    def in_model(self, root: Expr) -> Expr:
        """An expression of the model: it may hold dates, locals and operators such as steady_state()."""
        return rewriter(self._model_node)(root)

    def as_value(self, root: Expr, temporaries: Iterable[str] | None = None) -> Expr:
        """An expression outside the model, whose variables stand for their current values.

        With `temporaries`, as in steady_state_model, those are the only other names; without, MATLAB's are.
        """

        def resolve(node: Expr) -> Expr:
            if isinstance(node, Name):
                return self._value_name(node, temporaries)
            if isinstance(node, Text) and temporaries is not None:
                raise SourceError("text has no meaning here", node.at)
            if not isinstance(node, Call):
                return node
            if node.function in self.kinds and self._standard_call(node, strict=False) is None:
                raise SourceError(f"'{node.function}' takes no lead or lag outside the model", node.at)
            if node.function.lower() == "steady_state" and len(node.operands) == 1:
                return _at_steady_state(node.operands[0])
            if temporaries is not None:
                return self._standard_call(node) or self._unknown_function(node)
            standard = None if node.function in self.helpers else self._standard_call(node, strict=False)
            return standard or MatlabCall(node.operands, node.function, at=node.at)

        return rewriter(resolve)(root)

    def _leaf(self, name: str, at: Position | None) -> Expr:
        return Parameter(name, at=at) if self.kinds[name] == PARAMETER else Variable(name, at=at)

    def _value_name(self, node: Name, temporaries: Iterable[str] | None) -> Expr:
        name, known = node.name, self.helpers if temporaries is None else temporaries
        if name in self.kinds:
            self.require(name, node.at, ENDOGENOUS, EXOGENOUS, PARAMETER)
            return self._leaf(name, node.at)
        if name not in known and (name in MATLAB_CONSTANTS or name.lower() in _CONSTANTS):
            return Number(MATLAB_CONSTANTS[name] if name in MATLAB_CONSTANTS else _CONSTANTS[name.lower()], at=node.at)
        if name in known or (temporaries is None and (self.workspace_unknown or "." in name)):
            return Helper(name, at=node.at)
        raise self.undeclared(name, node.at, known)

    def _model_node(self, node: Expr) -> Expr:
        if isinstance(node, Text):
            raise SourceError("text has no meaning in an equation", node.at)
        if isinstance(node, Name):
            return self._model_name(node)
        if not isinstance(node, Call) or not node.operands and node.function == "t":
            return node
        if node.function in self.kinds and (dated := self._dated(node)):
            return dated
        if node.function in self.locals:
            raise SourceError(f"the local variable '{node.function}' takes no lead or lag", node.at)
        return self._standard_call(node) or self._operator(node)

    def _model_name(self, node: Name) -> Expr:
        if node.name in self.locals:
            return self.locals[node.name]
        if node.name in self.kinds:
            return self._leaf(node.name, node.at)
        if node.name == "t" and self.continuous:
            return Call((), "t", at=node.at)
        if node.name.lower() in _CONSTANTS:
            return Number(_CONSTANTS[node.name.lower()], at=node.at)
        if node.name in self.helpers:
            raise SourceError(f"'{node.name}' is not declared: add it to parameters, before its value", node.at)
        raise self.undeclared(node.name, node.at)

    def _dated(self, node: Call) -> Expr | None:
        name = node.function
        shift = whole_number(node.operands[0]) if len(node.operands) == 1 else None
        if shift is None:
            if name in _ARGUMENT_COUNTS or name in _OPERATORS:
                return None
            raise SourceError(
                f"a lead or lag is a whole number, as in {name}(-1); for a product write {name}*(...)", node.at
            )
        if self.kinds[name] == PARAMETER:
            return Parameter(name, at=node.at)
        if abs(shift) > MAX_SHIFT:
            raise SourceError(f"this lead or lag is longer than the limit of {MAX_SHIFT} periods", node.at)
        if shift and self.continuous:
            raise SourceError(
                f"a continuous model has no leads or lags: write dot({name}) for the rate of change", node.at
            )
        return Variable(name, shift, at=node.at)

    def _standard_call(self, node: Call, strict: bool = True) -> Expr | None:
        name = "log" if node.function.lower() == "ln" else node.function.lower()
        counts = _ARGUMENT_COUNTS.get(name, ())
        if len(node.operands) in counts:
            defaults = (ZERO, ONE) if counts == (1, 3) and len(node.operands) == 1 else ()
            return Call(node.operands + defaults, name, at=node.at)
        if counts and strict:
            wanted = " or ".join(map(str, counts))
            raise SourceError(
                f"{name} takes {wanted} argument{'s' * (counts != (1,))}, not {len(node.operands)}", node.at
            )
        return None

    def _operator(self, node: Call) -> Expr:
        name = node.function.lower()
        if name == "expectation" and len(node.operands) == 2 and whole_number(node.operands[0]) is not None:
            return replace(node, function=name)
        if name not in _OPERATORS:
            return self._unknown_function(node)
        if len(node.operands) != 1:
            raise SourceError(f"{name} takes one argument", node.at)
        operand = node.operands[0]
        if name == "steady_state":
            return _at_steady_state(operand)
        if name == "dot" and not self.continuous:
            raise SourceError("dot() is a time derivative: it needs model(continuous)", node.at)
        if name == "diff":
            if self.continuous:
                raise SourceError("a continuous model has no diff(): write dot() for the rate of change", node.at)
            if next(islice(walk(operand), MAX_DIFFERENCED_NODES, None), None) is not None:
                raise SourceError(f"diff() of more than the limit of {MAX_DIFFERENCED_NODES:,} terms", node.at)
            return Sum((operand, Negate((shifted(operand, -1),))), at=node.at)
        return replace(node, function=name)

    def _unknown_function(self, node: Call) -> Expr:
        if len(node.operands) == 1 and whole_number(node.operands[0]) is not None:
            raise self.undeclared(node.function, node.at, _ARGUMENT_COUNTS)
        hint = (
            suggestion(node.function, [*_ARGUMENT_COUNTS, *_OPERATORS], 0.65) or ", and modc runs no external functions"
        )
        raise SourceError(f"'{node.function}' is not a function of the model language{hint}", node.at)


def _at_steady_state(root: Expr) -> Expr:
    return rewriter(lambda node: replace(node, shift=0, steady=True) if isinstance(node, Variable) else node)(root)
