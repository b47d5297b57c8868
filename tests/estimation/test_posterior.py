"""The posterior as a function: through each kind of steady state and of policy, and with priors on moments."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from scipy.linalg import toeplitz
from scipy.stats import multivariate_normal, norm

import modc
from modc.estimation.inversion import Inversion

GROWTH = """
var c k a; varexo e; parameters alpha beta rho;
alpha = 0.3; beta = 0.95; rho = 0.7;
model;
1/c = beta/c(+1)*alpha*a(+1)*k^(alpha - 1);
c + k = a*k(-1)^alpha;
log(a) = rho*log(a(-1)) + e;
end;
{}
varobs c;
estimated_params; alpha, 0.3; beta, 0.95; rho, 0.7; stderr e, 0.02; end;
estimation(datafile = d, loglinear);
"""
FORMULAS = "a = 1; k = (alpha*beta)^(1/(1 - alpha)); c = k^alpha - k;"
STEADY_FILE = f"""function [ys, params, check] = m_steadystate(ys, exo, M_, options_)
params = M_.params; alpha = params(1); beta = params(2); {FORMULAS} ys = [c; k; a]; check = 0;"""
DERIVED = "parameters product; product = 0.285;"
CONSUMPTION = 0.42 * np.exp(np.random.default_rng(0).normal(0, 0.02, 30))


def autoregressive_density(series, first, second, deviation):
    """Of a stationary process with these two roots."""
    weights = np.convolve(first ** np.arange(400), second ** np.arange(400))[:400]
    covariances = [deviation**2 * weights[lag:] @ weights[: 400 - lag] for lag in range(len(series))]
    return multivariate_normal(cov=toeplitz(covariances)).logpdf(series)


def growth_density(point):
    """Brock and Mirman's closed form: log c has the roots alpha and rho."""
    alpha, beta, rho, deviation = point
    mean = np.log(1 - alpha * beta) + alpha / (1 - alpha) * np.log(alpha * beta)
    return autoregressive_density(np.log(CONSUMPTION) - mean, alpha, rho, deviation)


def differences(function, point, step=1e-6):
    return [(function(point + move) - function(point - move)) / (2 * step) for move in step * np.eye(len(point))]


@pytest.fixture
def no_differences(monkeypatch):
    monkeypatch.delattr("modc.estimation.surface.Surface._by_differences")


@pytest.mark.parametrize(
    ("steady", "files"),
    [
        (f"steady_state_model; {FORMULAS} end;", {}),
        ("initval; a = 1; k = 0.2; c = 0.4; end;", {}),
        ("", {"m_steadystate.m": STEADY_FILE}),
        (DERIVED, {"m_steadystate.m": STEADY_FILE + "params(4) = alpha*beta;"}),
    ],
)
def test_the_value_and_the_gradient_through_each_kind_of_steady_state(write, no_differences, steady, files):
    text = GROWTH.format(steady)
    if steady == DERIVED:
        text = (
            text.replace(DERIVED, "").replace("model;", DERIVED + "model;").replace("beta/c(+1)*alpha", "product/c(+1)")
        )
    posterior = modc.load(write(text, files)).posterior(data={"c": CONSUMPTION})
    point = np.array([0.31, 0.96, 0.5, 0.03])
    assert posterior(point) == pytest.approx(growth_density(point), abs=1e-7)
    assert posterior.gradient(point) == pytest.approx(differences(growth_density, point), rel=1e-6)


@pytest.fixture(scope="module")
def growth():
    return modc.loads(GROWTH.format(f"steady_state_model; {FORMULAS} end;")).posterior(
        data=pd.DataFrame({"c": CONSUMPTION})
    )


def test_the_interface(growth):
    assert growth.names == ("alpha", "beta", "rho", "stderr e")
    assert growth.bounds.tolist() == [[-np.inf, np.inf]] * 3 + [[0, np.inf]]
    assert growth({"rho": 0.5}) == growth([0.3, 0.95, 0.5, 0.02]) == growth.log_likelihood(pd.Series({"rho": 0.5}))
    with pytest.raises(modc.ModelError, match="has 4 numbers"):
        growth([1, 2])
    with pytest.raises(modc.ModelError, match="no 'gamma'"):
        growth({"gamma": 1})


@pytest.mark.parametrize("point", [{"rho": 1.2}, {"rho": 1.0}, {"beta": -1}, {"stderr e": 0}, {"alpha": np.nan}])
def test_it_is_minus_infinity_without_a_solution(growth, point):
    assert growth(point) == growth.log_likelihood(point) == -np.inf
    assert np.isnan(growth.gradient(point)).all()


def test_threads_give_the_serial_results(growth):
    points = growth.initial * np.random.default_rng(0).uniform(0.9, 1.1, (40, 4))
    with ThreadPoolExecutor(4) as pool:
        assert np.array_equal(list(pool.map(growth.gradient, points)), list(map(growth.gradient, points)))


def test_indeterminacy_has_no_likelihood(autoregression):
    text = """var p; varexo e; parameters phi; model(linear); phi*p = p(+1) + e; end; varobs p;
    estimated_params; phi, 1.5; stderr e, 1; end;"""
    posterior = modc.loads(text).posterior(data={"p": autoregression})
    assert posterior([2, 1]) == pytest.approx(norm(0, 0.5).logpdf(autoregression).sum())
    assert posterior([0.9, 1]) == -np.inf


