"""How a generated module describes its model to the runtime."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from modc.core.errors import ModelError, Place
from modc.numerics.arrays import Array

if TYPE_CHECKING:
    from modc.core.household_model import HouseholdModel

#: Raised whenever generated code and the runtime no longer fit as before.
RUNTIME_INTERFACE = 1

#: A line of the main file, or a file and a line.
At = int | tuple[str, int | None] | None


#: Dynare's name for the parameter that holds `planner_discount`.
PLANNER_DISCOUNT = "optimal_policy_discount_factor"

Prepared = TypeVar("Prepared")


class Row(NamedTuple):
    """One of the expressions that `residuals` evaluates."""

    label: str
    at: At
    text: str


class Pair(NamedTuple):
    """A complementarity condition: a row, and the variable whose bounds `Equations.bounds` gives."""

    row: int
    variable: str
    text: str
    #: Where the file states it: "tag", "constraints" or "ramsey_constraints".
    origin: str

    @property
    def is_tag(self) -> bool:
        return self.origin == "tag"

    @property
    def bounds_a_utility(self) -> bool:
        """With a `constraints` block, the planner's objective is one to maximise."""
        return self.origin == "constraints"

    @property
    def may_bound_a_loss(self) -> bool:
        """Dynare's files state a loss as readily as a utility."""
        return self.origin == "ramsey_constraints"


class Formulas(NamedTuple):
    """A steady_state_model block that is plain arithmetic."""

    #: It reads and sets the parameters and the variables, which it is given by name.
    function: Callable[[Any, Any], None]
    #: The line of each assignment.
    lines: Sequence[At]


@dataclass(frozen=True)
class PlannerRows:
    """Where a planner's problem is among the rows."""

    objective: int
    discount: str
    #: The first-order condition of each choice, the row of each multiplier, and the slack of each inequality.
    conditions: Mapping[str, int]
    multipliers: Mapping[str, int]
    slacks: Mapping[str, int]
    #: With others(), the conditions are those of an equilibrium, and their Jacobian is no Hessian.
    game: bool = False
    #: The multipliers of the equations and constraints that are linear in the choices.
    linear: Sequence[str] = ()


@dataclass(frozen=True)
class Equations:
    """The generated functions of a discrete model. The first rows are its dynamic equations, one for each variable.

    `z` has a row for each of `inputs` (a name and a date; no date for a value that is the same in every period),
    then `local_count` rows that the functions fill, and a column for each period.
    """

    rows: Sequence[Row]
    inputs: Sequence[tuple[str, int | None]]
    local_count: int
    residuals: Callable[[Array, Array], Array]
    jacobian: Callable[[Array, Array], Array]
    #: For each row of `jacobian`: what is differentiated (rows, then locals), and by which row of z.
    entry_rows: Sequence[int]
    entry_columns: Sequence[int]
    static_rows: Mapping[int, int] = field(default_factory=dict)
    terminal_rows: Sequence[int] = ()
    extra_rows: Sequence[int] = ()
    pairs: Sequence[Pair] = ()
    bounds: Callable[[Array], Any] | None = None
    auxiliaries: Mapping[str, int] = field(default_factory=dict)
    planner: PlannerRows | None = None
    #: Whether `z` may be a vector, for one period. Arithmetic on its numbers is ten times as fast as on rows of one.
    takes_one_period: bool = False


@dataclass(frozen=True)
class Perturbation:
    """The generated functions for decision rules, whose derivatives are by the exogenous variables too.

    Their rows are the model's equations, then one for each of `expectations`, then the planner's objective.
    """

    equations: Equations
    #: The highest order of derivative.
    order: int
    #: From order 2: the function, and a list of what each derivative is of, then one for each row of z that it is by.
    higher: Sequence[tuple[Callable[[Array, Array], Array], Sequence[Sequence[int]]]] = ()
    #: Variables that stand for nonlinear terms with a long lead.
    expectations: Sequence[str] = ()
    objective: int | None = None
    #: Whether a model with an objective is linear.
    linear: bool = False
    #: The variables of `varexo_det`.
    deterministic: Sequence[str] = ()
    #: Under discretion, the model's last equations only stand in for the rules of these variables.
    instruments: Sequence[str] = ()
    #: The rows that hold max, min or the like.
    kinks: Sequence[int] = ()

    @property
    def is_curved(self) -> bool:
        """Whether any second derivative was generated."""
        return bool(self.higher) and len(self.higher[0][1][0]) > 0


@dataclass(frozen=True)
class CompiledModel:
    interface: int
    #: The class of what `commands` runs on.
    session: Any
    name: str
    file: str
    endogenous: Sequence[str]
    exogenous: Sequence[str]
    parameters: Sequence[str]
    scenarios: Sequence[str]
    #: The parameters without which nothing can be solved, and where each is first used.
    needed: Mapping[str, At]
    commands: Callable[[Any], None]
    long_names: Mapping[str, str] = field(default_factory=dict)
    skipped: Sequence[tuple[str, At]] = ()
    equations: Equations | None = None
    continuous: Any = None
    #: With MATLAB in it, or a steady-state file, it is a function of the session.
    steady_state_model: Formulas | Callable[[Any], None] | None = None
    steady_state_file: str | None = None
    perturbation: Perturbation | None = None
    households: Sequence[HouseholdModel] = ()
    _prepared: dict[Any, tuple[Any, Any]] = field(default_factory=dict, init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        if self.interface > RUNTIME_INTERFACE:
            raise ModelError("this module was compiled by a later modc: upgrade modc, or compile it again")

    @cached_property
    def reported_variables(self) -> list[str]:
        """The endogenous variables, without those that the compiler added for its own ends."""
        hidden = self.equations.auxiliaries if self.equations else ()
        return [name for name in self.endogenous if name not in hidden]

    @property
    def has_households_on_a_grid(self) -> bool:
        return any(households.is_on_a_grid for households in self.households)

    def prepared(self, kind: Hashable, options: Any, make: Callable[[], Prepared]) -> Prepared:
        """What `make` works out from the model and the options alone. The latest of each kind is kept.

        It must never change, since threads share it.
        """
        kept = self._prepared.get(kind)
        if kept is None or kept[0] != options:
            kept = self._prepared[kind] = options, make()
        return kept[1]

    def place(self, at: At) -> Place:
        return Place(*at) if isinstance(at, tuple) else Place(self.file, at)
