"""Puts a variable in the place of each SUM. It is named as the sum is written, so that messages can show it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from modc.compiler.model.households.dimensions import Dimension, Item, names_in
from modc.compiler.syntax.expressions import ONE, Call, Expr, Name, rewriter
from modc.compiler.syntax.source import SourceError
from modc.compiler.syntax.statements import LocalDefinition, Relation, Statement
from modc.compiler.syntax.writing import as_text

_MAY_HOLD_SUMS = ("model", "model_replace", "calibration", "targets", "welfare")


def with_sums_named(items: list[Item], dimensions: list[Dimension]) -> list[Item]:
    """It also does so within the dimensions, and gives each its `sums`."""
    rename = rewriter(lambda node: _named(node, dimensions))
    items = [
        replace(item, rows=tuple(_rewritten(row, rename) for row in item.rows))
        if isinstance(item, Statement) and item.keyword in _MAY_HOLD_SUMS
        else item
        for item in items
    ]
    for dimension in dimensions:
        dimension.rows = [_rewritten(row, rename) for row in dimension.rows]
        dimension.distribution = [_rewritten(row, rename) for row in dimension.distribution]
        if dimension.welfare:
            dimension.welfare = replace(dimension.welfare, rows=(rename(dimension.welfare.rows[0]),))
    for dimension in dimensions:
        # Households that no equation sums are solved all the same.
        if not dimension.sums:
            rename(Call((ONE, Name(dimension.name)), "SUM", at=dimension.at))
    return items


def _rewritten(row: Any, rename: Callable[[Expr], Expr]) -> Any:
    if isinstance(row, Relation):
        complement = row.complement and _rewritten(row.complement, rename)
        return replace(row, terms=tuple(map(rename, row.terms)), complement=complement)
    if isinstance(row, LocalDefinition):
        return replace(row, value=rename(row.value))
    return rename(row) if isinstance(row, Expr) else row


def _named(node: Expr, dimensions: list[Dimension]) -> Expr:
    if not (isinstance(node, Call) and node.function.lower() == "sum"):
        return node
    owner = _owner(node, dimensions)
    name = as_text(replace(node, function="SUM"))
    summed = node.operands[0]
    owner.sums.setdefault(name, summed if summed.at else replace(summed, at=node.at))
    return Name(name, at=node.at)


def _owner(node: Call, dimensions: list[Dimension]) -> Dimension:
    """The dimension that SUM names, or else the one that knows all of its names."""
    named = [each for each in dimensions if node.operands[1:] == (Name(each.name),)]
    if named:
        return named[0]
    if len(node.operands) != 1:
        raise SourceError(f"write SUM(x), or with its dimension SUM(x, {dimensions[0].name})", node.at)
    used = names_in(node.operands[0]) & set().union(*(each.names for each in dimensions))
    owners = [each for each in dimensions if used <= each.names]
    if not owners:
        raise SourceError("this SUM mixes the households of several dimensions: write a SUM for each", node.at)
    if len(owners) > 1:
        example = f"SUM({as_text(node.operands[0])}, {owners[0].name})"
        raise SourceError(f"this could be a sum over {owners[0].name} or {owners[1].name}: write {example}", node.at)
    return owners[0]
