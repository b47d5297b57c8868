"""Groups a model's expressions by shape, so that each shape is differentiated once."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace

from modc.compiler.symbolic.derivatives import differentiate_shape
from modc.compiler.symbolic.shapes import shape_of
from modc.compiler.syntax.expressions import (
    ONE,
    Call,
    Expr,
    Local,
    Negate,
    Number,
    Operation,
    Parameter,
    Power,
    Product,
    Reciprocal,
    Sum,
    Variable,
    rewriter,
    walk,
)

# A sum or product with more operands than this is computed apart from its equation.
LONG = 16
# At order 3, so is a part of a nonlinear term in more variables than this.
MOST_IN_A_TERM = 3


@dataclass(frozen=True, slots=True)
class Intermediate(Expr):
    """A value computed before the equations: a local variable, a long sum, or a term of one."""

    index: int
    name: str
    active: bool
    #: It needs only intermediates of a lower stage.
    stage: int


@dataclass
class Template:
    shape: Expr
    #: The derivative by each active slot.
    slopes: dict[int, Expr]
    #: For each instance: the row or the intermediate that it computes, and what fills its slots.
    targets: list[int | Intermediate] = field(default_factory=list)
    fillers: list[list[Expr]] = field(default_factory=list)


@dataclass
class Stage:
    templates: dict[object, Template] = field(default_factory=dict)
    #: Long sums, each as its weighted terms.
    sums: dict[Intermediate, list[tuple[float, Expr]]] = field(default_factory=dict)


class Templates:
    """`stages` computes the intermediates in order, and `final` the rows."""

    def __init__(self, rows: Sequence[Expr], unknowns: Collection[str], order: int | None = None) -> None:
        """With an `order`, they are for a decision rule, in which steady_state(x) is a constant."""
        self._unknowns, self._order = unknowns, order
        self.intermediates: list[Intermediate] = []
        self.definitions: dict[Intermediate, Expr] = {}
        self.stages: list[Stage] = []
        self.final = Stage()
        self.inputs: set[Variable] = set()
        lower = rewriter(self._lower)
        for index, row in enumerate(rows):
            self._file(self.final, index, lower(row))

    def is_active(self, leaf: Expr) -> bool:
        if isinstance(leaf, Intermediate):
            return leaf.active
        return isinstance(leaf, Variable) and leaf.name in self._unknowns and not (leaf.steady and self._order)

    def _lower(self, node: Expr) -> Expr:
        if isinstance(node, Parameter) and node.name in self._unknowns:
            node = Variable(node.name, steady=True)
        if isinstance(node, Variable):
            self.inputs.add(node)
        elif isinstance(node, Local):
            return self._define(node.name, node.operands[0])
        elif isinstance(node, Sum) and len(node.operands) > LONG:
            terms = [self._weighted(term) for term in node.operands]
            total = self._intermediate("total", [leaf for _, leaf in terms])
            self.stages[total.stage].sums[total] = terms
            return total
        elif self._order == 3 and isinstance(node, Product | Power | Call | Reciprocal):
            node = self._in_small_parts(node)
        while isinstance(node, Product) and len(node.operands) > LONG:
            factors = node.operands
            node = Product(
                tuple(self._define("product", Product(factors[i : i + LONG])) for i in range(0, len(factors), LONG))
            )
        return node

    def _in_small_parts(self, node: Operation) -> Operation:
        """Third derivatives grow with the cube of a term's variables, and the chain rule through locals does not."""
        if self._variable_count(node) <= MOST_IN_A_TERM:
            return node
        operands = [self._as_one_variable(operand) for operand in node.operands]
        while len(moving := [factor for factor in operands if self._variable_count(factor)]) > MOST_IN_A_TERM:
            constant = [factor for factor in operands if not self._variable_count(factor)]
            group = self._define("part", Product((ONE, *moving[:MOST_IN_A_TERM])))
            operands = [group, *moving[MOST_IN_A_TERM:], *constant]
        return replace(node, operands=tuple(operands))

    def _as_one_variable(self, node: Expr) -> Expr:
        if self._variable_count(node) <= 1:
            return node
        if isinstance(node, Reciprocal):
            return Reciprocal((self._define("part", node.operands[0]),))
        return self._define("part", node)

    def _variable_count(self, node: Expr) -> int:
        return len({leaf for leaf in walk(node) if not isinstance(leaf, Operation) and self.is_active(leaf)})

    def _weighted(self, term: Expr) -> tuple[float, Expr]:
        match term:
            case Negate(operands=(inner,)):
                weight, leaf = self._weighted(inner)
                return -weight, leaf
            case Product(operands=(Number(value=weight), Variable() | Intermediate() as leaf)):
                return weight, leaf
            case Variable() | Intermediate():
                return 1.0, term
        return 1.0, self._define("term", term)

    def _intermediate(self, name: str, leaves: list[Expr]) -> Intermediate:
        stage = max((leaf.stage + 1 for leaf in leaves if isinstance(leaf, Intermediate)), default=0)
        self.stages += [Stage() for _ in range(len(self.stages), stage + 1)]
        self.intermediates.append(Intermediate(len(self.intermediates), name, any(map(self.is_active, leaves)), stage))
        return self.intermediates[-1]

    def _define(self, name: str, value: Expr) -> Intermediate:
        target = self._intermediate(name, list(walk(value)))
        self.definitions[target] = value
        self._file(self.stages[target.stage], target, value)
        return target

    def _file(self, stage: Stage, target: int | Intermediate, value: Expr) -> None:
        shape, fillers = shape_of(value, lambda node: None if isinstance(node, Operation) else self.is_active(node))
        # The instances of a slot are fetched together, so they have to be kept in the same place.
        key = (shape, tuple(type(filler) if isinstance(filler, Number | Parameter) else None for filler in fillers))
        template = stage.templates.get(key)
        if template is None:
            template = stage.templates[key] = Template(shape, differentiate_shape(shape, True))
        template.targets.append(target)
        template.fillers.append(fillers)
