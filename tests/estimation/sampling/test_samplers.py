"""Each sampler against quadrature."""

import numpy as np
import pytest
from pytest import approx

import modc

slow = pytest.mark.slow
SAMPLERS = {
    "walk": "mh_replic = 2500, mh_drop = 0.4",
    "student": "mh_replic = 3000, mh_jscale = 1, mh_drop = 0.1, posterior_sampler_options = ('proposal_distribution', 'rand_multivariate_student')",
    "nuts": "posterior_sampling_method = 'nuts', mh_replic = 1000, mh_drop = 0.3",
    "slice": "posterior_sampling_method = 'slice', mh_replic = 500, mh_drop = 0.1",
    "hssmc": "posterior_sampling_method = 'hssmc', posterior_sampler_options = ('particles', 2000)",
}


def assert_matches(posterior, known, density_error):
    """Within four of the standard errors that the sampler itself claims."""
    assert posterior["not_converged"] == []
    for name in known.grids:
        error = 4 * known.std(name) / posterior["ess"][name] ** 0.5
        assert posterior["mean"][name] == approx(known.mean(name), abs=error)
        assert posterior["std"][name] == approx(known.std(name), abs=error)
    assert posterior["log_data_density"] == approx(known.log_data_density, abs=density_error)


@pytest.mark.parametrize("sampler", ["walk", *(pytest.param(name, marks=slow) for name in list(SAMPLERS)[1:])])
def test_one_peak(sample, one_peak, sampler):
    scenario = sample(one_peak, SAMPLERS[sampler])
    assert_matches(scenario.estimations[0].posterior, one_peak, 0.15 if sampler == "hssmc" else 0.03)
    assert scenario.notices == []
    assert scenario.parameters["rho"] == scenario.estimations[0].posterior["mean"]["rho"]


@slow
@pytest.mark.parametrize("sampler", ["walk", "nuts", "slice", "hssmc"])
def test_a_posterior_that_ends_at_the_edge_of_determinacy(sample, cut_off, sampler):
    estimation = sample(cut_off, SAMPLERS[sampler]).estimations[0]
    assert_matches(estimation.posterior, cut_off, 0.15)
    assert 0.995 < estimation.draws["a"].max() < 1 + 1e-5
    if sampler == "nuts":
        assert estimation.posterior["edges"] > 100 and estimation.posterior["divergences"] == 0


@slow
def test_particles_weigh_two_peaks(sample, two_peaks):
    estimation = sample(two_peaks, SAMPLERS["hssmc"].replace("2000", "4000")).estimations[0]
    assert_matches(estimation.posterior, two_peaks, 0.2)
    assert (estimation.draws["theta"] > 1).mean() == approx(
        two_peaks.expectation(two_peaks.grids["theta"] > 1), abs=0.06
    )


@slow
def test_chains_that_agree_on_one_of_two_peaks_are_not_trusted(sample, two_peaks):
    scenario = sample(two_peaks, "posterior_sampling_method = 'nuts', mh_replic = 600")
    posterior = scenario.estimations[0].posterior
    assert posterior["not_converged"] == []
    assert (posterior["other_peak"]["theta"] > 1) != (posterior["mean"]["theta"] > 1)
    assert any("another high peak" in notice and "hssmc" in notice for notice in scenario.notices)


def test_the_random_walk_is_tuned_unless_its_scale_is_given(sample, one_peak):
    tuned = sample(one_peak, "mh_replic = 600, mh_nblocks = 1, mh_tune_guess = 0.01, mh_tune_jscale = 0.5")
    assert tuned.estimations[0].posterior["acceptance"] == [approx(0.5, abs=0.08)]
    given = sample(one_peak, "mh_replic = 200, mh_jscale = 0.01")
    posterior = given.estimations[0].posterior
    assert posterior["jscale"] == [0.01, 0.01] and posterior["not_converged"] == ["rho", "stderr e"]
    assert "have not converged for rho and stderr e" in given.notices[0] and "too short" in given.notices[1]


def test_bounds_hold_only_for_the_mode(sample, one_peak):
    bounded = one_peak._replace(text=one_peak.text.replace("rho, beta", "rho, 0.3, 0.1, 0.35, beta"))
    scenario = sample(bounded, "mh_replic = 150, posterior_sampling_method = 'slice', mh_nblocks = 1")
    assert scenario.estimations[0].mode["values"]["rho"] == approx(0.35)
    assert scenario.estimations[0].posterior["mean"]["rho"] == approx(one_peak.mean("rho"), abs=0.06)
    assert any("beyond the bounds" in notice for notice in scenario.notices)


def test_another_method_runs_as_one_of_ours(sample, one_peak):
    scenario = sample(
        one_peak,
        "mh_replic = 4, mode_compute = 0, posterior_sampling_method = 'tailored_random_block_metropolis_hastings'",
    )
    assert scenario.estimations[0].posterior["method"] == "slice" and "as 'slice'" in scenario.notices[0]


def test_the_draws_depend_on_the_seed(sample, one_peak):
    first, again, other = (
        sample(one_peak, "mh_replic = 20, mh_jscale = 1", seed=seed).estimations[0].draws for seed in (1, 1, 2)
    )
    assert first.equals(again) and not first.equals(other)
    assert first.shape == (20, 2) and not np.array_equal(first.loc[1], first.loc[2])


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("mh_drop = 1", "mh_drop has to be"),
        ("mh_jscale = -1", "mh_jscale has to be positive"),
        ("mh_nblocks = 0", "mh_nblocks"),
        ("mh_tune_jscale = 33", "between 0 and 1"),
        ("posterior_sampler_options = ('particles', 5, 6)", "pairs of a name and a value"),
        ("posterior_sampling_method = 'hssmc', posterior_sampler_options = ('particles', 'many')", "particles"),
        ("mcmc_jumping_covariance = 'absent'", "cannot find"),
        ("mh_replic = 1e8, mh_nblocks = 100", "fewer draws"),
    ],
)
def test_a_bad_option_is_named(sample, one_peak, options, words):
    with pytest.raises(modc.ModelError, match=words) as caught:
        sample(one_peak, options)
    assert caught.value.line == 5
