"""Model blocks and constraints, from what was parsed to checked equations."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from itertools import pairwise

from modc.compiler.model.data import Bound, Constraint, Equation
from modc.compiler.model.options import option_text
from modc.compiler.model.scope import ENDOGENOUS, EXOGENOUS, Scope
from modc.compiler.syntax.expressions import (
    ZERO,
    Expr,
    Local,
    Name,
    Negate,
    Operation,
    Product,
    Variable,
    add,
    rewriter,
    variables_in,
    walk,
)
from modc.compiler.syntax.parser import parse_condition
from modc.compiler.syntax.source import SourceError
from modc.compiler.syntax.statements import LocalDefinition, Option, Relation, Statement, Unknowns
from modc.compiler.syntax.writing import as_text

MAX_LOCAL_DEPTH = 2000


def tags_of(options: tuple[Option, ...]) -> dict[str, str]:
    return {option.name: "" if option.value is None else option_text(option) for option in options}


def select_rows(
    statements: list[Statement], scope: Scope, selection: tuple[bool, str, list[str]] | None = None
) -> list[Relation | LocalDefinition]:
    """The rows of the model blocks, after model_remove and model_replace, and then include_eqs or exclude_eqs."""
    rows: list[Relation | LocalDefinition] = []
    for statement in statements:
        if statement.keyword in ("model_remove", "model_replace"):
            removed = _matching(rows, statement)
            rows = [row for row in rows if not any(row is gone for gone in removed)]
            if statement.keyword == "model_remove":
                _release_variables(removed, rows, scope)
        if statement.keyword in ("model", "model_replace"):
            if any(isinstance(row, Unknowns) for row in statement.rows):
                raise SourceError("the model block is not closed before 'parameters': 'end;' is missing", statement.at)
            rows += statement.rows
    if selection:
        keep, tag, values = selection
        tagged = [(row, _tags_with_name(row).get(tag)) for row in rows if isinstance(row, Relation)]
        if absent := set(values) - {value for _, value in tagged}:
            raise SourceError(f"no equation has the tag {tag}={min(absent)!r}, which the first line names")
        removed = [row for row, value in tagged if (value in values) != keep]
        rows = [row for row in rows if not any(row is gone for gone in removed)]
        _release_variables(removed, rows, scope)
    return rows


def _matching(rows: list[Relation | LocalDefinition], statement: Statement) -> list[Relation]:
    found: list[Relation] = []
    for option in statement.options:
        wanted = tags_of(option.value if isinstance(option.value, tuple) and not option.name else (option,))
        wanted = {name or "name": text for name, text in wanted.items()}
        matches = [row for row in rows if isinstance(row, Relation) and wanted.items() <= _tags_with_name(row).items()]
        if not matches:
            raise SourceError(
                f"no equation has the tag {', '.join(f'{k}={v!r}' for k, v in wanted.items())}", option.at
            )
        found += matches
    return found


def _tags_with_name(row: Relation) -> dict[str, str]:
    left = row.terms[0]
    return ({"name": left.name} if isinstance(left, Name) else {}) | tags_of(row.tags)


def _names_in(*roots: Expr) -> list[str]:
    return [getattr(node, "name", None) or getattr(node, "function", "") for node in walk(*roots)]


def _release_variables(removed: list[Relation], rows: list[Relation | LocalDefinition], scope: Scope) -> None:
    """The variable of a removed equation becomes exogenous, or goes too if nothing else uses it."""
    used = set(
        _names_in(*(term for row in rows for term in (row.terms if isinstance(row, Relation) else (row.value,))))
    )
    for row in removed:
        tags = tags_of(row.tags)
        on_left = {name for name in _names_in(row.terms[0]) if scope.kinds.get(name) == ENDOGENOUS}
        names = {tags["endogenous"]} if "endogenous" in tags else on_left
        if "static" in tags:
            continue
        if len(names) != 1:
            raise SourceError(
                "to be removed, an equation needs one variable on its left, or an 'endogenous' tag", row.at
            )
        name = names.pop()
        scope.require(name, row.at, ENDOGENOUS)
        scope.kinds[name] = EXOGENOUS
        if name not in used:
            scope.removed.add(name)


def _definitions_first(
    rows: list[Relation | LocalDefinition], announced: Collection[str]
) -> Iterator[Relation | LocalDefinition]:
    waiting = {row.name: row for row in reversed(rows) if isinstance(row, LocalDefinition) and row.name in announced}
    moved: set[int] = set()

    def after_its_locals(row: Relation | LocalDefinition) -> Iterator[Relation | LocalDefinition]:
        moved.add(id(row))
        for name in _names_in(*(row.terms if isinstance(row, Relation) else (row.value,))) if waiting else ():
            if name in waiting and id(waiting[name]) not in moved:
                yield from after_its_locals(waiting[name])
        yield row

    for row in rows:
        if id(row) not in moved:
            yield from after_its_locals(row)


def _switched_off(node: Expr) -> Expr:
    """As in Dynare, what a written zero multiplies need have no value. Its variables stay in the model, at their dates."""
    if not (isinstance(node, Product) and any(factor in (ZERO, Negate((ZERO,))) for factor in node.operands)):
        return node
    return Product((ZERO, add(variables_in(node))), at=node.at)


class EquationReader:
    def __init__(self, scope: Scope, retime: Callable[[Expr, bool], Expr]) -> None:
        self._scope = scope
        self._retime = retime
        self._simplified = (lambda side: side) if scope.continuous else rewriter(_switched_off)
        self._local_depths: dict[Local, int] = {}

    def expression(self, root: Expr, redate: bool = True) -> Expr:
        return self._retime(self._scope.in_model(root), redate)

    def model(
        self, rows: list[Relation | LocalDefinition], announced: Collection[str] = ()
    ) -> tuple[list[Equation], dict[int, Equation]]:
        """The dynamic equations, and the `[static]` ones by the position of the `[dynamic]` one that each replaces.

        A local variable that model_local_variable has `announced` may be used before its definition.
        """
        equations: list[Equation] = []
        static: list[Relation] = []
        dynamic: list[int] = []
        for row in _definitions_first(rows, announced):
            if isinstance(row, LocalDefinition):
                self.define(row)
            elif "static" in tags_of(row.tags):
                static.append(row)
            else:
                if "dynamic" in tags_of(row.tags):
                    dynamic.append(len(equations))
                equations.append(self.equation(row, f"equation {len(equations) + 1}"))
        if len(static) != len(dynamic):
            at = static[-1].at if len(static) > len(dynamic) else equations[dynamic[-1]].at
            raise SourceError(f"{len(static)} [static] and {len(dynamic)} [dynamic] equations: they go in pairs", at)
        pairs = zip(dynamic, static, strict=True)
        return equations, {index: self.equation(row, f"static equation {index + 1}") for index, row in pairs}

    def block(self, statement: Statement, noun: str) -> list[Equation]:
        equations: list[Equation] = []
        for row in statement.rows:
            if isinstance(row, LocalDefinition):
                self.define(row)
            elif isinstance(row, Relation):
                equations.append(self.equation(row, f"{noun} {len(equations) + 1}"))
        return equations

    def define(self, row: LocalDefinition) -> None:
        if row.name in self._scope.kinds or row.name in self._scope.locals:
            raise SourceError(f"'{row.name}' is already defined: a local variable needs a name of its own", row.at)
        local = Local((self._scope.in_model(row.value),), row.name, at=row.at)
        self._local_depths[local] = self._depth(local.operands[0]) + 1
        if self._local_depths[local] > MAX_LOCAL_DEPTH:
            raise SourceError(f"local variables are nested deeper than the limit of {MAX_LOCAL_DEPTH} levels", row.at)
        self._scope.locals[row.name] = local

    def _depth(self, node: Expr) -> int:
        if isinstance(node, Local) and node in self._local_depths:
            return self._local_depths[node]
        return 1 + max(map(self._depth, node.operands), default=0) if isinstance(node, Operation) else 0

    def equation(self, row: Relation, label: str) -> Equation:
        tags = tags_of(row.tags)
        sides = self._scope.in_model(row.terms[0]), self._scope.in_model(row.terms[1]) if row.operators else ZERO
        left, right = (self._simplified(self._retime(side, True)) for side in sides)
        condition = row.complement or (parse_condition(tags["mcp"], row.at) if "mcp" in tags else None)
        name = tags.get("name")
        text = " = ".join(map(as_text, row.terms))
        bound = self._bound(condition, row) if condition else None
        return Equation(left, right, row.at, f"{label} '{name}'" if name else label, text, name, bound, sides)

    def _bound(self, condition: Relation, row: Relation) -> Bound:
        """The variable is in the middle of a chain. In one inequality it is on the left, if an endogenous one is."""
        links = list(self.constraints(condition))
        sides = [self.expression(term) for term in condition.terms]
        candidates = [side for side in sides[1:-1] or sides if isinstance(side, Variable) and not side.steady]
        variable = next((side for side in candidates if self._scope.kinds[side.name] == ENDOGENOUS), None)
        if variable is None and candidates:
            self._scope.require(candidates[0].name, row.at, ENDOGENOUS)
        lower = [link.smaller for link in links if link.larger == variable and not link.equality]
        upper = [link.larger for link in links if link.smaller == variable and not link.equality]
        if variable is None or len(lower) > 1 or len(upper) > 1 or not 0 < len(lower + upper) == len(links):
            example = "as in 0 < r < 1 or a >= -0.5*w"
            raise SourceError(f"a complementarity condition bounds one variable, {example}", row.at)
        return Bound(variable.name, lower[0] if lower else None, upper[0] if upper else None, _chain_text(condition))

    def constraints(self, row: Relation, origin: str = "constraints") -> Iterator[Constraint]:
        name = tags_of(row.tags).get("name")
        for (left, right), operator in zip(pairwise(row.terms), row.operators, strict=True):
            if operator == "!=":
                raise SourceError("a constraint is an inequality with <= or >=", row.at)
            text = _chain_text(replace(row, terms=(left, right), operators=(operator,)))
            larger, smaller = (right, left) if operator.startswith("<") else (left, right)
            yield Constraint(
                self.expression(larger), self.expression(smaller), row.at, text, name, operator in ("=", "=="), origin
            )


def _chain_text(row: Relation) -> str:
    links = zip(row.operators, row.terms[1:], strict=True)
    return as_text(row.terms[0]) + "".join(f" {operator} {as_text(term)}" for operator, term in links)
