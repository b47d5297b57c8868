"""The conditions that modc derives for a planner, as text or LaTeX."""

from __future__ import annotations

import re

from modc.model.data import PLANNER_DISCOUNT, Model
from modc.report.latex import LatexWriter
from modc.runtime.errors import ModelError, Place
from modc.syntax.expressions import Expr, Number, Parameter, Variable, substitute
from modc.syntax.writing import Writer


def conditions_text(model: Model, latex: bool) -> str:
    if model.objective is None or not (model.planner or model.continuous):
        raise ModelError("there are no conditions to derive: the file has no planner's problem", Place(model.file))
    symbols = (*model.endogenous, *model.exogenous, *model.parameters)
    tex_names = {symbol.name: symbol.tex for symbol in symbols if symbol.tex}
    writer = LatexWriter(tex_names, dated=not model.continuous) if latex else Writer()
    if model.continuous:
        from modc.model.continuous import dynamics_of
        from modc.symbolic.continuous import conditions_as_text

        return conditions_as_text(dynamics_of(model))
    sections = _discrete_sections(model, writer, latex)
    if not latex:
        return "\n\n".join(
            "\n".join([title, *(f"  {label}:  {text}" for label, text in rows)]) for title, rows in sections
        )
    return "\n".join(
        f"% {title}\n\\begin{{align*}}\n"
        + " \\\\\n".join(rf"  &\text{{{_escaped(label)}:}} & {text}" for label, text in rows)
        + "\n\\end{align*}"
        for title, rows in sections
    )


def _escaped(text: str) -> str:
    return re.sub(r"[^\w ']|_", lambda found: "\\" + found.group() if found.group() in "_&%$#{}" else " ", text)


def _discrete_sections(model: Model, writer: Writer, latex: bool) -> list[tuple[str, list[tuple[str, str]]]]:
    planner = model.planner
    assert planner
    plain = isinstance(planner.discount, Parameter | Number)
    discount = planner.discount if plain else Parameter("discount")

    def written(expression: Expr) -> str:
        return writer.write(substitute(expression, {Parameter(PLANNER_DISCOUNT): discount}))

    def name(text: str) -> str:
        return writer.write(Variable(text))

    at_least, complement = (r"\geq", r"\perp") if latex else (">=", " ⟂ ")
    laws = {row: price for price, row in planner.multipliers.items() if price not in planner.slacks}
    prices = [
        (
            model.equations[row].label,
            f"{written(model.equations[row].left)} = {written(model.equations[row].right)}",
            price,
        )
        for row, price in laws.items()
    ]
    gap = r" \qquad " if latex else "    "
    sections = [
        ("Discount factor", [("discount", writer.write(planner.discount))]),
        (
            "Equations, each with its shadow price",
            [(label, f"{text}{gap}[{name(price)}]") for label, text, price in prices],
        ),
        (
            "First-order conditions",
            [(choice, f"{written(model.equations[row].left)} = 0") for choice, row in planner.conditions.items()],
        ),
        (
            "Complementary slackness",
            [
                (f"constraint {number}", f"{written(slack.left)} {at_least} 0 {complement} {name(price)} {at_least} 0")
                for number, (price, slack) in enumerate(planner.slacks.items(), 1)
            ],
        ),
    ]
    return [(title, rows) for title, rows in sections if rows]
