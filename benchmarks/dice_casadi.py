"""DICE-2016R written by hand for CasADi, with the start that IPOPT needs: a path simulated at a constant saving rate.

Prints the welfare. The one argument is the cap on warming.
"""

import sys

import casadi
import numpy as np

PERIODS = 100
STOCKS = [223.0, 851.0, 460.0, 1740.0, 0.85, 0.0068, 400.0]

n = np.arange(PERIODS)
pop = 11500 * (7403 / 11500) ** ((1 - 0.134) ** n)
tfp = 5.115 * np.cumprod(np.append(1, 1 / (1 - 0.076 * np.exp(-0.025 * n[:-1]))))
sigma = 35.85 / (105.5 * 0.97) * np.exp(np.cumsum(np.append(0, -0.076 * 0.999 ** (5 * n[:-1]))))
cost, land, forcing = 550 * 0.975**n * sigma / 2600, 2.6 * 0.885**n, 0.5 + 0.5 * np.minimum(n + 1, 17) / 17
b12, b23 = 0.12, 0.007
b21, b32 = b12 * 588 / 360, b23 * 360 / 1720


def period(t, stocks, saving, miu):
    """Consumption, and the stocks that the period leaves."""
    k, mat, mup, mlo, tatm, tocean, cca = stocks
    gross = tfp[t] * (pop[t] / 1000) ** 0.7 * k**0.3
    y = gross * (1 - 0.00236 * tatm**2 - cost[t] * miu**2.6)
    burnt = sigma[t] * gross * (1 - miu) * 5 / 3.666
    air = (1 - b12) * mat + b21 * mup + burnt + land[t] * 5 / 3.666
    heat = 3.6813 * casadi.log(air / 588) / np.log(2) + forcing[t] - 3.6813 / 3.1 * tatm - 0.088 * (tatm - tocean)
    oceans = [b12 * mat + (1 - b21 - b23) * mup + b32 * mlo, (1 - b32) * mlo + b23 * mup]
    left = [
        0.9**5 * k + 5 * saving * y,
        air,
        *oceans,
        tatm + 0.1005 * heat,
        tocean + 0.025 * (tatm - tocean),
        cca + burnt,
    ]
    return (1 - saving) * y, left


def solve(cap, tolerance=1e-10):
    """The welfare, and a row of the saving rate, the abatement and the stocks for each period."""
    guess, stocks = np.empty((PERIODS, 9)), STOCKS
    for t in n:
        stocks = period(t, stocks, 0.25, 0.5)[1]
        guess[t] = [0.25, 0.5, *stocks]
    lower, upper = np.zeros((PERIODS, 9)), np.full((PERIODS, 9), np.inf)
    lower[:, 6:] = -np.inf
    upper[:, 0], upper[:, 1], upper[:, 6], upper[:, 8] = 0.99, np.where(n < 29, 1, 1.2), cap, 6000
    lower[0, 1] = upper[0, 1] = 0.03
    lower[90:, 0] = upper[90:, 0] = 0.104 / (0.1 + 0.004 * 1.45 + 0.015) * 0.3

    unknowns = casadi.SX.sym("x", 9, PERIODS)
    welfare, laws, stocks = 0, [], STOCKS
    for t in range(PERIODS):
        saving, miu, *left = casadi.vertsplit(unknowns[:, t])
        c, reached = period(t, stocks, saving, miu)
        welfare += 1.015 ** (-5 * t) * pop[t] * (((1000 * c / pop[t]) ** -0.45 - 1) / -0.45 - 1)
        laws += [stock - value for stock, value in zip(left, reached, strict=True)]
        stocks = left
    program = {"x": casadi.vec(unknowns), "f": -welfare, "g": casadi.vertcat(*laws)}
    quiet = {"print_level": 0, "sb": "yes", "tol": tolerance, "bound_relax_factor": 0}
    solver = casadi.nlpsol("dice", "ipopt", program, {"print_time": False, "ipopt": quiet})
    found = solver(x0=guess.ravel(), lbx=lower.ravel(), ubx=upper.ravel(), lbg=0, ubg=0)
    assert solver.stats()["success"]
    return -float(found["f"]), np.array(found["x"]).reshape(PERIODS, 9)


if __name__ == "__main__":
    print(solve(float(sys.argv[1]))[0])
