"""The generated functions of a life cycle without risk. Each equation is written once, for all ages and cohorts."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from modc.compiler.codegen.equations import EquationCode
from modc.compiler.codegen.layout import place_text, wrapped
from modc.compiler.codegen.printer import comment
from modc.compiler.codegen.rendering import template_named
from modc.compiler.model.data import Equation, Model, Symbol
from modc.compiler.model.household_data import AGE, Case, Households
from modc.compiler.symbolic.life_cycle import OnePeriodApart, bases_in, longest_lead, without_leads
from modc.compiler.syntax.expressions import ZERO, Expr
from modc.compiler.syntax.source import Position
from modc.compiler.syntax.writing import as_text

_PURPOSES = {
    "choices": "The household's equations, as left minus right, and their bounds.",
    "setting": "What is known before anyone chooses: survival, growth, conditions and guesses.",
    "summed": "What each SUM adds up.",
    "utility": "The utility of one period.",
}


def life_cycle_source(model: Model, households: Households, prefix: str) -> tuple[str, str]:
    """The definitions, whose names start with `prefix`, and the expression that gives the LifeCycleFunctions."""
    rows = _Rows(households)
    fields = rows.all_fields()
    added = [Symbol(name, households.at) for name in rows.apart.added]
    fields["variables"] = wrapped((repr(symbol.name) for symbol in (*households.variables, *added)), indent=12)
    # Slopes are needed by every aggregate, since an exogenous one may be a shock or an instrument.
    as_model = replace(
        model,
        endogenous=(*households.variables, *added, *model.endogenous, *model.exogenous),
        exogenous=tuple(Symbol(name, households.at) for name in (AGE, *(each.name for each in households.profiles))),
    )
    definitions = ["from modc.runtime.households import Case, Guard, LifeCycleFunctions, Limits\n"]
    for part, equations in rows.parts.items():
        if equations:
            definitions.append(equations_source(f"{prefix}_{part}", _PURPOSES[part], as_model, equations))
            fields[part] = f"{prefix}_{part}()"
    arguments = "".join(f"\n            {name}={text}," for name, text in fields.items())
    return "".join(definitions), f"LifeCycleFunctions({arguments}\n        )"


def equations_source(name: str, purpose: str, model: Model, rows: list[Equation]) -> str:
    """A function `name` that returns the Equations of these rows, with slopes by the model's endogenous variables."""
    code = EquationCode(model, rows)
    described = (f"Row({row.label!r}, {place_text(row.at, model.file)}, {comment(row.text, 72)!r})" for row in rows)
    fields = {
        "rows": wrapped(described, indent=8, used=200),
        "inputs": wrapped((repr((each.name, None if each.steady else each.shift)) for each in code.inputs), indent=8),
        "local_count": code.local_count,
        "residuals": "residuals",
        "jacobian": "jacobian",
        "entry_rows": wrapped(map(str, code.entry_rows), indent=8),
        "entry_columns": wrapped(map(str, code.entry_columns), indent=8),
    }
    template = template_named("equations.py.j2")
    return template.render(name=name, purpose=purpose, code=code, row_count=len(rows), fields=fields)


class _Rows:
    """Sorts the expressions into the parts of LifeCycleFunctions, and notes the rows at which they land."""

    def __init__(self, households: Households) -> None:
        self.households = households
        self.apart = OnePeriodApart(households)
        self.parts: dict[str, list[Equation]] = {part: [] for part in _PURPOSES}
        self._equation_rows: list[int] = []
        self._names = {symbol.name for symbol in households.variables}

    def all_fields(self) -> dict[str, str]:
        households, welfare = self.households, self.households.welfare
        self.value("setting", households.survival, "survival")
        self.value("setting", households.growth, "growth")
        groups = [[self.case(case) for case in group] for group in households.equations]
        guesses = {name: self.value("setting", x, f"the guess for {name}")[0] for name, x in households.guesses.items()}
        fields = {
            "sum_rows": repr([self.value("summed", summed, name) for name, summed in households.sums.items()]),
            "guesses": repr(guesses),
        }
        if welfare:
            fields["utility_rows"] = repr(self.value("utility", welfare.utility, "the utility", welfare.at))
            fields["discount"] = repr(self.value("setting", welfare.discount, "the discount factor", welfare.at)[0])
            fields["consumption"] = repr(welfare.consumption)
        # A lag at the first age is 0 and so is a lead at the last, which is all that these equations need.
        for equation in self.apart.added.values():
            groups.append([f"Case([{len(self.parts['choices'])}])"])
            self.parts["choices"].append(equation)
        fields["guards"] = wrapped(self.guards(), indent=12)
        listed = (wrapped(group, indent=16) for group in groups)
        return {"equations": wrapped(listed, indent=12, used=200), **fields}

    def case(self, case: Case) -> str:
        equation, bound = case.equation, case.equation.bound
        rows = self.equation("choices", equation)
        self._equation_rows += rows
        arguments = [repr(rows)]
        if case.when:
            [row] = self.value("setting", case.when, f"the condition of {equation.label}", equation.at)
            arguments.append(f"when={row}")
        if bound:
            label = f"the bound of {equation.label}"
            lower, upper = (
                side and self.value("choices", side, label, equation.at) for side in (bound.lower, bound.upper)
            )
            arguments.append(f"limits=Limits({bound.variable!r}, {lower}, {upper}, {bound.text!r})")
        return f"Case({', '.join(arguments)})"

    def guards(self) -> Iterator[str]:
        rows, row_of = self.parts["choices"], dict[Expr, int]()
        for owner in self._equation_rows:
            for base, is_pole in bases_in(rows[owner].residual, {*self._names, *self.apart.added}).items():
                if base not in row_of:
                    row_of[base] = len(rows)
                    rows.append(Equation(base, ZERO, rows[owner].at, "a divisor or a base", as_text(base)))
                yield f"Guard({row_of[base]}, {owner}, {is_pole})"

    def value(self, part: str, value: Expr, label: str, at: Position | None = None) -> list[int]:
        return self.equation(part, Equation(value, ZERO, at or value.at or self.households.at, label, as_text(value)))

    def equation(self, part: str, equation: Equation) -> list[int]:
        rows = self.parts[part]
        first = len(rows)
        for ages_left in range(max(0, longest_lead(equation.residual, self._names)) + 1):
            left, right = (
                self.apart.rewritten(without_leads(side, self._names, ages_left))
                for side in (equation.left, equation.right)
            )
            rows.append(replace(equation, left=left, right=right))
        return list(range(first, len(rows)))
