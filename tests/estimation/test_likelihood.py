"""The likelihood and the smoother against the joint normal density of the whole sample, written out directly."""

import numpy as np
import pytest
from scipy.linalg import block_diag, solve_discrete_are, solve_discrete_lyapunov
from scipy.stats import multivariate_normal

import modc

MODEL = """
var x z y w; varexo e u; parameters rho phi beta mu g;
rho = 0.8; phi = {phi}; beta = 0.9; mu = 2; g = 0.02;
model(linear);
x = rho*x(-1) + e;
z = phi*z(-1) + 0.3*x(-1) + u;
y - mu = beta*(y(+1) - mu) + x;
w = z + x;
end;
steady_state_model; x = 0; z = 0; y = mu; w = 0; end;
shocks; var e; stderr 0.1; var u; stderr 0.2; corr e, u = 0.3; var y; stderr 0.15; var w; stderr 0.1; corr y, w = -0.4; end;
varobs y w;
observation_trends; w (g); end;
estimated_params; rho, 0.8; beta, 0.9; mu, 2; g, 0.02; stderr e, 0.1; corr e, u, 0.3; stderr y, 0.15; corr y, w, -0.4; end;
{blocks}
estimation(datafile = d, mode_compute = 0, smoother, smoothed_state_uncertainty {options});
"""
SHOCKS = np.array([[0.01, 0.006], [0.006, 0.04]])
ERRORS = np.array([[0.0225, -0.006], [-0.006, 0.01]])
#: From x and z to x, z, y and w.
LOADINGS = np.array([[1, 0], [0, 1], [1 / (1 - 0.9 * 0.8), 0], [1, 1]])
PERIODS = 60


def transition_of(phi):
    return np.array([[0.8, 0], [0.3, phi]])


def data(missing=True):
    values = np.random.default_rng(0).normal(size=(PERIODS, 2)) * 0.4 + [2, 0.5]
    if missing:
        values[0, 1] = values[3] = values[45, 0] = np.nan
    return values


class Joint:
    """Everything as a linear function of the first period's four variables, the later shocks and the errors."""

    def __init__(self, first, phi=0.5, scales=None, start=(0, 0)):
        scales = np.ones((PERIODS, 2)) if scales is None else scales
        shocks = [SHOCKS * np.outer(scale, scale) for scale in scales[1:]]
        self.covariance = block_diag(first, *shocks, *[ERRORS] * PERIODS)
        unit = np.eye(len(self.covariance))
        self.shocks = unit[4 : 2 + 2 * PERIODS].reshape(PERIODS - 1, 2, -1)
        self.errors = unit[2 + 2 * PERIODS :].reshape(PERIODS, 2, -1)
        variables, means = [unit[:4]], [LOADINGS @ transition_of(phi) @ start]
        for shock in self.shocks:
            variables.append(LOADINGS @ (transition_of(phi) @ variables[-1][:2] + shock))
            means.append(LOADINGS @ transition_of(phi) @ means[-1][:2])
        self.variables = np.array(variables)
        self.means = np.array(means) + [0, 0, 2, 0] + np.outer(np.arange(1, PERIODS + 1), [0, 0, 0, 0.02])

    def observed(self, values):
        is_there = ~np.isnan(values)
        return (self.variables[:, 2:] + self.errors)[is_there], (values - self.means[:, 2:])[is_there]

    def log_density(self, values):
        rows, gaps = self.observed(values)
        factor = np.linalg.cholesky(rows @ self.covariance @ rows.T)
        whitened = np.linalg.solve(factor, gaps)
        return -np.log(np.diag(factor) * np.sqrt(2 * np.pi)).sum() - whitened @ whitened / 2

    def given(self, values, wanted):
        """The means and the standard deviations."""
        rows, gaps = self.observed(values)
        gain = np.linalg.solve(rows @ self.covariance @ rows.T, rows @ self.covariance).T
        covariance = self.covariance - gain @ rows @ self.covariance
        return wanted @ gain @ gaps, np.sqrt(np.einsum("tia,ab,tib->ti", wanted, covariance, wanted, optimize=True))


def stationary():
    return LOADINGS @ solve_discrete_lyapunov(transition_of(0.5), SHOCKS) @ LOADINGS.T


