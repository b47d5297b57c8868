"""The generated functions of households on a grid. Each is a formula of the names that it reads."""

from __future__ import annotations

from collections.abc import Mapping

from modc.compiler.codegen.layout import WIDTH, place_text, wrapped
from modc.compiler.codegen.printer import Identifiers, NumpyPrinter, comment
from modc.compiler.model.data import Model
from modc.compiler.model.household_data import Case, Households
from modc.compiler.symbolic.household_risk import PointForm, RiskEquations, without_locals
from modc.compiler.syntax.expressions import MATRIX, Call, Expr, Number, Parameter, Variable, walk
from modc.compiler.syntax.writing import ATOM, SUM, Written

_IMPORTS = """\
from modc.runtime.household_risk import Formula, PointCase, PointEquation, PointLimits, Process, RiskFunctions, Utility
from modc.runtime.household_risk import power, root
"""
_RESERVED = ("power", "root")
_DATES = {-1: "_lag", 0: "", 1: "_lead"}


def risk_source(model: Model, households: Households, prefix: str) -> tuple[str, str]:
    """A function named `prefix` that returns the RiskFunctions, and the expression that calls it."""
    lines = _Source(model, households).lines()
    purpose = f'"""What each of the {households.name} solves at a point of the grid."""'
    body = "".join(f"    {line}\n" if line else "\n" for line in "\n".join([purpose, *lines]).split("\n"))
    return f"{_IMPORTS}\n\ndef {prefix}():\n{body}\n", f"{prefix}()"


def _key(leaf: Expr) -> tuple[str, int | None]:
    assert isinstance(leaf, Variable | Parameter), leaf
    return leaf.name, leaf.shift if isinstance(leaf, Variable) and not leaf.steady else None


def _call(name: str, arguments: Mapping[str, str | None]) -> str:
    return _listed(f"{name}(", [f"{field}={text}" for field, text in arguments.items() if text], ")")


def _listed(opening: str, items: list[str], closing: str) -> str:
    """On one line if it fits beside what encloses it, or else an item to a line."""
    if len(line := opening + ", ".join(items) + closing) <= WIDTH - 30 and "\n" not in line:
        return line
    return opening + "".join("\n    " + item.replace("\n", "\n    ") + "," for item in items) + "\n" + closing


def _mapping(entries: Mapping[object, str]) -> str:
    return _listed("{", [f"{key!r}: {text}" for key, text in entries.items()], "}")


class _Printer(NumpyPrinter):
    def power(self, base: Expr, exponent: Expr) -> Written:
        if isinstance(exponent, Number):
            return super().power(base, exponent)
        return f"power({self.write(base)}, {self.write(exponent)})", ATOM

    def call(self, node: Call) -> Written:
        if node.function in ("root", MATRIX):
            operands = ", ".join(map(self.write, node.operands))
            return f"[{operands}]" if node.function == MATRIX else f"root({operands})", ATOM
        return super().call(node)


