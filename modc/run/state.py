"""The state of a run, as plain data. Each command is a function of it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from modc.core.compiled_model import At, CompiledModel
from modc.core.errors import ModcError, ModelError, Place
from modc.core.failures import Failure
from modc.core.results import Scenario
from modc.matlab.causes import Causes
from modc.matlab.workspace import Workspace
from modc.numerics.arrays import Array
from modc.run.named_values import Values
from modc.run.structures import Structures

if TYPE_CHECKING:
    from modc.core.dates import Date
    from modc.run.tape import Tape


class Stopped(Exception):
    """The run has reached its end early: the file says `return`, or the caller has what it asked for."""


@dataclass(frozen=True)
class Resources:
    """What a run may use beyond what its solves need."""

    #: Where an estimation's chains are saved.
    folder: Path | None = None
    #: How many processes sample. With None there is one for each core, if the work is long enough.
    jobs: int | None = 1
    #: The address of a Dask scheduler, whose workers sample instead.
    scheduler: str | None = None
    #: Gives the `Evidence` of another model by its name, for model_comparison, or None.
    find_evidence: Callable[[str], Any] | None = None
    #: Adds to a failure's error what would repair the model. Finding that may take a second or two.
    advise: Callable[[RunState, Failure, ModcError], None] | None = None


class Given(NamedTuple):
    """What the caller gives in place of the file's shocks blocks."""

    #: An exogenous variable, a period or a date, and its value then.
    values: tuple[tuple[str, int | str, float], ...] = ()
    #: By the set of the two shocks' names, or of the one for a variance.
    covariances: Mapping[frozenset[str], float] = {}


@dataclass(frozen=True)
class Request:
    """What the caller asks of one run."""

    scenario: str
    overrides: Mapping[str, float]
    #: Look for faults, and solve nothing.
    dry: bool = False
    #: End the run once there is a steady state.
    steady_only: bool = False
    #: The solutions of a run like this one, to start from.
    hints: Mapping[Any, Array] = field(default_factory=dict)
    #: Chooses the random draws, in place of the file's seed or the default one.
    seed: int | None = None
    #: Records the run's solves, or answers them from those of a run with nearly the same parameters.
    tape: Tape | None = None
    #: The results of an earlier run, which are the first guesses.
    start: Scenario | None = None
    #: In continuous time, the latest first plans, which the scenarios of one run share.
    first_plans: list[Any] = field(default_factory=list)
    #: A DataFrame or a file's name, in place of the data of each estimation and smoother.
    data: Any = None
    #: Is told how a long command is getting on.
    say: Callable[[str], None] | None = None
    resources: Resources = Resources()
    given: Given = Given()

    def __getstate__(self) -> dict[str, Any]:
        """A copy for another process leaves behind what belongs to the caller."""
        return vars(self) | {"say": None, "data": None, "resources": Resources()}


class Hint(NamedTuple):
    """A solved path's unknowns, from which another run may start."""

    point: Array
    #: Whether Newton's method needed help to find it.
    was_hard: bool


@dataclass(frozen=True)
class Shock:
    """New values for an exogenous variable from `first` to `last`; with no `last`, from `first` for good."""

    name: str
    first: float
    last: float | None
    amounts: Array
    #: "values", "add", "multiply", "times_initial" or "times_terminal".
    kind: str
    learnt_in: float | None
    place: Place
    #: Those of `first`, `last` and `learnt_in` that are dates. They are NaN until the setup knows the calendar.
    dates: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class GivenPath:
    """One range of shock_paths, or with an `instrument` of a controlled path. A period may be a date, or "end"."""

    name: str
    first: float | str
    last: float | str
    #: Numbers, or a function of what is known in each period.
    values: Any
    instrument: str | None
    learnt_in: float | str | None
    place: Place


@dataclass(frozen=True)
class Control:
    """An endogenous variable held at a value in one period, by an exogenous one."""

    target: str
    instrument: str
    period: int
    value: float
    learnt_in: int
    place: Place


@dataclass
class Targets:
    """What the targets blocks say. Values are functions of a finished run."""

    parameters: list[str] = field(default_factory=list)
    #: A parameter, "lower" or "upper", and the limit.
    bounds: list[tuple[str, str, Callable[[Any], Any]]] = field(default_factory=list)
    #: The text, the two sides and the weight, and the line.
    rows: list[tuple[str, tuple[Callable[[Any], Any], ...], At]] = field(default_factory=list)
    #: The scenarios that the targets name.
    scenarios: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class DataFile:
    series: Mapping[str, tuple[float, ...]]
    #: The row or the date of period 1, if the file's options give it.
    start: int | str | None
    place: Place
    file: str = "the data file"
    #: The label of each row, from the earliest to the latest.
    dates: tuple[str, ...] = ()
    #: For each name and row without a number, the cell in words.
    gaps: Mapping[tuple[str, int], str] = field(default_factory=dict)
    #: The options have chosen its first row.
    is_placed: bool = False