def run(estimate, values, options="", phi=0.5, blocks=""):
    text = MODEL.format(phi=phi, options=options and ", " + options, blocks=blocks)
    return estimate(text, y=values[:, 0], w=values[:, 1])


def log_likelihood(scenario):
    return scenario.estimations[0].initial["log_likelihood"]


def table(series):
    return np.array(list(series.values())).T


def test_the_reference_is_the_normal_density():
    joint = Joint(stationary())
    rows, gaps = joint.observed(data())
    assert joint.log_density(data()) == pytest.approx(
        multivariate_normal(cov=rows @ joint.covariance @ rows.T).logpdf(gaps)
    )


@pytest.mark.parametrize("missing", [False, True])
def test_with_trends_correlations_measurement_errors_and_gaps(estimate, missing):
    values, joint = data(missing), Joint(stationary())
    scenario = run(estimate, values)
    assert log_likelihood(scenario) == pytest.approx(joint.log_density(values), abs=1e-6)
    smoothed, (means, deviations) = scenario.smoothed[0], joint.given(values, joint.variables)
    assert table(smoothed.variables) == pytest.approx(joint.means + means, abs=1e-9)
    assert table(smoothed.uncertainty) == pytest.approx(deviations, abs=1e-9)
    assert table(smoothed.shocks)[1:] == pytest.approx(joint.given(values, joint.shocks)[0], abs=1e-9)
    assert table(smoothed.measurement_errors) == pytest.approx(joint.given(values, joint.errors)[0], abs=1e-9)


def test_updated_and_filtered_values_use_the_data_so_far(estimate):
    values, joint = data(), Joint(stationary())
    smoothed = run(estimate, values, "filter_step_ahead = [1 3]").smoothed[0]
    values[20:] = np.nan
    expected = joint.means + joint.given(values, joint.variables)[0]
    assert table(smoothed.updated)[19] == pytest.approx(expected[19])
    assert table(smoothed.filtered["1"])[19] == pytest.approx(expected[20])
    assert table(smoothed.filtered["3"])[19] == pytest.approx(expected[22])


def test_a_forecast_starts_at_the_end_of_the_sample(estimate):
    values, joint = data(), Joint(stationary())
    forecast = run(estimate, values, "nobs = 50, forecast = 4").forecasts[0]
    values[50:] = np.nan
    assert table(forecast.mean) == pytest.approx((joint.means + joint.given(values, joint.variables)[0])[49:54])
    assert forecast.upper["x"][2] - forecast.mean["x"][2] == pytest.approx(1.6448536 * 0.1 * np.hypot(1, 0.8))


def test_a_presample_only_trains_the_filter(estimate):
    values, joint = data(), Joint(stationary())
    early = np.where(np.arange(PERIODS)[:, None] < 5, values, np.nan)
    expected = joint.log_density(values) - joint.log_density(early)
    assert log_likelihood(run(estimate, values, "presample = 5")) == pytest.approx(expected, abs=1e-6)


def test_a_wide_start(estimate):
    expected = Joint(10 * np.eye(4)).log_density(data())
    assert log_likelihood(run(estimate, data(), "lik_init = 2")) == pytest.approx(expected, abs=1e-6)


def test_a_start_at_the_riccati_equations_fixed_point(estimate):
    settled = solve_discrete_are(transition_of(0.5).T, LOADINGS[2:].T, SHOCKS, ERRORS)
    expected = Joint(LOADINGS @ settled @ LOADINGS.T).log_density(data())
    assert log_likelihood(run(estimate, data(), "lik_init = 4")) == pytest.approx(expected, abs=1e-6)


def test_a_start_that_is_wide_for_unit_roots_alone(estimate):
    first = np.outer(LOADINGS[:, 0], LOADINGS[:, 0]) * 0.01 / (1 - 0.64)
    first[[1, 3]] = first[:, [1, 3]] = 0
    first[[1, 3], [1, 3]] = 10
    expected = Joint(first, phi=1).log_density(data())
    assert log_likelihood(run(estimate, data(), "lik_init = 5", phi=1)) == pytest.approx(expected, abs=1e-6)


