"""benchmarks/models/krusell_smith.mod for the package sequence-jacobian, with its own household block and the same grids.

It solves as often as its argument says, and prints the results with the seconds that each solve took.
"""

# The package reads the name of what a function returns.
# ruff: noqa: RET504
import json
import sys
import time

import numpy as np
from sequence_jacobian import create_model, grids, hetblocks, simple

HORIZON = 300
ALPHA, DELTA, RATE = 0.11, 0.025, 0.01


def grids_and_chain(points):
    e_grid, _, Pi = grids.markov_rouwenhorst(rho=0.966, sigma=0.5, N=7)
    a_grid = np.logspace(np.log10(0.25), np.log10(200.25), points) - 0.25
    return e_grid, Pi, a_grid


def labour_income(w, e_grid):
    y = w * e_grid
    return y


@simple
def production(K, z, level):
    Y = level * z.apply(np.exp) * K(-1) ** ALPHA
    r = ALPHA * Y / K(-1) - DELTA
    w = (1 - ALPHA) * Y
    return Y, r, w


@simple
def excess_saving(A, K):
    excess = A - K
    return excess


households = hetblocks.hh_sim.hh.add_hetinputs([labour_income, grids_and_chain])
economy = create_model([households, production, excess_saving])


def solve():
    capital = ALPHA / (RATE + DELTA)
    given = {"eis": 1.0, "points": 500, "K": capital, "z": 0.0, "level": capital**-ALPHA}
    steady = economy.solve_steady_state(given, {"beta": (0.97, 0.989)}, {"excess": 0.0}, solver="brentq")
    jacobians = economy.solve_jacobian(steady, ["K"], ["excess"], ["z"], T=HORIZON)
    response = jacobians["K"]["z"] @ (0.01 * 0.8 ** np.arange(HORIZON))
    return {"beta": steady["beta"], "K": response[:40].tolist()}


seconds = []
for _ in range(int(sys.argv[1])):
    began = time.perf_counter()
    results = solve()
    seconds.append(time.perf_counter() - began)
print(json.dumps(results | {"seconds": seconds}))
