"""From an estimation's options to its sampler, and to the covariance that the sampler starts from."""

from __future__ import annotations

from dataclasses import dataclass
from math import inf, isnan
from typing import Any

import numpy as np

from modc.estimation.mode import Peak, find_mode
from modc.estimation.posterior import Posterior
from modc.estimation.sampling.chain import Sampler
from modc.estimation.sampling.nuts import DEFAULT_ACCEPTANCE, DEFAULT_DEPTH, Nuts
from modc.estimation.sampling.particles import DEFAULT_PARTICLES, Tempering
from modc.estimation.sampling.random_walk import RandomWalk, best_scale
from modc.estimation.sampling.slices import Slice
from modc.estimation.sampling.start import covariance_at
from modc.estimation.saved_mode import in_dynare_order
from modc.estimation.unknowns import Unknowns
from modc.matlab.values import is_numeric
from modc.numerics.arrays import Array
from modc.run.estimation.data_files import contents_of, find_file
from modc.run.estimation.kept import DEFAULT_DRAWS
from modc.run.estimation.mode import NEAR_PEAK
from modc.run.estimation.options import Options
from modc.run.notices import error_at, notice
from modc.run.state import RunState

_METHODS = (RandomWalk.name, Nuts.name, Slice.name, Tempering.name)
#: Dynare's other methods, each with the one of modc that serves the same end. Any other runs as a random walk.
_STAND_INS = {
    "tailored_random_block_metropolis_hastings": Slice.name,
    "tarb": Slice.name,
    "dsmh": Tempering.name,
    "dime": Tempering.name,
}
#: The names in posterior_sampler_options that modc reads, and those that only tune Dynare's own algorithms.
_READ = """proposal_distribution student_degrees_of_freedom use_mh_covariance_matrix scale_file particles steps lambda
    target_acceptance max_tree_depth""".split()
_PASSED_OVER = """save_tmp_file rotated mode mode_files slice_initialize_with_mode initial_step_size new_block_probability
    mode_compute optim target scale""".split()
# One draw of NUTS is worth dozens of a random walk's.
_NUTS_DRAWS = 2000
# Dynare's rate of acceptance for a tuned random walk, and its degrees of freedom for Student's proposals.
_WALK_ACCEPTANCE, _STUDENT_DEGREES = 0.33, 3.0
# With this mode_compute, Dynare replaces mh_jscale by a tuned one.
_TUNING_SEARCH = 6
# Chains other than a random walk's start so many standard deviations from the mode.
_SCATTER = 1.5
# A population has at least so many particles.
_FEWEST_PARTICLES = 50
# The kept draws hold at most so many numbers.
_MOST_NUMBERS = 2_000_000_000


@dataclass(frozen=True)
class Plan:
    sampler: Sampler | Tempering
    #: The number of chains or of populations, mh_replic, and the share of draws that is dropped.
    count: int
    length: int
    dropped_share: float
    #: How far the chains' starts are from the mode, in its standard deviations.
    scatter: float
    #: With load_mh_file: whether the draws so far give the proposal's covariance.
    renews_covariance: bool


def chosen_method(state: RunState, options: Options) -> str:
    given = options["posterior_sampling_method"] or RandomWalk.name
    if given.lower() in _METHODS:
        return given.lower()
    method = _STAND_INS.get(given.lower(), RandomWalk.name)
    known = "its samplers are 'random_walk_metropolis_hastings', 'nuts', 'hssmc' and 'slice'"
    notice(state, f"modc runs '{given}' as '{method}', which draws from the same posterior: {known}", options.at)
    return method