class _Source:
    def __init__(self, model: Model, households: Households) -> None:
        self.file, self.households = model.file, households
        self.equations = RiskEquations(households)
        self.identifiers = Identifiers(_RESERVED)
        self.printer = _Printer(self.identifier)
        self.read: dict[tuple[str, int | None], None] = {}
        self.definitions: list[str] = []
        self.poles: dict[tuple[Expr, Expr], None] = {}

    def lines(self) -> list[str]:
        households, equations = self.households, self.equations
        groups = [_listed("[", [self.case(case) for case in group], "]") for group in equations.groups]
        processes = {
            name: self.process(call) for name, call in households.distributions.items() if isinstance(call, Call)
        }
        utility, consumption = equations.utility(), equations.consumption()
        fields = {
            "variables": repr(equations.variables),
            "states": repr(equations.states),
            "equations": _listed("[", groups, "]"),
            "expectations": _mapping({_key(key): self.formula(term) for term, key in equations.expectations.items()}),
            "sums": _listed("[", list(map(self.formula, equations.sums)), "]"),
            "processes": _mapping(dict(processes.items())),
            "survival": self.formula(households.survival),
            "growth": self.formula(households.growth),
            "newborn": _mapping({name: self.formula(value) for name, value in households.newborn.items()}),
            "guesses": _mapping({name: self.formula(x) for name, x in households.guesses.items() if self.is_given(x)}),
            "beyond_pole": self.beyond_pole(list(self.poles)) if self.poles else None,
            "consumption": consumption and repr(consumption),
            "utility": utility and _listed("Utility(", list(map(self.formula, utility)), ")"),
        }
        own = {*equations.variables, *equations.shocks, *(key.name for key in equations.expectations.values())}
        fields["given"] = wrapped((repr(key) for key in self.read if key[0] not in own), indent=0, used=40)
        return [*self.definitions, "return " + _call("RiskFunctions", fields)]

    def is_given(self, root: Expr) -> bool:
        own = {*self.equations.variables, *self.equations.shocks}
        return not any(isinstance(node, Variable) and node.name in own for node in walk(root))

    def case(self, case: Case) -> str:
        equation = case.equation
        arguments = [self.formula(case.when) if case.when else "None", self.define(self.equations.form(equation), "")]
        if self.households.ages and self.equations.has_lead(equation.residual):
            arguments.append(self.define(self.equations.form(equation, at_last_age=True), "At the last age: "))
        return _listed("PointCase(", arguments, ")")

    def define(self, form: PointForm, remark: str) -> str:
        equation, bound = form.equation, form.equation.bound
        fields = {
            "label": repr(equation.label),
            "at": place_text(equation.at, self.file),
            "residual": self.formula(form.residual),
            "size": self.formula(form.size),
            "solutions": _mapping({_key(found): self.formula(x) for found, x in form.solutions.items()}),
            "fragile": repr(list(map(_key, form.fragile))) if form.fragile else None,
            "beyond_pole": self.beyond_pole(form.poles) if form.poles else None,
        }
        expectations = self.equations.expectations.values()
        self.poles |= {pole: None for pole in form.poles if not any(node in expectations for node in walk(*pole))}
        if bound:
            sides = [self.formula(side) if side else "None" for side in (bound.lower, bound.upper)]
            fields["limits"] = _listed("PointLimits(", [repr(bound.variable), *sides], ")")
        name = f"equation_{len(self.definitions) + 1}"
        self.definitions.append(f"# {remark}{comment(equation.text, 100)}\n{name} = {_call('PointEquation', fields)}\n")
        return name

    def process(self, call: Call) -> str:
        assert call.at
        arguments = self.formula(Call(call.operands, MATRIX))
        return _listed("Process(", [repr(call.function), place_text(call.at, self.file), arguments], ")")

    def formula(self, root: Expr) -> str:
        root = without_locals(root)
        return self.function([root], self.printer.write(root))

    def beyond_pole(self, poles: list[tuple[Expr, Expr]]) -> str:
        tests = (" & ".join(f"({self.printer.write(part, SUM)} < 0)" for part in pole) for pole in poles)
        return self.function([part for pole in poles for part in pole], " | ".join(tests))

    def function(self, roots: list[Expr], body: str) -> str:
        leaves = {_key(node): node for node in walk(*roots) if isinstance(node, Variable | Parameter)}
        self.read |= dict.fromkeys(leaves)
        head = " ".join(["lambda", ", ".join(map(self.identifier, leaves.values()))]).strip()
        return _listed("Formula(", [repr(tuple(leaves)), f"{head}: {body}"], ")")

    def identifier(self, leaf: Expr) -> str:
        name, date = key = _key(leaf)
        if isinstance(leaf, Parameter):
            return self.identifiers.name(key, name)
        suffix = "_steady" if date is None else _DATES.get(date) or (f"_lead{date}" if date > 0 else f"_lag{-date}")
        return self.identifiers.name(key, name + suffix if date != 0 else name)
