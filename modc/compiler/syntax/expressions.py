"""The expression tree that every stage shares. Nodes are immutable, and equal when they read alike."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any, TypeGuard

from modc.compiler.syntax.source import Position


@dataclass(frozen=True, slots=True)
class Expr:
    at: Position | None = field(default=None, compare=False, repr=False, kw_only=True)


@dataclass(frozen=True, slots=True)
class Number(Expr):
    value: float


@dataclass(frozen=True, slots=True)
class Text(Expr):
    """A quoted string, in an option or a value."""

    value: str


@dataclass(frozen=True, slots=True)
class Matlab(Expr):
    """A value that only MATLAB's grammar can express."""

    text: str
    tree: list[Any] = field(compare=False)


@dataclass(frozen=True, slots=True)
class Name(Expr):
    """A name as parsed. Checking turns it into a Variable, a Parameter or a Local."""

    name: str


@dataclass(frozen=True, slots=True)
class Parameter(Expr):
    name: str


@dataclass(frozen=True, slots=True)
class Variable(Expr):
    """An endogenous or exogenous variable, `shift` periods ahead. With `steady`, its steady-state value."""

    name: str
    shift: int = 0
    steady: bool = False


@dataclass(frozen=True, slots=True)
class Operation(Expr):
    operands: tuple[Expr, ...]


@dataclass(frozen=True, slots=True)
class Sum(Operation):
    """Any number of terms, so that a long sum is wide and not deep. A subtracted term is a Negate."""


@dataclass(frozen=True, slots=True)
class Negate(Operation):
    pass


@dataclass(frozen=True, slots=True)
class Product(Operation):
    """Factors from left to right. A divisor is a Reciprocal."""


@dataclass(frozen=True, slots=True)
class Reciprocal(Operation):
    pass


@dataclass(frozen=True, slots=True)
class Power(Operation):
    pass


@dataclass(frozen=True, slots=True)
class Call(Operation):
    """A function such as `log`, `dot` or `others`, or a comparison such as `<=`, which is worth 0 or 1."""

    function: str


@dataclass(frozen=True, slots=True, eq=False)
class Local(Operation):
    """A `#` variable with its definition as the one operand. All its uses are one object, visited once."""

    name: str

    __eq__ = object.__eq__
    __hash__ = object.__hash__


COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
#: The function of a Call that stands for the brackets in a distribution block: a row, or a list of rows.
MATRIX = "[]"
ZERO = Number(0.0)
ONE = Number(1.0)


def walk(*roots: Expr) -> Iterator[Expr]:
    """Every node, parents first and from left to right."""
    pending = list(reversed(roots))
    seen: set[Local] = set()
    while pending:
        node = pending.pop()
        if isinstance(node, Local):
            if node in seen:
                continue
            seen.add(node)
        yield node
        if isinstance(node, Operation):
            pending.extend(reversed(node.operands))


def is_call(node: Expr, function: str) -> TypeGuard[Call]:
    return isinstance(node, Call) and node.function == function


def external_name(function: str, by: Iterable[int] = ()) -> str:
    """What a Call of an external function is named, once it is differentiated by the arguments at these positions."""
    return function + "@" + ",".join(map(str, sorted(by)))


def external_parts(name: str) -> tuple[str, tuple[int, ...]] | None:
    function, is_external, by = name.partition("@")
    return (function, tuple(map(int, filter(None, by.split(","))))) if is_external else None


def variables_in(*roots: Expr) -> list[Variable]:
    return list(dict.fromkeys(node for node in walk(*roots) if isinstance(node, Variable)))


def rewriter(rule: Callable[[Expr], Expr]) -> Callable[[Expr], Expr]:
    """A function that applies `rule` to every node, operands first. Locals stay shared across its calls."""
    done: dict[Local, Expr] = {}

    def visit(node: Expr) -> Expr:
        if not isinstance(node, Operation):
            return rule(node)
        if isinstance(node, Local) and node in done:
            return done[node]
        operands = tuple([visit(operand) for operand in node.operands])
        unchanged = all(new is old for new, old in zip(operands, node.operands, strict=True))
        result = rule(node if unchanged else replace(node, operands=operands))
        if isinstance(node, Local):
            done[node] = result
        return result

    return visit


def substitute(root: Expr, leaves: dict[Expr, Expr]) -> Expr:
    return rewriter(lambda node: node if isinstance(node, Operation) else leaves.get(node, node))(root)


def shifted(root: Expr, periods: int) -> Expr:
    def move(node: Expr) -> Expr:
        if isinstance(node, Call) and node.function == "expectation":
            # What is known moves along with what is expected.
            return replace(node, operands=(add([node.operands[0], Number(float(periods))]), node.operands[1]))
        return replace(node, shift=node.shift + periods) if isinstance(node, Variable) and not node.steady else node

    return rewriter(move)(root) if periods else root


# The builders below drop zeros and ones. They are for derived expressions: what the user wrote is kept as written.


def negate(node: Expr) -> Expr:
    if isinstance(node, Number):
        return Number(0.0 - node.value)
    return node.operands[0] if isinstance(node, Negate) else Negate((node,))


def add(terms: Iterable[Expr]) -> Expr:
    flat = [part for term in terms for part in (term.operands if isinstance(term, Sum) else (term,))]
    flat = [negate(term.operands[0]) if isinstance(term, Negate) else term for term in flat]
    constant = sum(term.value for term in flat if isinstance(term, Number))
    kept = [term for term in flat if not isinstance(term, Number)]
    if not kept:
        return Number(float(constant))
    if constant > 0:
        kept.insert(0 if isinstance(kept[0], Negate) else len(kept), Number(constant))
    elif constant != 0:
        kept.append(Negate((Number(-constant),)))
    return kept[0] if len(kept) == 1 else Sum(tuple(kept))


def subtract(left: Expr, right: Expr) -> Expr:
    return add([left, negate(right)])


def multiply(factors: Iterable[Expr]) -> Expr:
    constant = 1.0
    above: list[Expr] = []
    below: list[Expr] = []
    pending = list(factors)[::-1]
    while pending:
        factor = pending.pop()
        if isinstance(factor, Number):
            constant *= factor.value
        elif isinstance(factor, Negate | Product):
            constant *= -1 if isinstance(factor, Negate) else 1
            pending.extend(reversed(factor.operands))
        elif factor != Reciprocal((ONE,)):
            (below if isinstance(factor, Reciprocal) else above).append(factor)
    if constant == 0 or not (above or below):
        return Number(constant + 0.0)
    kept = ([Number(abs(constant))] if abs(constant) != 1 or not above else []) + above + below
    product = kept[0] if len(kept) == 1 else Product(tuple(kept))
    return Negate((product,)) if constant < 0 else product


def power(base: Expr, exponent: Expr) -> Expr:
    if exponent == ZERO:
        return ONE
    return base if exponent == ONE else Power((base, exponent))
