"""What the blocks and the commands of estimation keep between them."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from modc.core.errors import ModelError
from modc.estimation.inputs import EstimatedRow, OfParameters, Restriction, Sample, ShockSize
from modc.numerics.arrays import Array
from modc.run.state import RunState

if TYPE_CHECKING:
    from modc.estimation.posterior import Posterior
    from modc.estimation.sampling.saved import Sampling

#: Dynare's default for mh_replic.
DEFAULT_DRAWS = 20_000


class HistorySource(NamedTuple):
    """What smoother2histval has made a history from: the smoother's record, up to a period."""

    history: dict[tuple[str, int], float]
    smoothed: Any
    period: int


@dataclass
class EstimationState:
    #: From varobs.
    observed: list[str] = field(default_factory=list)
    rows: list[EstimatedRow] = field(default_factory=list)
    #: Whether a row without an initial value starts at the calibrated one, and not at its prior's mean.
    use_calibration: bool = False
    #: The slope of each observed variable's trend.
    trends: dict[str, OfParameters] = field(default_factory=dict)
    #: From filter_initial_state, by variable and date: 0 is the period before the sample, and -1 the one before that.
    initial_state: dict[tuple[str, int], OfParameters] = field(default_factory=dict)
    shock_sizes: list[ShockSize] = field(default_factory=list)
    restrictions: list[Restriction] = field(default_factory=list)
    #: The options of estimation and calib_smoother. As in Dynare, each stays set for the commands that follow.
    options: dict[str, Any] = field(default_factory=dict)
    #: The options of the data command, and from set_time the date of the first row of data that have no dates.
    data: dict[str, Any] = field(default_factory=dict)
    first_date: str | None = None
    #: Why nothing can be estimated, such as a prior whose mean comes from MATLAB code that was not run.
    blocked: ModelError | None = None
    #: What the last commands left: their sample, the posterior with its mode, and the run of the smoother.
    sample: Sample | None = None
    estimated: tuple[Posterior, Array] | None = None
    smoothing: Any = None
    history_source: HistorySource | None = None
    #: If the last estimation sampled its posterior: "posterior_mean" and "posterior_median".
    centers: dict[str, Array] = field(default_factory=dict)
    #: How many estimations have asked for draws, and the last one's chains.
    samplings: int = 0
    sampling: Sampling | None = None
    #: The last shock_decomposition, and the blocks shock_groups by their names.
    decomposition: Any = None
    shock_groups: dict[str, dict[str, list[str]]] = field(default_factory=dict)


def estimation_state(state: RunState) -> EstimationState:
    if state.estimation is None:
        state.estimation = EstimationState()
    return state.estimation