def plan_of(state: RunState, options: Options, unknowns: Unknowns, method: str) -> Plan:
    own, count = _sampler_options(state, options), options.count("mh_nblocks", 2, least=1)
    sampler: Sampler | Tempering = Slice()
    scatter = _SCATTER
    if method == RandomWalk.name:
        sampler = _random_walk(state, options, own, unknowns)
        scatter = options.number("mh_init_scale_factor", 2.0) * float(np.mean(sampler.scales))
    elif method == Nuts.name:
        acceptance = _rate(state, own, "target_acceptance", DEFAULT_ACCEPTANCE)
        sampler = Nuts(acceptance, own.count("max_tree_depth", DEFAULT_DEPTH, least=1))
    elif method == Tempering.name:
        particles = max(_FEWEST_PARTICLES, own.count("particles", DEFAULT_PARTICLES, least=1) // count)
        stages = None if own["steps"] is None else own.count("steps", 0, least=1)
        sampler = Tempering(particles, stages, _positive(state, own, "lambda", 2.0))
    length = options.count("mh_replic", _NUTS_DRAWS if method == Nuts.name else DEFAULT_DRAWS)
    dropped_share = options.probability("mh_drop", 0.5)
    kept = sampler.particles if isinstance(sampler, Tempering) else (1 - dropped_share) * length
    if (size := count * kept * (len(unknowns.rows) + 1)) > _MOST_NUMBERS:
        raise error_at(state, f"the chains would take {8 * size / 1e9:,.0f} GB: ask for fewer draws", options.at)
    return Plan(
        sampler,
        count,
        length,
        dropped_share,
        scatter=options.number("mh_init_scale", scatter if count > 1 else 0.0),
        renews_covariance=bool(own.number("use_mh_covariance_matrix", 0)),
    )


def _sampler_options(state: RunState, options: Options) -> Options:
    listed = options["posterior_sampler_options"] or ()
    if len(listed) % 2 or not all(isinstance(name, str) for name in listed[::2]):
        example = "as in posterior_sampler_options = ('particles', 5000)"
        raise error_at(state, f"write pairs of a name and a value, {example}", options.at, "posterior_sampler_options")
    values: dict[str, Any] = dict(zip(listed[::2], listed[1::2], strict=True))
    for name in values:
        if name not in (*_READ, *_PASSED_OVER):
            notice(state, f"modc's samplers have no option '{name}', so it changes nothing", options.at)
    return Options(state, values, options.at)


def _positive(state: RunState, options: Options, name: str, default: float) -> float:
    number = options.number(name, default)
    if not 0 < number < inf:
        raise error_at(state, f"{name} has to be positive, and is {number:g}", options.at, name)
    return number


def _rate(state: RunState, options: Options, name: str, default: float) -> float:
    number = options.number(name, default)
    if not 0 < number < 1:
        message = f"{name} is a rate of acceptance between 0 and 1, and here it is {number:g}"
        raise error_at(state, message, options.at, name)
    return number


def _random_walk(state: RunState, options: Options, own: Options, unknowns: Unknowns) -> RandomWalk:
    guess = _positive(state, options, "mh_tune_guess", best_scale(len(unknowns.rows)))
    common = _positive(state, options, "mh_jscale", guess)
    for row in unknowns.rows:
        if row.jump_scale <= 0:
            message = f"the scale of {row.quantity.name}'s steps has to be positive, and is {row.jump_scale:g}"
            raise error_at(state, message, row.at)
    scales = tuple(common if isnan(row.jump_scale) else row.jump_scale for row in unknowns.rows)

    lacks_scale = options["mh_jscale"] is None and any(isnan(row.jump_scale) for row in unknowns.rows)
    wanted = None
    if options["mh_tune_jscale"] and options["mh_tune_jscale"] is not True:
        wanted = _rate(state, options, "mh_tune_jscale", _WALK_ACCEPTANCE)
    elif lacks_scale or options["mh_tune_jscale"] or own["scale_file"] or options["mode_compute"] == _TUNING_SEARCH:
        wanted = _WALK_ACCEPTANCE

    distribution = own["proposal_distribution"] or "rand_multivariate_normal"
    if distribution not in ("rand_multivariate_normal", "rand_multivariate_student"):
        message = "proposal_distribution is 'rand_multivariate_normal' or 'rand_multivariate_student'"
        raise error_at(state, message, options.at, "proposal_distribution")
    if distribution == "rand_multivariate_normal":
        return RandomWalk(scales, wanted)
    return RandomWalk(scales, wanted, _positive(state, own, "student_degrees_of_freedom", _STUDENT_DEGREES))


def center_and_covariance(
    state: RunState, options: Options, posterior: Posterior, peak: Peak, method: str
) -> tuple[Array, Array]:
    """A point that is given, and is no mode with a curvature, only starts a search for one."""
    choice, unknowns = options["mcmc_jumping_covariance"] or "hessian", posterior.unknowns
    if method == RandomWalk.name and choice != "hessian":
        return peak.point, _given_covariance(state, options, unknowns, choice)
    if options["mode_compute"] == 0 and (np.isnan(peak.curvature.matrix).any() or peak.promised_gain > NEAR_PEAK):
        notice(state, "the sampler needs a mode to start from, so modc seeks one for it", options.at)
        peak = find_mode(posterior)[0]
    return peak.point, covariance_at(peak, unknowns)


def _given_covariance(state: RunState, options: Options, unknowns: Unknowns, choice: str) -> Array:
    size, at = len(unknowns.rows), options.at
    if choice == "identity_matrix":
        return np.eye(size)
    if choice == "prior_variance":
        return np.diag([(prior.width if prior.deviation == inf else prior.deviation) ** 2 for prior in unknowns.priors])
    file = find_file(state, choice, (".mat",), "file of mcmc_jumping_covariance", at)
    variables = contents_of(state, file, at)
    saved = variables.get("jumping_covariance") if isinstance(variables, dict) else None
    if saved is None or not is_numeric(saved) or np.size(saved) != size**2:
        raise error_at(state, f"'{file}' has to hold jumping_covariance, a matrix of {size} rows and columns", at)
    order = in_dynare_order(unknowns.names, state.model.endogenous)
    rows = [order.index(name) for name in unknowns.names]
    matrix = np.reshape(saved, (size, size))[np.ix_(rows, rows)]
    if not (np.isrealobj(matrix) and np.isfinite(matrix).all() and np.linalg.eigvalsh(matrix + matrix.T)[0] > 0):
        raise error_at(state, f"jumping_covariance in '{file}' is not positive definite", at)
    return (matrix + matrix.T) / 2
