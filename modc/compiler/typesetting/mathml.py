"""Expressions as MathML, which browsers typeset with no script and no download."""

from __future__ import annotations

import unicodedata
from html import escape

from modc.compiler.model.data import PLANNER_DISCOUNT
from modc.compiler.syntax.expressions import COMPARISONS, Call, Expr, Negate, Number, Sum, Variable
from modc.compiler.syntax.writing import ATOM, COMPARISON, POWER, PRODUCT, SIGN, SUM, Written
from modc.compiler.typesetting.fractions import FractionWriter
from modc.compiler.typesetting.latex import GREEK

_RELATIONS = {"<=": "≤", ">=": "≥", "==": "=", "!=": "≠"}
_MINUS = "<mo>−</mo>"


class MathWriter(FractionWriter):
    """With `dated`, variables carry their period as a subscript."""

    def __init__(self, dated: bool) -> None:
        self._dated = dated

    def relation(self, left: Expr, sign: str, right: Expr) -> str:
        """One `math` element for each term, because a browser breaks lines only between them."""
        before, (first, *after) = self._terms(left), self._terms(right)
        terms = [*before, f'<mo form="infix">{escape(sign)}</mo>{first}', *after]
        return "<wbr>".join(f'<math displaystyle="true">{term}</math>' for term in terms)

    def _terms(self, node: Expr) -> list[str]:
        first, *rest = node.operands if isinstance(node, Sum) else (node,)
        return [f"<mrow>{self.write(first, SUM)}</mrow>"] + [
            f'<mo form="infix">−</mo>{self.write(term.operands[0], PRODUCT)}'
            if isinstance(term, Negate)
            else f'<mo form="infix">+</mo>{self.write(term, PRODUCT)}'
            for term in rest
        ]

    def written(self, node: Expr) -> Written:
        if isinstance(node, Number) and node.value < 0:
            return f"<mrow>{_MINUS}{self.number(-node.value)}</mrow>", SIGN
        if isinstance(node, Negate):
            return f"<mrow>{_MINUS}{self.write(node.operands[0], PRODUCT)}</mrow>", SIGN
        return super().written(node)

    def bracket(self, text: str) -> str:
        return f"<mrow><mo>(</mo><mrow>{text}</mrow><mo>)</mo></mrow>"

    def number(self, value: float) -> str:
        digits, _, exponent = super().number(value).replace("inf", "∞").partition("e")
        if not exponent:
            return f"<mn>{digits}</mn>"
        power = f"<msup><mn>10</mn><mn>{str(int(exponent)).replace('-', '−')}</mn></msup>"
        return self.bracket(f"<mn>{digits}</mn><mo>×</mo>{power}")

    def sum(self, node: Sum) -> str:
        return "".join(self._terms(node))

    def _fraction(self, top: str, bottom: str) -> str:
        return f"<mfrac>{top}{bottom}</mfrac>"

    def _joined(self, factors: list[Expr], at_least: int) -> str:
        text, *rest = (self.write(factor, at_least) for factor in factors)
        for factor in rest:
            # Side by side, two numbers would read as one.
            is_number = factor.removeprefix("<msup><mrow>").startswith("<mn>")
            text += ("<mo>·</mo>" if is_number else '<mspace width="0.2em"></mspace>') + factor
        return f"<mrow>{text}</mrow>"

    def power(self, base: Expr, exponent: Expr) -> Written:
        below, above = self.write(base, ATOM), f"<mrow>{self.write(exponent)}</mrow>"
        if below.startswith("<msub>"):
            return f"<msubsup>{below.removeprefix('<msub>').removesuffix('</msub>')}{above}</msubsup>", POWER
        return f"<msup><mrow>{below}</mrow>{above}</msup>", POWER

    def call(self, node: Call) -> Written:
        if node.function in COMPARISONS:
            sign = f"<mo>{escape(_RELATIONS.get(node.function, node.function))}</mo>"
            return sign.join(self.write(operand, SUM) for operand in node.operands), COMPARISON
        arguments = "<mo>,</mo>".join(self.write(operand) for operand in node.operands)
        if node.function == "sqrt":
            return f"<msqrt>{arguments}</msqrt>", ATOM
        if node.function == "dot":
            return (
                f'<mover accent="true"><mrow>{arguments}</mrow><mtext style="font-weight: bold">.</mtext></mover>',
                ATOM,
            )
        name = node.function.replace("@", "_").rstrip("_")
        return f"<mi>{escape(name)}</mi>" + (self.bracket(arguments) if node.operands else ""), ATOM

    def leaf(self, node: Expr) -> str:
        name = getattr(node, "name", "").replace(PLANNER_DISCOUNT, "discount factor")
        stem, _, index = name.partition("_")
        if not index and (letters := stem.rstrip("0123456789")) != stem:
            stem, index = letters, stem[len(letters) :]
        if not stem or name.endswith("_"):
            stem, index = name, ""
        below = [_identifier(index)] if index else []
        if isinstance(node, Variable) and self._dated and not node.steady:
            shift = f"{'<mo>+</mo>' if node.shift > 0 else _MINUS}<mn>{abs(node.shift)}</mn>" if node.shift else ""
            below.append(f"<mi>t</mi>{shift}")
        symbol = _identifier(stem)
        if isinstance(node, Variable) and node.steady:
            symbol = f'<mrow style="border-top: 1px solid; padding-top: 0.1em">{symbol}</mrow>'
        return f"<msub>{symbol}<mrow>{'<mo>,</mo>'.join(below)}</mrow></msub>" if below else symbol


def _identifier(word: str) -> str:
    if word in GREEK:
        # Unicode spells it lamda.
        letter = word.upper().replace("LAMBDA", "LAMDA")
        word = unicodedata.lookup(f"GREEK {'SMALL' if word.islower() else 'CAPITAL'} LETTER {letter}")
    return f"<mn>{word}</mn>" if word.isdigit() else f"<mi>{escape(word)}</mi>"
