"""What LaTeX and MathML have in common."""

from __future__ import annotations

from abc import ABC, abstractmethod

from modc.compiler.syntax.expressions import ONE, Expr, Product, Reciprocal
from modc.compiler.syntax.writing import POWER, SUM, Writer


class FractionWriter(Writer, ABC):
    """Sets a product's divisors under a bar."""

    def product(self, node: Product) -> str:
        above = [factor for factor in node.operands if not isinstance(factor, Reciprocal)] or [ONE]
        below = [factor.operands[0] for factor in node.operands if isinstance(factor, Reciprocal)]
        if not below:
            return self._joined(above, POWER)
        return self._fraction(*(self._joined(part, SUM if len(part) == 1 else POWER) for part in (above, below)))

    @abstractmethod
    def _joined(self, factors: list[Expr], at_least: int) -> str: ...

    @abstractmethod
    def _fraction(self, top: str, bottom: str) -> str: ...
