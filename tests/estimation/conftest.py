import numpy as np
import pandas as pd
import pytest


@pytest.fixture
def estimate(solve_with):
    """The scenario of a model whose data file d.csv has these columns."""

    def run(text, parameters=(), **columns):
        table = pd.DataFrame(columns).to_csv(index=False, na_rep="NaN")
        return solve_with(text, {"d.csv": table}, **dict(parameters))

    return run


@pytest.fixture
def autoregression():
    """A series with the coefficient 0.6 and shocks of size 0.5."""
    series = np.zeros(120)
    for period, shock in enumerate(np.random.default_rng(1).normal(0, 0.5, 120)):
        series[period] = 0.6 * series[period - 1] + shock
    return series
