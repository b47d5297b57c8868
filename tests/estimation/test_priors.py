import numpy as np
import pytest
from scipy import stats
from scipy.integrate import quad

from modc.estimation.failures import BadRow
from modc.estimation.inputs import EstimatedRow, Kind, Quantity
from modc.estimation.priors import prior_of
from modc.estimation.unknowns import unknowns_of


def row(shape="", mean=np.nan, deviation=np.nan, **more):
    return EstimatedRow(Quantity(Kind.PARAMETER, "a"), shape=shape, mean=mean, deviation=deviation, **more)


@pytest.mark.parametrize("shifts", [{}, {"third": -0.5}])
@pytest.mark.parametrize("shape", ["beta", "gamma", "inv_gamma1", "inv_gamma2", "weibull", "uniform"])
def test_a_prior_has_the_mass_the_moments_and_the_tails_that_it_claims(shape, shifts):
    prior = prior_of(row(shape, 0.4, 0.1, **shifts))

    def integral(function, ends=prior.tails(1e-14)):  # noqa: B008
        return quad(lambda x: function(x) * np.exp(prior.log_density(x)), *ends, points=[0.4], limit=200)[0]

    assert [integral(lambda x: 1), integral(lambda x: x), integral(lambda x: (x - 0.4) ** 2)] == pytest.approx(
        [1, 0.4, 0.01]
    )
    assert integral(lambda x: 1, prior.tails(0.05)) == pytest.approx(0.9)


@pytest.mark.parametrize(
    ("given", "reference"),
    [
        (row("normal", 1, 2), stats.norm(1, 2)),
        (row("beta", 0, 0.5, third=-1, fourth=1), stats.beta(1.5, 1.5, -1, 2)),
        (row("gamma", 1, 0.5), stats.gamma(4, scale=0.25)),
        (row("uniform", third=-1, fourth=3), stats.uniform(-1, 4)),
        (row("inv_gamma2", 1, np.inf), stats.invgamma(2)),
        (row("inv_gamma1", 1, np.inf), stats.invweibull(2, scale=1 / np.sqrt(np.pi))),
        (row("weibull", 2, 2), stats.expon(scale=2)),
    ],
)
def test_against_scipy(given, reference):
    assert prior_of(given).log_density(0.7) == pytest.approx(reference.logpdf(0.7))


def test_modes():
    assert prior_of(row("gamma", 1, 0.5)).mode() == pytest.approx(0.75)
    assert prior_of(row("uniform", third=0, fourth=3)).mode() == 1.5


@pytest.mark.parametrize(
    ("given", "reason"),
    [
        (row("beta", 0.9, 0.5), "has to be below 0.3"),
        (row("beta", 1.2, 0.1), "between 0 and 1"),
        (row("gamma", -1, 1), "above that"),
        (row("normal", 0, 0), "positive"),
        (row("gamma", 1, np.inf), "only an inverse gamma"),
        (row("uniform", third=1, fourth=0), "rising order"),
        (row("normal", 0), "needs a mean and"),
        (row("beta", 0.5, 0.1, initial=1.5), "starts at 1.5"),
        (row(initial=1, lower=2, upper=1), "no room"),
        (row(), "no value to start from"),
    ],
)
def test_what_cannot_be(given, reason):
    with pytest.raises(BadRow) as caught:
        unknowns_of([given], {})
    assert reason in caught.value.reason


def test_where_the_search_starts():
    prior = row("gamma", 1, 0.5)
    assert unknowns_of([prior], {"a": 2}).initial == 1
    assert unknowns_of([prior], {"a": 2}, use_calibration=True).initial == 2
    assert unknowns_of([prior], {"a": -2}, use_calibration=True).initial == 1
    assert unknowns_of([prior], {"a": 2}, saved={"a": 3}).initial == 3
    assert unknowns_of([row()], {"a": 2}).initial == 2


def test_truncation_and_bounds_combine():
    unknowns = unknowns_of([row("normal", 0, 1, lower=-1, upper=5)], {}, truncation=0.025)
    assert [unknowns.lower[0], unknowns.upper[0]] == pytest.approx([-1, 1.959964])


def test_poles():
    wide, narrow = prior_of(row("beta", 0.5, 0.4)), prior_of(row("beta", 0.5, 0.1))
    assert [wide.is_at_pole(value) for value in (1e-12, 0.01, 0.5, 1 - 1e-12)] == [True, False, False, True]
    assert not narrow.is_at_pole(1e-12)
    assert not prior_of(row("normal", 0, 1)).is_at_pole(0.0)
    assert not prior_of(row("uniform", third=0, fourth=1)).is_at_pole(0.0)
