"""What each name stands for, and expressions with their names looked up."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from difflib import get_close_matches
from itertools import islice

from modc.compiler.model.data import Deferred, External, Helper, Lookup, MatlabValue, Symbol
from modc.compiler.model.matlab_values import matlab_tree, with_model_names
from modc.compiler.syntax.expressions import (
    COMPARISONS,
    ONE,
    ZERO,
    Call,
    Expr,
    Local,
    Matlab,
    Name,
    Negate,
    Number,
    Operation,
    Parameter,
    Power,
    Sum,
    Text,
    Variable,
    external_name,
    is_call,
    rewriter,
    shifted,
    walk,
)
from modc.compiler.syntax.keywords import UNSUPPORTED_OPERATORS
from modc.compiler.syntax.source import Position, SourceError
from modc.compiler.syntax.writing import as_text
from modc.core.dates import date_label
from modc.matlab.trees import Node, nodes_in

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
#: Functions that need no argument, and so look like variables.
_BARE_FUNCTIONS = ("realmax", "realmin", "rand", "randn", "end")
#: How alike two words must be for a suggestion. An unknown function is more often MATLAB's than a slip of the pen.
_LIKE_A_NAME, _LIKE_A_FUNCTION = 0.5, 0.65


def suggestion(name: str, known: Iterable[str], cutoff: float = _LIKE_A_NAME) -> str:
    known = list(known)
    nearest = [other for other in known if other.lower() == name.lower()] or get_close_matches(name, known, 1, cutoff)
    return f"; did you mean '{nearest[0]}'?" if nearest else ""


def whole_number(node: Expr) -> int | None:
    if isinstance(node, Negate):
        number = whole_number(node.operands[0])
        return None if number is None else -number
    return int(node.value) if isinstance(node, Number) and float(node.value).is_integer() else None


class Scope:
    def __init__(self, is_script: Callable[[str], bool] = lambda name: False, strict: bool = True) -> None:
        self.is_script = is_script
        #: Without it, as under Dynare's `nostrict`, names that are undeclared or unused are put up with.
        self.strict = strict
        #: The undeclared names that have then been taken as exogenous variables.
        self.assumed: list[str] = []
        self.symbols: dict[str, Symbol] = {}
        self.kinds: dict[str, str] = {}
        self.locals: dict[str, Local] = {}
        #: Variables that went with their equations. Values given to them are passed over.
        self.removed: set[str] = set()
        #: Variables that modc has declared itself.
        self.added: set[str] = set()
        #: Names whose kind change_type changed. Values given to them as the old kind are passed over.
        self.retyped: set[str] = set()
        self.continuous = False
        #: What MATLAB lines have assigned so far, and whether one of them may have assigned anything at all.
        self.helpers: set[str] = set()
        self.workspace_unknown = False
        self.externals: dict[str, External] = {}
        #: The values that are left to MATLAB, by their text.
        self.matlab_values: dict[str, Node] = {}
        #: The names that only households know, each with its dimension, and the dimension whose scope this is.
        self.household_names: dict[str, str] = {}
        self.dimension: str | None = None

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
        kind = self.kinds[name]
        return f"an {kind}" if kind in (ENDOGENOUS, EXOGENOUS) else f"a {kind}"

    def require(self, name: str, at: Position | None, *kinds: str) -> str:
        """The kind of a name that has to be of one of these."""
        if name not in self.kinds:
            raise self.undeclared(name, at)
        if kinds and self.kinds[name] not in kinds:
            raise SourceError(f"'{name}' is {self.describe(name)}, and only {'s or '.join(kinds)}s belong here", at)
        return self.kinds[name]

    def undeclared(self, name: str, at: Position | None, others: Iterable[str] = ()) -> SourceError:
        if owner := self.household_names.get(name):
            if owner == self.dimension:
                return SourceError(f"the local variable '{name}' is used before it is defined", at)
            advice = f"outside their block it can stand only within a sum in an equation, as in SUM({name})"
            return SourceError(f"'{name}' differs from one of the {owner} to the next: {advice}", at)
        hint = suggestion(name, [*self.kinds, *self.locals, *others]) or ": add it to var, varexo or parameters"
        return SourceError(f"'{name}' is not declared{hint}", at)

    def in_model(self, root: Expr) -> Expr:
        """An expression of the model: it may hold dates, locals and operators such as steady_state()."""
        try:
            return rewriter(self._model_node)(root)
        except SourceError:
            for node in walk(root):
                if isinstance(node, Call) and node.function.lower() in UNSUPPORTED_OPERATORS:
                    raise SourceError(f"modc does not have Dynare's operator {node.function}()", node.at) from None
            raise

    def as_value(self, root: Expr, temporaries: Mapping[str, bool] | None = None, result_count: int = 0) -> Expr:
        """An expression outside the model, whose variables stand for their current values.

        With `temporaries`, as in steady_state_model, those are the only other names; without, MATLAB's are. Each
        temporary says whether it is a plain number. What is more than arithmetic on such numbers is left to MATLAB.
        """
        needs = [self._needs_matlab(node, temporaries) for node in walk(root)]
        if not (any(needs) or result_count):
            return rewriter(lambda node: self._plain_node(node, temporaries))(root)
        tree = with_model_names(matlab_tree(root, self._matlab_name), self.kinds.__contains__)
        text = as_text(root)
        while self.matlab_values.setdefault(text, tree) != tree:
            text += " "
        names = dict.fromkeys(node[1] for node in nodes_in(tree) if node[0] == "name")
        used = None if temporaries is None else tuple(name for name in names if name in temporaries)
        return MatlabValue(text, used, result_count, at=root.at)

    def as_period(self, root: Expr) -> Expr | str:
        """A number of a period, or a date."""
        if not (isinstance(root, Text) and (label := date_label(root.value))):
            return self.as_value(root)
        if self.continuous:
            raise SourceError("continuous time has no dates: write the time as a number", root.at)
        return label

    def as_deferred(self, root: Expr, lookup: Callable[[Expr], Expr | None]) -> Deferred:
        """A value, some parts of which `lookup` takes for its own."""

        def converted(node: Expr) -> Expr | None:
            if (found := lookup(node)) or not isinstance(node, Operation):
                return found
            inner = list(map(converted, node.operands))
            if not any(inner):
                return None
            parts = [Lookup("", (new or self.as_value(old),)) for new, old in zip(inner, node.operands, strict=True)]
            opaque = replace(node, operands=tuple(parts))
            if isinstance(node, Call) and self._needs_matlab(opaque, None):
                raise SourceError(f"{node.function}() cannot stand here: only the model's own functions can", node.at)
            return self._plain_node(opaque, None)

        return Deferred(converted(root) or self.as_value(root))

    def _needs_matlab(self, node: Expr, temporaries: Mapping[str, bool] | None) -> bool:
        """It also refuses what neither language can make sense of."""
        known = self.helpers if temporaries is None else temporaries
        may_be_anything = temporaries is None and self.workspace_unknown
        if isinstance(node, Name):
            name = node.name
            if name in self.kinds:
                self.require(name, node.at, ENDOGENOUS, EXOGENOUS, PARAMETER)
                return False
            if name in known:
                return temporaries is None or not temporaries[name]
            if name in MATLAB_CONSTANTS or name.lower() in _CONSTANTS:
                return may_be_anything and name in ("pi", "eps")
            if may_be_anything or "." in name or name in _BARE_FUNCTIONS or self.is_script(name):
                return True
            raise self.undeclared(name, node.at, known)
        if not isinstance(node, Call):
            return isinstance(node, Text | Matlab)
        is_standard = self._standard_call(node, strict=False) is not None
        if node.function in self.kinds and not is_standard:
            if len(node.operands) == 1 and whole_number(node.operands[0]) is not None:
                raise SourceError(f"'{node.function}' takes no lead or lag outside the model", node.at)
        elif node.function.lower() == "steady_state" and len(node.operands) == 1:
            return False
        # A root of a negative number is complex, and its modulus is real again.
        has_root = node.function == "abs" and any(
            isinstance(part, Power) or is_call(part, "sqrt") for part in walk(node)
        )
        return not is_standard or node.function in known or has_root

    def _plain_node(self, node: Expr, temporaries: Mapping[str, bool] | None) -> Expr:
        if isinstance(node, Call):
            return self._standard_call(node, strict=False) or _at_steady_state(node.operands[0])
        if not isinstance(node, Name):
            return node
        if node.name in self.kinds:
            return self._leaf(node.name, node.at)
        if node.name in (temporaries or ()):
            return Helper(node.name, at=node.at)
        return Number(MATLAB_CONSTANTS.get(node.name, _CONSTANTS.get(node.name.lower(), math.nan)), at=node.at)

    def _matlab_name(self, function: str) -> str:
        name = {"ln": "log", "steady_state": ""}.get(function.lower(), function.lower())
        return name if (name in _ARGUMENT_COUNTS or not name) and function not in self.helpers else function

    def _leaf(self, name: str, at: Position | None) -> Expr:
        return Parameter(name, at=at) if self.kinds[name] == PARAMETER else Variable(name, at=at)

    def _model_node(self, node: Expr) -> Expr:
        if isinstance(node, Text):
            is_date = date_label(node.value) == node.value
            raise SourceError(
                f"{node.value} is a date, or lacks an operator" if is_date else "text has no meaning in an equation",
                node.at,
            )
        if isinstance(node, Name):
            return self._model_name(node)
        if not isinstance(node, Call) or not node.operands and node.function == "t":
            return node
        if node.function in self.externals:
            return self._external_call(node)
        is_dated = len(node.operands) == 1 and whole_number(node.operands[0]) is not None
        if is_dated and not self.strict and node.function.lower() not in (*_ARGUMENT_COUNTS, *_OPERATORS, "ln"):
            self._declare_in_passing(node.function, node.at)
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
        if not self.strict:
            self._declare_in_passing(node.name, node.at)
            return self._leaf(node.name, node.at)
        if node.name in self.helpers:
            raise SourceError(f"'{node.name}' is not declared: add it to parameters, before its value", node.at)
        raise self.undeclared(node.name, node.at)

    def _declare_in_passing(self, name: str, at: Position | None) -> None:
        if name in self.household_names and name not in self.locals:
            raise self.undeclared(name, at)
        if name not in self.kinds and name not in self.locals and at:
            self.declare(Symbol(name, at), EXOGENOUS)
            self.assumed.append(name)

    def _external_call(self, node: Call) -> Expr:
        count = self.externals[node.function].argument_count
        if self.continuous:
            raise SourceError("a continuous model cannot call an external function", node.at)
        if len(node.operands) != count:
            message = f"{node.function} is declared with nargs = {count}, and has {len(node.operands)} here"
            raise SourceError(message, node.at)
        return replace(node, function=external_name(node.function))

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
            noun = "argument" if counts == (1,) else "arguments"
            raise SourceError(f"{name} takes {wanted} {noun}, not {len(node.operands)}", node.at)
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
        if node.function == "SUM":
            raise SourceError("SUM adds up over households, in a file with a heterogeneity_dimension", node.at)
        if len(node.operands) == 1 and whole_number(node.operands[0]) is not None:
            raise self.undeclared(node.function, node.at, _ARGUMENT_COUNTS)
        hint = (
            suggestion(node.function, [*_ARGUMENT_COUNTS, *_OPERATORS], _LIKE_A_FUNCTION)
            or ": declare a MATLAB function with external_function"
        )
        raise SourceError(f"'{node.function}' is not a function of the model language{hint}", node.at)


def _at_steady_state(root: Expr) -> Expr:
    return rewriter(lambda node: replace(node, shift=0, steady=True) if isinstance(node, Variable) else node)(root)
