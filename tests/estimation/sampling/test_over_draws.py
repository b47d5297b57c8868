"""What is worked out at each draw, against closed forms at the same draws."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import modc
from modc.estimation.sampling.summary import spread_of

NOISY = """var y x; varexo e unused u; parameters rho;
    model(linear); y = 1 - rho + rho*y(-1) + e + unused; x = y + u; end;
    shocks; var u; stderr 0.5; end;
    varobs y;
    estimated_params; rho, beta_pdf, 0.5, 0.2; stderr e, gamma_pdf, 1, 0.5; end;
"""
OPTIONS = """mh_replic = 40, mh_jscale = 1, bayesian_irf, irf = 3, moments_varendo, ar = 2, smoother, forecast = 2,
    conditional_variance_decomposition = [1 2], filter_step_ahead = [2]"""
READING = """verbatim;
    fields = oo_.PosteriorTheoreticalMoments.dsge;
    seen = [oo_.posterior_mean.parameters.rho, oo_.posterior_hpdsup.shocks_std.e, oo_.posterior.metropolis.mean(1), ...
        oo_.PosteriorIRF.dsge.Mean.x_e(2), fields.covariance.Mean.y.x, fields.correlation.Mean.y.x(1), ...
        fields.ConditionalVarianceDecomposition.Mean.x.u(1, 2), oo_.SmoothedShocks.Mean.e(5), ...
        oo_.MeanForecast.Mean.y(1), oo_.PointForecast.HPDsup.y(1), size(oo_.SmoothedVariables.deciles.x)];
    fprintf('%.15g ', seen);
end;"""


@pytest.fixture
def results(model_file, one_peak):
    return modc.load(model_file(one_peak._replace(text=NOISY), OPTIONS, READING + "shock_decomposition y;")).solve(
        jobs=1
    )


def test_bands_and_fields(results, one_peak):
    scenario, data = results["baseline"], one_peak.data - 1
    posterior, (rho, sigma) = scenario.estimations[0].posterior, scenario.estimations[0].draws.to_numpy().T
    moments, variance = posterior["moments"], sigma**2 / (1 - rho**2)
    share = 0.25 / (0.25 + sigma**2 * (1 + rho**2))

    def assert_bands(bands, values, place=...):
        spread = spread_of(values, 0.9)
        for part in ("mean", "median", "lower", "upper"):
            assert np.asarray(bands[part])[place] == approx(getattr(spread, part))

    assert list(posterior["irfs"]) == ["e", "u"]
    assert_bands(posterior["irfs"]["e"]["x"], sigma * rho**2, 2)
    assert_bands(moments["variance"]["x"], variance + 0.25)
    assert_bands(moments["autocorrelation"]["y"], rho**2, 1)
    assert_bands(moments["variance_decomposition"]["x"]["u"], 25 / (variance + 0.25))
    assert_bands(moments["conditional_variance_decomposition"]["x"]["u"], 100 * share, 1)
    smoothed, forecast = scenario.smoothed[0], scenario.forecasts[0]
    assert_bands(smoothed.bands["shocks"]["e"], data[4] - rho * data[3], 4)
    assert smoothed.filtered["2"]["y"][3] == approx(1 + np.mean(rho**2) * data[3])
    assert forecast.mean["y"][2] == approx(1 + np.mean(rho**2) * data[-1])
    lower, upper = (
        stats.norm.cdf(end["y"][1], 1 + rho * data[-1], sigma).mean() for end in (forecast.lower, forecast.upper)
    )
    assert upper - lower == approx(0.9, abs=0.003) and lower == approx(0.05, abs=0.015)
    assert scenario.decompositions[0].series["y"]["initial"][1] / scenario.decompositions[0].series["y"]["initial"][
        0
    ] == approx(rho.mean())

    expected = [
        rho,
        posterior["hpd"]["stderr e"][1],
        sigma,
        sigma * rho,
        variance,
        rho * np.sqrt(variance / (variance + 0.25)),
    ]
    expected += [share, data[4] - rho * data[3], 1 + rho * data[-1], forecast.upper["y"][1], 9, 30]
    assert list(map(float, scenario.reports[-1].split())) == approx(list(map(np.mean, expected)))


def test_saved_results_open_whole(results, tmp_path):
    results.save(tmp_path / "out")
    loaded = modc.load_results(tmp_path / "out" / "m.json")
    assert loaded.to_json() == results.to_json() and str(loaded) == str(results)
    for table in (
        "posterior",
        "posterior_irfs",
        "posterior_moments",
        "posterior_conditional_variance_decomposition",
        "smoothed_bands",
    ):
        assert loaded.to_frame(table).equals(results.to_frame(table))
    draws = np.loadtxt(tmp_path / "out" / "m_baseline_draws.csv", delimiter=",", skiprows=1)
    assert np.array_equal(draws[:, 2:4], results["baseline"].estimations[0].draws)
    assert {"m_posterior", "m_traces", "m_posterior_irfs_e"} <= {figure.get_label() for figure in loaded.plot(["y"])}


def test_model_comparison(model_file, one_peak, tmp_path):
    other = one_peak._replace(text=one_peak.text.replace("0.5, 0.2", "0.2, 0.1"))
    rival = modc.load(model_file(other, "mh_replic = 0").rename(tmp_path / "rival.mod")).solve()
    model = modc.load(model_file(one_peak, "mh_replic = 0", "model_comparison m(1) rival.mod(3);"))
    scenario = model.solve()["baseline"]
    own, theirs = (each.estimations[0].mode["laplace"] for each in (scenario, rival["baseline"]))
    comparison = scenario.model_comparisons[0]
    assert comparison.probability["m"] == approx(1 / (1 + 3 * np.exp(theirs - own)))
    assert comparison.sources["rival"] == "a run of rival.mod"

    rival.save(tmp_path)
    assert model.solve()["baseline"].model_comparisons[0].sources["rival"] == "rival.json"
    with pytest.raises(modc.ModelError, match="needs draws"):
        model.solve(options={"marginal_density": "modifiedharmonicmean"})
    for name in ("rival.json", "rival.mod"):
        (tmp_path / name).unlink()
    assert "finds no estimation of 'rival'" in model.solve()["baseline"].notices[0]
