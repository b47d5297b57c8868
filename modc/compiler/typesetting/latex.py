"""Expressions as LaTeX."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping

from modc.compiler.model.data import MatlabValue, Model
from modc.compiler.syntax.expressions import COMPARISONS, Call, Expr, Variable
from modc.compiler.syntax.writing import ATOM, COMPARISON, POWER, SUM, Written
from modc.compiler.typesetting.fractions import FractionWriter

GREEK = frozenset(
    """alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi
    omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega""".split()
)
_RELATIONS = {"<=": r"\leq", ">=": r"\geq", "==": "=", "!=": r"\neq"}
_SPECIAL = {character: "\\" + character for character in "_&%$#{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
}


def escaped(text: str) -> str:
    """As plain text. LaTeX has no glyph for most letters beyond Latin ones, so Greek ones become symbols."""
    return "".join(_SPECIAL.get(character) or _letter(character) for character in text)


def _letter(character: str) -> str:
    if character.isprintable() and character < "\u0180":
        return character
    words = unicodedata.name(character, "").replace("LAMDA", "LAMBDA").split()
    name = words[-1].capitalize() if "CAPITAL" in words else "".join(words[-1:]).lower()
    if "GREEK" in words and name in GREEK:
        return f"$\\{name}$"
    return " " if character.isspace() else "?"


def tex_names_of(model: Model) -> dict[str, str]:
    of_households = [symbol for each in model.households for symbol in (*each.variables, *each.shocks)]
    return {symbol.name: symbol.tex for symbol in (*model.symbols, *of_households) if symbol.tex}


class LatexWriter(FractionWriter):
    """`tex_names` are those of the declarations. With `dated`, variables carry their period as a subscript."""

    def __init__(self, tex_names: Mapping[str, str], dated: bool = True) -> None:
        self._tex_names, self._dated = tex_names, dated

    def bracket(self, text: str) -> str:
        return rf"\left({text}\right)"

    def number(self, value: float) -> str:
        return re.sub(r"e\+?(-?)0*(\d+)", r" \\cdot 10^{\1\2}", super().number(value)).replace("inf", r"\infty")

    def _fraction(self, top: str, bottom: str) -> str:
        return rf"\frac{{{top}}}{{{bottom}}}"

    def _joined(self, factors: list[Expr], at_least: int) -> str:
        first, *rest = (self.write(factor, at_least) for factor in factors)
        return first + "".join((r" \cdot " if text[0].isdigit() else r" \, ") + text for text in rest)

    def power(self, base: Expr, exponent: Expr) -> Written:
        return f"{{{self.write(base, ATOM)}}}^{{{self.write(exponent)}}}", POWER

    def call(self, node: Call) -> Written:
        if node.function in COMPARISONS:
            sign = _RELATIONS.get(node.function, node.function)
            return f" {sign} ".join(self.write(operand, SUM) for operand in node.operands), COMPARISON
        arguments = ", ".join(self.write(operand) for operand in node.operands)
        if node.function in ("sqrt", "dot"):
            return rf"\{node.function}{{{arguments}}}", ATOM
        name = node.function.replace("@", "_").rstrip("_").replace("_", r"\_")
        return (rf"\mathrm{{{name}}}{self.bracket(arguments)}" if node.operands else name), ATOM

    def leaf(self, node: Expr) -> str:
        if isinstance(node, MatlabValue):
            return rf"\texttt{{{escaped(node.text)}}}"
        symbol = self.name(getattr(node, "name", ""))
        if isinstance(node, Variable) and node.steady:
            return rf"\overline{{{symbol}}}"
        if isinstance(node, Variable) and self._dated:
            period = f"t{node.shift:+}" if node.shift else "t"
            return f"{{{symbol}}}_{{{period}}}"
        return symbol

    def name(self, name: str) -> str:
        if name in self._tex_names:
            return f"{{{self._tex_names[name]}}}"
        if name.startswith("shadow_"):
            return rf"\lambda^{{{self.name(name.removeprefix('shadow_'))}}}"
        if name.startswith("dot("):
            return rf"\dot{{{self.name(name[4:-1])}}}"
        if name in GREEK:
            return "\\" + name
        return name if len(name) == 1 else r"\mathit{" + name.replace("_", r"\_") + "}"
