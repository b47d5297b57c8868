"""The checked model: every name is resolved, and every expression is in Variables, Parameters and Locals."""

from __future__ import annotations

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from modc.compiler.model.household_data import Households
from modc.compiler.model.matlab_files import Reached
from modc.compiler.syntax.expressions import ZERO, Expr, Negate, Sum
from modc.compiler.syntax.source import Position
from modc.compiler.syntax.writing import as_text

#: Dynare's name for the parameter that holds `planner_discount`.
PLANNER_DISCOUNT = "optimal_policy_discount_factor"


@dataclass(frozen=True)
class Symbol:
    name: str
    at: Position
    tex: str | None = None
    long_name: str | None = None


@dataclass(frozen=True, slots=True)
class Helper(Expr):
    """A temporary variable of `steady_state_model`."""

    name: str


@dataclass(frozen=True, slots=True)
class MatlabValue(Expr):
    """What the MATLAB interpreter makes of one of the program's expressions, which go by their text."""

    text: str
    #: In `steady_state_model`: the temporaries that it reads, and how many results of a function it gives as a cell.
    temporaries: tuple[str, ...] | None = None
    result_count: int = 0


@dataclass(frozen=True, slots=True)
class Lookup(Expr):
    """A value that is known only once a run has got further, such as k(10) in a target. It stands in a Deferred."""

    method: str
    arguments: tuple[Any, ...]


@dataclass(frozen=True, slots=True)
class Deferred(Expr):
    """An expression that a command is given as a function, to call with what answers its Lookups."""

    value: Expr


@dataclass(frozen=True)
class External:
    """An external function. One of its derivatives is a further result of its own, another function's, or numerical."""

    argument_count: int
    first: str | None
    second: str | None


@dataclass(frozen=True)
class MatlabProgram:
    """The file's MATLAB, as trees, with the files that it reaches."""

    statements: Sequence[list[Any]]
    expressions: Mapping[str, list[Any]]
    functions: Sequence[list[Any]]
    reached: Reached
    externals: Mapping[str, External]
    slips: Mapping[str, str]
    #: What M_ and options_ tell of the declarations, beyond the names.
    declarations: Mapping[str, Any]
    #: The steady-state file sets no parameter.
    steady_state_only: bool


@dataclass(frozen=True)
class Bound:
    """Ties an equation to a variable: at the lower bound, left minus right may be positive; at the upper, negative."""

    variable: str
    lower: Expr | None
    upper: Expr | None
    text: str
    #: "tag" for one that Dynare heeds only under `lmmcp`; otherwise the planner's block that it comes from.
    origin: str = "tag"


@dataclass(frozen=True)
class Equation:
    left: Expr
    right: Expr
    at: Position
    #: How messages refer to it: "equation 3" or "equation 3 'budget'".
    label: str
    #: As the user wrote it, before any change of timing or trend.
    text: str
    name: str | None = None
    bound: Bound | None = None
    #: The two sides before any change of timing or trend. None for an equation that modc added.
    as_written: tuple[Expr, Expr] | None = None

    @property
    def residual(self) -> Expr:
        return self.left if self.right == ZERO else Sum((self.left, Negate((self.right,))))

    @classmethod
    def derived(cls, left: Expr, right: Expr, at: Position, label: str, bound: Bound | None = None) -> Equation:
        return cls(left, right, at, label, f"{as_text(left)} = {as_text(right)}", bound=bound)


@dataclass(frozen=True)
class Constraint:
    """`larger >= smaller`, or with `equality` the two are equal. A chain gives one for each of its links."""

    larger: Expr
    smaller: Expr
    at: Position
    text: str
    name: str | None = None
    equality: bool = False
    #: The block that it stands in: "constraints" or "ramsey_constraints".
    origin: str = "constraints"


@dataclass(frozen=True)
class Command:
    """One step of a run: a method of the runtime's session, with arguments of Exprs, text, numbers and tuples."""

    action: str
    at: Position
    arguments: tuple[Any, ...] = ()
    options: Mapping[str, Any] = field(default_factory=dict)
    #: The only scenario that runs it.
    scenario: str | None = None
    #: Inside a MATLAB block: the number of its statement there. The block is the next `run_matlab` command.
    within: int | None = None
    #: The file that its arguments were read from.
    reads: str | None = None


@dataclass(frozen=True)
class Planner:
    """What `ramsey_model` added to the model."""

    discount: Expr
    #: The variables that the planner chooses, and the position of each one's first-order condition.
    conditions: Mapping[str, int] = field(default_factory=dict)
    #: Each multiplier, and the position of the equation that it prices or makes slack.
    multipliers: Mapping[str, int] = field(default_factory=dict)
    #: For each inequality: its multiplier, and how far it is from binding.
    slacks: Mapping[str, Equation] = field(default_factory=dict)
    game: bool = False
    #: The multipliers of the equations and constraints that are linear in the choices.
    linear: tuple[str, ...] = ()


@dataclass(frozen=True)
class Stochastic:
    """What a file's stochastic commands need of the compiler."""

    #: The highest order of approximation that it may ask for.
    order: int
    #: The exogenous variables of `varexo_det`.
    deterministic: tuple[str, ...] = ()
    #: Under discretion, the instruments. The last equations stand in for their rules, one for each.
    instruments: tuple[str, ...] = ()


@dataclass(frozen=True)
class Model:
    name: str
    file: str
    endogenous: tuple[Symbol, ...]
    exogenous: tuple[Symbol, ...]
    parameters: tuple[Symbol, ...]
    equations: tuple[Equation, ...]
    commands: tuple[Command, ...]
    scenarios: tuple[str, ...]
    #: What is not run, and where it stands.
    skipped: tuple[tuple[str, Position], ...] = ()
    #: For the steady state, the `[static]` equation that stands in for the one at each position.
    static_equations: Mapping[int, Equation] = field(default_factory=dict)
    #: Variables that modc added, each with the position of the equation that defines it. They are not reported.
    auxiliaries: Mapping[str, int] = field(default_factory=dict)
    #: The assignments of `steady_state_model`, each to a Variable, a Parameter or a Helper.
    steady_state_model: tuple[tuple[Expr, Expr, Position], ...] = ()
    steady_state_file: str | None = None
    matlab: MatlabProgram | None = None
    terminal_conditions: tuple[Equation, ...] = ()
    #: Further expressions that commands refer to by position: calibration targets and welfare.
    extras: tuple[Equation, ...] = ()
    #: The parameters and exogenous variables that a command solves for, so that slopes by them are needed.
    freed: tuple[str, ...] = ()
    continuous: bool = False
    objective: Expr | None = None
    terminal_objective: Expr | None = None
    constraints: tuple[Constraint, ...] = ()
    terminal_constraints: tuple[Constraint, ...] = ()
    planner: Planner | None = None
    stochastic: Stochastic | None = None
    households: tuple[Households, ...] = ()
    #: What M_ and options_ tell of the declarations, beyond the names.
    declarations: Mapping[str, Any] = field(default_factory=dict)

    @property
    def symbols(self) -> tuple[Symbol, ...]:
        return *self.endogenous, *self.exogenous, *self.parameters


def unused_name(wanted: str, taken: Container[str]) -> str:
    """For a variable that modc adds."""
    while wanted in taken:
        wanted += "_"
    return wanted