def test_the_diffuse_filter_is_the_limit_of_a_wide_start(estimate):
    width, direction = 1e6, LOADINGS[:, 1]
    first = np.outer(LOADINGS[:, 0], LOADINGS[:, 0]) * 0.01 / (1 - 0.64) + width * np.outer(direction, direction)
    joint, scenario = Joint(first, phi=1), run(estimate, data(), "diffuse_filter", phi=1)
    assert log_likelihood(scenario) == pytest.approx(joint.log_density(data()) + np.log(width) / 2, abs=1e-4)
    means, deviations = joint.given(data(), joint.variables)
    assert table(scenario.smoothed[0].variables) == pytest.approx(joint.means + means, abs=1e-5)
    assert table(scenario.smoothed[0].uncertainty) == pytest.approx(deviations, abs=1e-5)


HETEROSKEDASTIC = "heteroskedastic_shocks; var e; periods 40:42; scales 3; var u; periods 42; values 0.5; end;"
INITIAL_STATE = "filter_initial_state; x(0) = mu/4; z(0) = -1; end;"


def test_heteroskedastic_shocks(estimate):
    scales = np.ones((PERIODS, 2))
    scales[39:42, 0], scales[41, 1] = 3, 2.5
    joint = Joint(stationary(), scales=scales)
    scenario = run(estimate, data(), "heteroskedastic_filter", blocks=HETEROSKEDASTIC)
    assert log_likelihood(scenario) == pytest.approx(joint.log_density(data()), abs=1e-6)
    assert table(scenario.smoothed[0].shocks)[1:] == pytest.approx(joint.given(data(), joint.shocks)[0], abs=1e-9)


def test_a_given_initial_state(estimate):
    expected = Joint(stationary(), start=(0.5, -1)).log_density(data())
    assert log_likelihood(run(estimate, data(), blocks=INITIAL_STATE)) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize(
    ("options", "phi", "blocks"),
    [
        ("presample = 2", 0.5, INITIAL_STATE),
        ("prefilter = 1, heteroskedastic_filter", 0.5, HETEROSKEDASTIC),
        ("lik_init = 2", 0.5, ""),
        ("lik_init = 4", 0.5, ""),
        ("lik_init = 5", 1, ""),
        ("diffuse_filter", 1, INITIAL_STATE),
        ("diffuse_filter, presample = 1", 0.5, ""),
    ],
)
def test_the_gradient_is_that_of_differences(options, phi, blocks):
    # With the parameter in it, the direction of the unit root moves too.
    text = MODEL.format(phi=phi, options=", " + options, blocks=blocks).replace("w = z + x", "w = rho*z + x")
    posterior = modc.loads(text).posterior(data=dict(zip("yw", data().T, strict=True)))
    point = posterior.initial
    differences = [(posterior(point + move) - posterior(point - move)) / 2e-6 for move in 1e-6 * np.eye(len(point))]
    assert posterior.gradient(point) == pytest.approx(differences, rel=1e-6, abs=1e-5)


def test_an_observation_that_the_others_determine_is_left_out(estimate, autoregression):
    text = """var y z v; varexo e u; parameters rho; model; y = rho*y(-1) + e; z = 2*y; v = u; end;
    shocks; var e; stderr 0.5; var u; stderr 1; end; varobs {}; estimated_params; rho, 0.6; end;
    estimation(datafile = d, mode_compute = 0);"""
    alone, both = (estimate(text.format(names), y=autoregression, z=2 * autoregression) for names in ("y", "y z"))
    assert log_likelihood(both) == pytest.approx(log_likelihood(alone))
    assert "determines 120 of the observations" in both.notices[0]


def test_a_model_without_states(estimate, autoregression):
    text = """var y; varexo e; model; y = e; end; varobs y; estimated_params; stderr e, 1; end;
    estimation(datafile = d, smoother);"""
    scenario = estimate(text, y=autoregression)
    assert scenario.estimations[0].mode["values"]["stderr e"] == pytest.approx(np.sqrt(np.mean(autoregression**2)))
    assert scenario.smoothed[0].shocks["e"] == pytest.approx(autoregression)


def test_the_difference_of_a_root_that_is_nearly_one_is_stationary(estimate, autoregression):
    text = """var p d; varexo e; model; p = 0.9999999*p(-1) + e; d = 100*(p - p(-1)); end;
    shocks; var e; stderr 0.01; end; varobs d; calib_smoother(datafile = d, diffuse_filter);"""
    smoothed = estimate(text, d=autoregression).smoothed[0]
    assert smoothed.variables["p"] == pytest.approx(np.cumsum(autoregression) / 100, abs=1e-5)