def test_branches_and_special_functions_are_followed(autoregression, no_differences):
    text = """var y; varexo e; parameters a; model; y = max(a, 0.2)*y(-1) + normcdf(abs(a))*e; end;
    shocks; var e; stderr 1; end; varobs y; estimated_params; a, 0.5; end;"""
    posterior = modc.loads(text).posterior(data={"y": autoregression})

    def density(point):
        return autoregressive_density(autoregression, max(point[0], 0.2), 0.0, norm.cdf(abs(point[0])))

    for point in np.array([[0.6], [0.1], [-0.4], [0.7]]):
        assert posterior(point) == pytest.approx(density(point))
        assert posterior.gradient(point) == pytest.approx(differences(density, point), rel=1e-6)


POLICY = """var p x u; varexo e; parameters kappa rho; kappa = 0.2; rho = 0.5;
model(linear); p = 0.99*p(+1) + kappa*x + u; u = rho*u(-1) + e; end;
shocks; var e; stderr 0.5; end;
planner_objective p^2 + 0.25*x^2;
{}
varobs x; estimated_params; kappa, 0.2; rho, 0.5; end;"""


def commitment_density(series, point):
    """Clarida, Gali and Gertler's closed forms."""
    kappa, rho = point
    a = 0.25 / (0.25 * 1.99 + kappa**2)
    root = (1 - np.sqrt(1 - 4 * 0.99 * a * a)) / (2 * a * 0.99)
    return autoregressive_density(series, root, rho, 0.5 * kappa * root / (0.25 * (1 - root * 0.99 * rho)))


def discretion_density(series, point):
    kappa, rho = point
    return autoregressive_density(series, rho, 0.0, 0.5 * kappa / (kappa**2 + 0.25 * (1 - 0.99 * rho)))


@pytest.mark.parametrize(
    ("policy", "density"),
    [
        ("ramsey_model(planner_discount = 0.99);", commitment_density),
        ("discretionary_policy(planner_discount = 0.99, instruments = (x), irf = 0);", discretion_density),
    ],
)
def test_under_optimal_policy(autoregression, policy, density):
    posterior, point = modc.loads(POLICY.format(policy)).posterior(data={"x": autoregression}), np.array([0.3, 0.4])
    assert posterior(point) == pytest.approx(density(autoregression, point))
    assert posterior.gradient(point) == pytest.approx(
        differences(lambda at: density(autoregression, at), point), rel=1e-5
    )


SMALL = """var y; varexo e; parameters rho; model; y = rho*y(-1) + e; end; varobs y;
estimated_params; rho, beta_pdf, 0.5, 0.2; stderr e, gamma_pdf, 1, 0.5; end; {} estimation(datafile = d {});"""


def test_the_endogenous_prior_is_the_density_of_the_samples_variance(autoregression, no_differences):
    plain, amended = (
        modc.loads(SMALL.format("", option)).posterior(data={"y": autoregression})
        for option in ("", ", endogenous_prior")
    )
    gaps = (autoregression - autoregression.mean()) ** 2 - autoregression.var()
    long_run = np.mean(gaps**2) + 4 / 3 * np.mean(gaps[1:] * gaps[:-1]) + 2 / 3 * np.mean(gaps[2:] * gaps[:-2])
    point = np.array([0.6, 0.45])
    assert amended(point) - plain(point) == pytest.approx(
        norm(0.45**2 / 0.64, np.sqrt(long_run / 120)).logpdf(autoregression.var())
    )
    assert amended.gradient(point) == pytest.approx(differences(amended, point), rel=1e-6)


def test_restrictions_on_responses_and_moments_cut_the_posterior_off(autoregression):
    blocks = "irf_calibration; y(2), e, [0.3, 2]; end; moment_calibration; y, y(-1), [0, 0.7]; y, y, [0, 3]; end;"
    posterior = modc.loads(SMALL.format(blocks, "")).posterior(data={"y": autoregression})
    is_allowed = [np.isfinite(posterior(point)) for point in ([0.6, 0.6], [0.6, 0.4], [0.75, 0.6], [0.6, 1.5])]
    assert is_allowed == [True, False, False, False]


@pytest.mark.parametrize(("theta", "is_inverted"), [(0.5, True), (-1.0, True), (3.0, False)])
@pytest.mark.parametrize("presample", [0, 3])
def test_a_moving_average_whether_or_not_its_shocks_can_be_recovered(
    autoregression, monkeypatch, theta, is_inverted, presample
):
    text = f"""var y x; varexo e; parameters theta; model; x = 0.6*x(-1) + e; y = x + theta*x(-1); end; varobs y;
    estimated_params; theta, 0; stderr e, 1; end; estimation(datafile = d, presample = {presample});"""
    posterior = modc.loads(text).posterior(data={"y": autoregression})

    def density(point):
        weights = point[1] * np.convolve(0.6 ** np.arange(300), [1, point[0]])
        covariance = toeplitz([weights[lag:] @ weights[: 301 - lag] for lag in range(120)])
        factor = np.linalg.cholesky(covariance)
        return (norm.logpdf(np.linalg.solve(factor, autoregression)) - np.log(np.diag(factor)))[presample:].sum()

    inversions, weights_of = [], Inversion.weights
    monkeypatch.setattr(Inversion, "weights", lambda self: inversions.append(self) or weights_of(self))
    point = np.array([theta, 0.7])
    assert posterior(point) == pytest.approx(density(point), abs=1e-7)
    assert posterior.gradient(point) == pytest.approx(differences(density, point), rel=1e-5, abs=1e-4)
    assert bool(inversions) == is_inverted
