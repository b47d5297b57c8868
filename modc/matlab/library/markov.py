"""Dynare's function for an autoregression on a few states."""

from __future__ import annotations

from modc.matlab.faults import MatlabError
from modc.matlab.limits import check_count
from modc.matlab.values import Value, column, integer, number
from modc.numerics.markov import rouwenhorst


def _rouwenhorst(persistence: Value, deviation: Value, count: Value, *tuning: Value) -> tuple[Value, ...]:
    """The values, their shares in the long run, and the transition matrix. The shares are exact, so need no tuning."""
    rho, sigma, states = number(persistence), number(deviation), integer(count)
    if not (-1 <= rho <= 1 and sigma >= 0 and states >= 1 and len(tuning) <= 2):
        raise MatlabError("rouwenhorst takes a persistence from -1 to 1, a standard deviation and a number of states")
    check_count(states**3)
    chain = rouwenhorst(rho, sigma, states)
    return column(chain.values), column(chain.shares), chain.transition


FUNCTIONS = {"rouwenhorst": _rouwenhorst}
