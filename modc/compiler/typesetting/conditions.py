"""The conditions that modc derives for a planner, as text or LaTeX."""

from __future__ import annotations

from modc.compiler.model.continuous import dynamics_of
from modc.compiler.model.data import PLANNER_DISCOUNT, Model
from modc.compiler.symbolic.continuous import DISCOUNT_RATE, pontryagin
from modc.compiler.syntax.expressions import (
    Call,
    Expr,
    Local,
    Number,
    Parameter,
    Variable,
    is_call,
    rewriter,
    substitute,
    walk,
)
from modc.compiler.syntax.writing import Writer
from modc.compiler.typesetting.latex import LatexWriter, escaped, tex_names_of
from modc.core.errors import ModelError, Place

#: A title, and rows of a label and a formula.
Section = tuple[str, list[tuple[str, str]]]


def conditions_text(model: Model, latex: bool) -> str:
    if not (dynamics_of(model).payoff if model.continuous else model.planner):
        raise ModelError("there are no conditions to derive: the file has no planner's problem", Place(model.file))
    writer = LatexWriter(tex_names_of(model), dated=not model.continuous) if latex else Writer()
    derived = (_continuous_sections if model.continuous else _discrete_sections)(model, writer, latex)
    sections = [(title, rows) for title, rows in derived if rows]
    if not latex:
        return "\n\n".join(
            "\n".join([title, *(f"  {label}:  {text}" for label, text in rows)]) for title, rows in sections
        )
    return "\n".join(
        f"% {title}\n\\begin{{align*}}\n"
        + " \\\\\n".join(rf"  &\text{{{escaped(label)}:}} & {text}" for label, text in rows)
        + "\n\\end{align*}"
        for title, rows in sections
    )


def _priced(equation: str, price: str, latex: bool) -> str:
    return rf"{equation} \qquad [{price}]" if latex else f"{equation}    [{price}]"


def _complementary(slack: str, price: str, latex: bool) -> str:
    return rf"{slack} \geq 0 \perp {price} \geq 0" if latex else f"{slack} >= 0  ⟂  {price} >= 0"


def _discrete_sections(model: Model, writer: Writer, latex: bool) -> list[Section]:
    planner = model.planner
    assert planner
    plain = isinstance(planner.discount, Parameter | Number)
    discount = planner.discount if plain else Parameter("discount")

    def written(expression: Expr) -> str:
        return writer.write(substitute(expression, {Parameter(PLANNER_DISCOUNT): discount}))

    def name(text: str) -> str:
        return writer.write(Variable(text))

    def priced(row: int, price: str) -> tuple[str, str]:
        equation = model.equations[row]
        return equation.label, _priced(f"{written(equation.left)} = {written(equation.right)}", name(price), latex)

    laws = {row: price for price, row in planner.multipliers.items() if price not in planner.slacks}
    conditions = [(choice, f"{written(model.equations[row].left)} = 0") for choice, row in planner.conditions.items()]
    slackness = [
        (f"constraint {number}", _complementary(written(slack.left), name(price), latex))
        for number, (price, slack) in enumerate(planner.slacks.items(), 1)
    ]
    return [
        ("Discount factor", [("discount", writer.write(planner.discount))]),
        ("Equations, each with its shadow price", [priced(row, price) for row, price in laws.items()]),
        ("First-order conditions", conditions),
        ("Complementary slackness", slackness),
    ]


def _continuous_sections(model: Model, writer: Writer, latex: bool) -> list[Section]:
    dynamics = dynamics_of(model)
    derived, states = pontryagin(dynamics), len(dynamics.states)
    assert derived.hamiltonian
    first_multiplier = 2 * states + len(dynamics.controls)
    # The names that the results use.
    names: dict[Expr, Expr] = {Variable(f"shadow({state})"): Variable(f"shadow_{state}") for state in dynamics.states}
    names |= {
        Variable(name): Variable(f"multiplier_{number}")
        for number, name in enumerate(derived.unknowns[first_multiplier:], 1)
    }
    names[DISCOUNT_RATE] = Parameter("discount_rate")
    renamed = rewriter(lambda node: names.get(node, node) if isinstance(node, Variable | Parameter) else node)

    def written(expression: Expr) -> str:
        return writer.write(renamed(expression))

    unknowns = [renamed(Variable(name)) for name in derived.unknowns]
    rows = [written(row.expression) for row in derived.rows]
    rates = [f"{written(Call((unknowns[row],), 'dot'))} = {rows[row]}" for row in range(2 * states)]
    used = {node.name: node for node in walk(derived.hamiltonian) if isinstance(node, Local)}
    definitions = [
        (name, f"{written(local)} = {written(local.operands[0])}")
        for name, local in used.items()
        if not name.startswith("dot(")
    ]
    first_order = [(name, f"{rows[row]} = 0") for row, name in enumerate(dynamics.controls, 2 * states)]
    equations, slackness = [], []
    for number, condition in enumerate(dynamics.conditions, 1):
        row = first_multiplier + number - 1
        price = written(unknowns[row])
        if condition.equality:
            equations.append((f"equation {number}", _priced(f"{rows[row]} = 0", price, latex)))
        else:
            slackness.append((f"constraint {number}", _complementary(rows[row], price, latex)))
    rivals = [node for node in walk(derived.hamiltonian) if is_call(node, "others")]
    symbol = r"\mathcal{H}" if latex else "H"
    return [
        ("Current-value Hamiltonian", [("Hamiltonian", f"{symbol} = {written(derived.hamiltonian)}")]),
        ("Definitions", definitions),
        ("States", list(zip(dynamics.states, rates[:states], strict=True))),
        ("Costates", list(zip(dynamics.states, rates[states:], strict=True))),
        ("First-order conditions", first_order),
        ("Equations, each with its shadow price", equations),
        ("Complementary slackness", slackness),
        (
            "Symmetric equilibrium",
            [("all alike", f"{written(node)} = {written(node.operands[0])}") for node in dict.fromkeys(rivals)],
        ),
    ]
