"""Reads Dynare 7's commands for heterogeneous agents."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from modc.compiler.model.data import Command, Equation
from modc.compiler.model.household_data import Households
from modc.compiler.model.options import read_options
from modc.compiler.model.scope import Scope, suggestion, whole_number
from modc.compiler.syntax.expressions import Expr, Text, variables_in
from modc.compiler.syntax.source import SourceError
from modc.compiler.syntax.statements import Option, Statement

_STEADY_STATE_COMMANDS = ("heterogeneity_load_steady_state", "heterogeneity_compute_steady_state")
HETEROGENEITY_COMMANDS = (*_STEADY_STATE_COMMANDS, "heterogeneity_solve", "heterogeneity_simulate")
_TARGETS = "calibration_target_equations"


@dataclass
class HeterogeneityReader:
    scope: Scope
    households: Sequence[Households]
    #: The aggregate ones.
    equations: Sequence[Equation]
    #: Reads the list of variables after a command.
    listed: Callable[[Statement], tuple[str, ...]]
    #: The files with a steady state that the run may ask for.
    files: list[str] = field(default_factory=list)

    def command(self, statement: Statement) -> Command:
        keyword, at, households = statement.keyword, statement.at, self.households
        if not households:
            raise SourceError(f"{keyword} needs households: begin with heterogeneity_dimension NAME;", at)
        targets = [option for option in statement.options if option.name == _TARGETS]
        options = read_options(statement, self.scope)
        self.files += [options["filename"]] if "filename" in options else []
        self.scope.workspace_unknown = True
        if keyword == "heterogeneity_simulate":
            return Command(keyword, at, (self.listed(statement),), options)
        if statement.rows:
            raise SourceError(f"';' is missing after {keyword}", at)
        if keyword in _STEADY_STATE_COMMANDS and (len(households) > 1 or households[0].is_exact):
            advice = "give guesses in initval and grids in a distribution block, and write steady;"
            raise SourceError(f"{keyword} is for one dimension of households on a grid: {advice}", at)
        if targets:
            options[_TARGETS] = _named_rows(targets[-1], self.equations)
        elif keyword == "heterogeneity_compute_steady_state":
            options[_TARGETS] = _rows_with_sums(households[0], self.equations)
        return Command(keyword, at, (), options)


def _rows_with_sums(households: Households, equations: Sequence[Equation]) -> tuple[int, ...]:
    held = [{found.name for found in variables_in(equation.residual)} for equation in equations]
    return tuple(row for row, names in enumerate(held) if names & households.sums.keys())


def _named_rows(option: Option, equations: Sequence[Equation]) -> tuple[int, ...]:
    names = [equation.name for equation in equations]
    rows = []
    for item in option.value if isinstance(option.value, tuple) else (option.value,):
        # Square brackets make each number a range from itself to itself.
        word = item[0] if isinstance(item, tuple) and item[0] == item[1] else item
        if isinstance(word, Text):
            if word.value not in names:
                hint = suggestion(word.value, [name for name in names if name])
                raise SourceError(f"no aggregate equation is named '{word.value}'{hint}", word.at)
            rows.append(names.index(word.value))
        elif isinstance(word, Expr) and 1 <= (number := whole_number(word) or 0) <= len(equations):
            rows.append(number - 1)
        else:
            raise SourceError(f"{_TARGETS} lists names in quotes, or numbers from 1 to {len(equations)}", option.at)
    return tuple(dict.fromkeys(rows))
