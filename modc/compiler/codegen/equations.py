"""The bodies of the generated functions for local variables, residuals and derivatives."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass

from modc.compiler.codegen.layout import index_text, wrapped
from modc.compiler.codegen.printer import Identifiers, NumpyPrinter, comment
from modc.compiler.model.data import Equation, Model
from modc.compiler.symbolic.derivatives import next_derivatives
from modc.compiler.symbolic.shapes import fill, fill_and_fold
from modc.compiler.symbolic.templates import Intermediate, Stage, Template, Templates
from modc.compiler.syntax.expressions import ZERO, Expr, Name, Number, Parameter, Variable
from modc.compiler.syntax.writing import Writer

# Fewer equations of one shape than this are printed one by one, with their own names.
FEWEST_IN_TEMPLATE = 4
_RESERVED = ("z", "p", "out", "fill_locals", "fill_stochastic_locals", "sums", "column")


@dataclass(frozen=True, slots=True)
class _Column(Expr):
    """What fills one slot in each instance of a template."""

    fillers: tuple[Expr, ...]


class _CommentWriter(Writer):
    def leaf(self, node: Expr) -> str:
        return super().leaf(Name(node.name) if isinstance(node, Intermediate) else node)


@dataclass
class HigherDerivatives:
    """Those of one order."""

    body: _Body
    #: A list of what is differentiated, then one for each row of z that it is by.
    places: list[list[int]]

    @property
    def lines(self) -> list[str]:
        return self.body.finished()


class EquationCode:
    def __init__(self, model: Model, rows: Sequence[Equation], order: int | None = None) -> None:
        """With an `order`, the derivatives are those for a decision rule: by the shocks too, and up to that order."""
        self._rows = rows
        unknowns = {symbol.name for symbol in model.endogenous} | set(model.freed)
        if order:
            unknowns = {symbol.name for symbol in (*model.endogenous, *model.exogenous)}
        self._templates = templates = Templates([row.residual for row in rows], unknowns, order)
        self.higher = [
            HigherDerivatives(_Body(self), [[] for _ in range(degree + 2)]) for degree in range(1, order or 1)
        ]
        rank = {symbol.name: i for i, symbol in enumerate(model.symbols)}
        self.inputs = sorted(templates.inputs, key=lambda found: (found.steady, found.shift, rank[found.name]))
        self.local_count = len(templates.intermediates)
        self._z_rows: dict[Expr, int] = {leaf: i for i, leaf in enumerate([*self.inputs, *templates.intermediates])}
        self._p_rows: dict[Expr, int] = {Parameter(symbol.name): i for i, symbol in enumerate(model.parameters)}
        self._identifiers = Identifiers(_RESERVED)
        for name in rank:
            self._identifiers.name(name, name)
        self.entry_rows: list[int] = []
        self.entry_columns: list[int] = []

        local_body, residual_body, jacobian_body = (_Body(self) for _ in range(3))
        for stage in templates.stages:
            self._write(stage, local_body, jacobian_body)
        self._write(templates.final, residual_body, jacobian_body)
        self.local_lines, self.residual_lines, self.jacobian_lines = (
            body.finished() for body in (local_body, residual_body, jacobian_body)
        )

    def identifier(self, leaf: Expr) -> str:
        plain = isinstance(leaf, Parameter) or (isinstance(leaf, Variable) and not (leaf.shift or leaf.steady))
        return self._identifiers.name(_wanted_name(leaf) if plain else leaf, _wanted_name(leaf))

    def fetch(self, leaves: Sequence[Expr], as_column: bool) -> str:
        """The code that gives these leaves, all of one kind."""
        if isinstance(leaves[0], Number):
            numbers = [NumpyPrinter(str).write(leaf) for leaf in leaves]
            return f"np.array({wrapped(numbers)}, dtype=float).reshape(column)"
        array, rows = ("p", self._p_rows) if isinstance(leaves[0], Parameter) else ("z", self._z_rows)
        positions = [rows[leaf] for leaf in leaves]
        index = index_text(positions) if len(positions) > 1 else str(positions[0])
        return f"p[{index}].reshape(column)" if as_column and array == "p" else f"{array}[{index}]"

    def position(self, leaf: Expr) -> int:
        return (self._p_rows if isinstance(leaf, Parameter) else self._z_rows)[leaf]

    def _write(self, stage: Stage, values: _Body, slopes: _Body) -> None:
        groups: list[tuple[Template, list[int]]] = []
        for template in stage.templates.values():
            instances = list(range(len(template.targets)))
            groups += (
                [(template, instances)]
                if len(instances) >= FEWEST_IN_TEMPLATE
                else [(template, [i]) for i in instances]
            )
        for template, instances in sorted(groups, key=lambda group: self._row(group[0].targets[group[1][0]])):
            self._write_group(template, instances, values, slopes)
        if stage.sums:
            self._write_sums(stage, values, slopes)

    def _row(self, target: int | Intermediate) -> int:
        return target if isinstance(target, int) else len(self._rows) + target.index

    def _write_group(self, template: Template, instances: list[int], values: _Body, slopes: _Body) -> None:
        targets = [template.targets[instance] for instance in instances]
        columns = list(zip(*(template.fillers[instance] for instance in instances), strict=True))
        leaves = [column[0] if len(set(column)) == 1 else _Column(column) for column in columns]
        notes = [self._describe(target) for target in targets[: 12 if len(targets) <= 12 else 3]]
        if len(notes) < len(targets):
            notes.append(f"... and {len(targets) - len(notes)} more of this shape")
        array = "out" if isinstance(targets[0], int) else "z"
        places = [target if isinstance(target, int) else self._z_rows[target] for target in targets]
        values.paragraph(notes)
        values.assign(array, places, fill(template.shape, leaves))
        if template.slopes:
            slopes.paragraph(notes)
        for slot, slope in template.slopes.items():
            first = len(self.entry_rows)
            self.entry_rows += map(self._row, targets)
            self.entry_columns += [self._z_rows[leaf] for leaf in columns[slot]]
            by = f"by {self.identifier(leaves[slot])}"
            slopes.assign("out", range(first, len(self.entry_rows)), fill_and_fold(slope, leaves), by)
        derivatives: dict[tuple[int, ...], Expr] = {(slot,): slope for slot, slope in template.slopes.items()}
        for higher in self.higher:
            derivatives = next_derivatives(derivatives)
            filled = {slots: fill_and_fold(derivative, leaves) for slots, derivative in derivatives.items()}
            filled = {slots: derivative for slots, derivative in filled.items() if derivative != ZERO}
            if filled:
                higher.body.paragraph(notes)
            for slots, derivative in filled.items():
                first, by = len(higher.places[0]), "by " + ", ".join(self.identifier(leaves[slot]) for slot in slots)
                higher.places[0] += map(self._row, targets)
                for listed, slot in zip(higher.places[1:], slots, strict=True):
                    listed += [self._z_rows[leaf] for leaf in columns[slot]]
                higher.body.assign("out", range(first, len(higher.places[0])), derivative, by)

    def _write_sums(self, stage: Stage, values: _Body, slopes: _Body) -> None:
        terms = [(total, weight, leaf) for total, parts in stage.sums.items() for weight, leaf in parts]
        starts = [0]
        for parts in list(stage.sums.values())[:-1]:
            starts.append(starts[-1] + len(parts))
        note = [
            f"{self.identifier(total)}: a sum of {len(parts)} terms" for total, parts in list(stage.sums.items())[:12]
        ]
        product = values.column([leaf for *_, leaf in terms])
        if any(weight != 1 for _, weight, _ in terms):
            product = f"{values.column([Number(weight) for _, weight, _ in terms])} * {product}"
        values.paragraph(note)
        totals = index_text([self._z_rows[total] for total in stage.sums])
        values.lines.append(f"z[{totals}] = np.add.reduceat({product}, {wrapped(map(str, starts))})")
        if active := [term for term in terms if self._templates.is_active(term[2])]:
            first = len(self.entry_rows)
            self.entry_rows += [self._row(total) for total, _, _ in active]
            self.entry_columns += [self._z_rows[leaf] for *_, leaf in active]
            weights = tuple(Number(weight) for _, weight, _ in active)
            slopes.paragraph(note)
            slopes.assign(
                "out", range(first, len(self.entry_rows)), _Column(weights) if len(set(weights)) > 1 else weights[0]
            )

    def _describe(self, target: int | Intermediate) -> str:
        if isinstance(target, int):
            return comment(f"{self._rows[target].label}: {self._rows[target].text}")
        return comment(f"{self.identifier(target)} = {_CommentWriter().write(self._templates.definitions[target])}")


class _Body:
    """The lines of one function. Names are bound at its top, or, for a template or a local, where first needed."""

    def __init__(self, code: EquationCode) -> None:
        self._code = code
        self.lines: list[str] = []
        self.has_columns = False
        self._bound: set[Expr] = set()
        self._printer = NumpyPrinter(self._leaf)

    def paragraph(self, notes: list[str]) -> None:
        self.lines += ["", *(f"# {note}" for note in notes)]

    def assign(self, array: str, places: Sequence[int], value: Expr, note: str = "") -> None:
        index = index_text(places) if len(places) > 1 else places[0]
        line = f"{array}[{index}] = {self._printer.write(value)}"
        self.lines.append(f"{line}  # {note}" if note else line)

    def column(self, leaves: Sequence[Expr]) -> str:
        """The code that gives these leaves with a row for each."""
        self.has_columns = self.has_columns or isinstance(leaves[0], Number | Parameter)
        return self._code.fetch(leaves, True)

    def _leaf(self, leaf: Expr) -> str:
        name = self._code.identifier(leaf)
        if leaf not in self._bound and isinstance(leaf, _Column | Intermediate):
            self.lines.append(f"{name} = {self.column(leaf.fillers if isinstance(leaf, _Column) else [leaf])}")
        self._bound.add(leaf)
        return name

    def finished(self) -> list[str]:
        # One value for each row of a template, whether z has columns or not.
        top = ["column = (-1, 1)[: z.ndim]"] if self.has_columns else []
        for kind in (Parameter, Variable):
            leaves = sorted((leaf for leaf in self._bound if isinstance(leaf, kind)), key=self._code.position)
            while leaves:
                names = [self._code.identifier(leaf) for leaf in leaves[:12]]
                count = max(
                    count for count in range(1, len(names) + 1) if count == 1 or len(", ".join(names[:count])) < 64
                )
                top.append(f"{', '.join(names[:count])} = {self._code.fetch(leaves[:count], False)}")
                leaves = leaves[count:]
        return top + self.lines


def _wanted_name(leaf: Expr) -> str:
    if isinstance(leaf, _Column):
        if isinstance(leaf.fillers[0], Number):
            return "constant"
        names = [re.sub(r"\d+", "_j", _wanted_name(filler), count=1).replace("__", "_") for filler in leaf.fillers]
        return names[0] if "_j" in names[0] else (os.path.commonprefix(names).rstrip("_") or "each") + "_j"
    if isinstance(leaf, Variable) and leaf.steady:
        return f"{leaf.name}_steady"
    if isinstance(leaf, Variable) and leaf.shift:
        return f"{leaf.name}_{'lead' if leaf.shift > 0 else 'lag'}{abs(leaf.shift) if abs(leaf.shift) > 1 else ''}"
    assert isinstance(leaf, Variable | Parameter | Intermediate)
    return leaf.name
