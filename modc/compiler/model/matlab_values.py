"""Values outside the model that are more than plain arithmetic, as trees for the MATLAB interpreter."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any

from modc.compiler.syntax.expressions import (
    COMPARISONS,
    Call,
    Expr,
    Matlab,
    Name,
    Negate,
    Number,
    Power,
    Product,
    Reciprocal,
    Sum,
    Text,
)
from modc.matlab.trees import Node

#: `1./x` reads as `1. / x` in the model language, and Dynare hands it to MATLAB as it was written.
_BEFORE_POINT = re.compile(r"\d+\.[/^]")


def matlab_tree(root: Expr, function_name: Callable[[str], str]) -> Node:
    """`function_name` gives MATLAB's name for a function, or none for one that leaves its argument as it is."""

    def tree(node: Expr) -> Node:
        match node:
            case Matlab():
                return node.tree
            case Number():
                return ["number", node.value]
            case Text():
                return ["text", node.value]
            case Name(name="end"):
                return ["end"]
            case Name():
                return _indexed(node.name, [])
            case Negate():
                return ["unary", "-", tree(node.operands[0])]
            case Power():
                return ["binary", tree(node.operands[0]), _sign("^", node.operands[0]), tree(node.operands[1])]
            case Sum() | Product():
                chain = ["binary", tree(node.operands[0])]
                for before, operand in zip(node.operands, node.operands[1:], strict=False):
                    if isinstance(operand, Reciprocal):
                        chain += [_sign("/", before), tree(operand.operands[0])]
                    else:
                        chain += ["+" if isinstance(node, Sum) else "*", tree(operand)]
                return chain
            case Call(function=sign) if sign in COMPARISONS:
                return ["binary", tree(node.operands[0]), sign.replace("!", "~"), tree(node.operands[1])]
        assert isinstance(node, Call)
        name, arguments = function_name(node.function), [tree(operand) for operand in node.operands]
        return _indexed(name, [["(", arguments]]) if name or len(arguments) != 1 else arguments[0]

    return tree(root)


def with_model_names(tree: Any, is_declared: Callable[[str], bool]) -> Any:
    """As in Dynare, a declared name here is the parameter or variable, whatever MATLAB's workspace holds."""
    if not isinstance(tree, list):
        return tree
    if tree[:1] == ["name"]:
        return ["model", tree[1]] if is_declared(tree[1]) else tree
    if tree[:1] == ["lambda"]:
        own = tree[1].split()
        return ["lambda", tree[1], with_model_names(tree[2], lambda name: name not in own and is_declared(name))]
    if tree[:1] == ["index"] and tree[1][0] == "name":
        return ["index", tree[1], with_model_names(tree[2], is_declared)]
    return [with_model_names(part, is_declared) for part in tree]


def _indexed(dotted: str, steps: list[Node]) -> Node:
    name, *fields = dotted.split(".")
    steps = [*([".", ["text", field]] for field in fields), *steps]
    return ["index", ["name", name], steps] if steps else ["name", name]


def _sign(sign: str, left: Expr) -> str:
    while isinstance(left, Negate):
        left = left.operands[0]
    pointed = isinstance(left, Number) and left.at and _BEFORE_POINT.match(left.at.source.text, left.at.offset)
    return "." + sign if pointed else sign