@dataclass
class Experiment:
    """What the next simulation starts from, what hits it, and how it is valued."""

    #: What the variables held when the last endval began.
    initial: Array | None = None
    #: With households: the Stationary of each dimension when the last endval began.
    initial_households: tuple[Any, ...] = ()
    #: From histval, by name and date. In continuous time a value may be a function of the steady state.
    history: dict[tuple[str, int], Any] | None = None
    history_lines: dict[str, At] = field(default_factory=dict)
    history_file: DataFile | None = None
    path_file: DataFile | None = None
    shocks: list[Shock] = field(default_factory=list)
    #: The shocks of the blocks, while those of a file stand in for them in one setup.
    shocks_set_aside: list[Shock] | None = None
    paths: list[GivenPath] = field(default_factory=list)
    #: Whether a setup has taken in the values that the caller gave.
    has_given_values: bool = False
    #: For each column of a database: the dates of its rows, and its values.
    columns: dict[tuple[str, str], tuple[tuple[str, ...], tuple[float, ...]]] = field(default_factory=dict)
    #: For each such column and row without a number, the cell in words.
    column_gaps: dict[tuple[str, str, int], str] = field(default_factory=dict)
    #: The position of welfare's utility among the extra rows, and its discount factor.
    welfare: tuple[int, float] | None = None
    #: By the number of a path and then by dimension: the lives from which welfare by cohort is found.
    lifetimes: dict[int, dict[str, Any]] = field(default_factory=dict)
    #: Why nothing more can be simulated.
    blocked: ModelError | None = None


@dataclass
class SteadySearch:
    """What one search for a steady state leaves to the next."""

    #: The level of the last steady state found, from which the next one is continued.
    last: Array | None = None
    #: With households: the Stationary of each dimension in that steady state.
    households: tuple[Any, ...] = ()
    #: The rows of homotopy_setup: a name, where it starts and where it ends.
    homotopy: list[tuple[str, float | None, float]] = field(default_factory=list)
    #: 1 while a planner maximises, and -1 once the objective has shown itself to be a loss.
    sense: float = 1.0
    #: The last level at which repairs were tried, as bytes, and what they gave.
    advice: tuple[bytes, str] = (b"", "")
    #: While MATLAB works out a steady state: the variables so far, and the last fault of a temporary.
    draft: Values | None = None
    formula_fault: ModcError | Failure | None = None
    #: Why the steady-state file could not be run, so that a search stands in for it.
    file_fault: ModelError | None = None


@dataclass
class Simulation:
    """What perfect_foresight_setup prepared."""

    periods: int
    table: Array
    shocks: list[Shock]
    with_news: bool
    #: The date of period 1, if the file uses dates.
    first_date: Date | None = None
    controls: list[Control] = field(default_factory=list)
    #: Whether shock_paths has moved the terminal values, so that their steady state has to be found.
    ends_elsewhere: bool = False
    #: With news, the path that came about. The table stays as it was expected at the start.
    realised: Array | None = None
    #: Why it cannot be solved, and the fault of news that this setup has left out.
    blocked: ModelError | None = None
    unheeded_news: ModelError | None = None
    #: Once MATLAB has changed the number of periods: each variable's row in Dynare's layout, and where that was done.
    resized: dict[int, Array] = field(default_factory=dict)
    resized_at: Place | None = None


@dataclass(frozen=True, eq=False)
class FailedSimulation:
    error: ModcError
    at: At
    #: Outside a loop, it fails the run unless a later simulation succeeds.
    in_loop: bool


@dataclass
class RunState:
    """What a file's statements have built up so far, in one scenario."""

    model: CompiledModel
    request: Request
    results: Scenario
    causes: Causes
    parameters: Values
    #: The endogenous and then the exogenous variables, as initval, endval and steady leave them.
    values: Values
    workspace: Workspace = field(default_factory=Workspace)
    #: As in Dynare, an option stays set for the commands that follow.
    options: dict[str, Any] = field(default_factory=dict)
    #: Why nothing more can be solved.
    blocked: ModcError | None = None
    #: The last simulation, if it failed and the file may deal with that itself.
    failure: FailedSimulation | None = None
    #: What MATLAB code was not run, and where.
    skipped: dict[tuple[str, Place], None] = field(default_factory=dict)
    experiment: Experiment = field(default_factory=Experiment)
    steady: SteadySearch = field(default_factory=SteadySearch)
    simulation: Simulation | None = None
    targets: Targets = field(default_factory=Targets)
    #: What M_, oo_ and options_ hold beyond the rest of this state.
    structures: Structures = field(default_factory=Structures)
    #: The LaTeX files that are asked for, by their kind.
    latex: dict[str, Any] = field(default_factory=dict)
    #: What the stochastic commands keep. They make it on first use, so that other files do not load its class.
    stochastic: Any = None
    #: The same for estimation, and for OccBin, conditional forecasts and simple rules.
    estimation: Any = None
    policy: Any = None
    #: This run's paths, by their number and their first period.
    solutions: dict[tuple[int, int], Hint] = field(default_factory=dict)

    @property
    def current_values(self) -> Values:
        """The variables as steady_state_model sees them while it runs, and otherwise the run's own."""
        return self.steady.draft or self.values

    @property
    def level(self) -> Array:
        """The variables and then the parameters, in one new array."""
        return np.concatenate([self.values.array, self.parameters.array])
