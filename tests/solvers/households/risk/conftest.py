"""Households at given prices, so that a test pays for no search."""

import numpy as np
import pytest

import modc
from modc.solvers.households.blocks import blocks_of

EULER = "c^(-gamma) = beta*(1 + r(+1))*c(+1)^(-gamma) _|_ a >= 0;"
BUDGET = "c + a = (1 + r)*a(-1) + w*e;"
GRIDS = "e = rouwenhorst(0.9, sigma, 3); a = grid(0, 100, 60);"
VALUES = {"beta": 0.95, "gamma": 2.0, "sigma": 0.6, "r": 0.02, "w": 1.2, "n": 0.01}


def open_economy(equations=EULER + BUDGET, variables="c a", shocks="e", grids=GRIDS, ages="", sums="a c", more=""):
    """The text of a file in which the prices are exogenous. The equations begin on line 6."""
    summed = sums.split()
    return f"""heterogeneity_dimension households{ages and f"(ages = {ages})"};
        var(heterogeneity = households) {variables}; {shocks and f"varexo(heterogeneity = households) {shocks};"}
        var {" ".join(f"S{number}" for number in range(len(summed)))}; varexo r w n; parameters beta gamma sigma;
        distribution(heterogeneity = households); {grids} end;
        model(heterogeneity = households);
        {equations}
        end;
        model; {" ".join(f"S{number} = SUM({each});" for number, each in enumerate(summed))} end;
        beta = 0.95; gamma = 2; sigma = 0.6; initval; r = 0.02; w = 1.2; n = 0.01; end;
        {more}"""


@pytest.fixture
def economy():
    return open_economy


@pytest.fixture
def households():
    """The block of an open economy, with its stationary households."""

    def solved(*parts, values=(), **named_parts):
        [block] = blocks_of(modc.loads(open_economy(*parts, **named_parts))._model)
        level = np.zeros(len(block.setting.symbols))
        for name, value in (VALUES | dict(values)).items():
            level[block.setting.symbols[name]] = value
        return block, block.stationary(level)

    return solved
