"""Conway and Schenk-Hoppé's four scenarios in CasADi with IPOPT: the peer of `modc solve models/conway.mod`.

It is written for speed. The transcription is Hermite-Simpson collocation in SX, with exact Hessians. Technology,
the initial state and the segment's length are parameters, so one solver serves all four programs, and the two
scenarios with a surprise reuse the plans of the other two and start from them.

    python benchmarks/conway_casadi.py [SEGMENTS]
"""

import json
import sys

import casadi
import numpy as np

RHO, SIGMA, ALPHA, ETA, B, DELTA, RATE_LIMIT = 0.02, 3.0, 0.4, 0.2, 0.136, 0.05, 0.05
HORIZON, LOW = 50.0, 0.5
START = np.array([1.0, 1.0, 0.5])

# A point holds the states K, H, psi and then the controls C, phi, dpsi/dt.
GUESS = np.array([1.0, 1.0, 0.5, 0.3, 0.5, 0.0])
LOWER = np.array([0.0, 0.0, 0.0, 0.0, 0.0, -RATE_LIMIT])
# The shares stop a hair short of 1, where the slopes of (1 - phi)^0.2 and (1 - psi)^0.8 are infinite.
UPPER = np.array([np.inf, np.inf, 1 - 1e-10, np.inf, 1 - 1e-10, RATE_LIMIT])


def utility(consumption):
    return (consumption ** (1 - SIGMA) - 1) / (1 - SIGMA)


def dynamics():
    point, technology = casadi.SX.sym("point", 6), casadi.SX.sym("A")
    K, H, psi, C, phi, rate = casadi.vertsplit(point)
    output = technology * (phi * K) ** ALPHA * (psi * H) ** (1 - ALPHA)
    schooling = B * ((1 - phi) * K) ** ETA * ((1 - psi) * H) ** (1 - ETA)
    rates = casadi.vertcat(output - C - DELTA * K, schooling - DELTA * H, rate)
    return casadi.Function("dynamics", [point, technology], [rates, utility(C)])


def transcribe(segments):
    """The program over two halves, each with its own technology and controls, and the first half's utility."""
    half = segments // 2
    count = 2 * half + 1
    points = casadi.SX.sym("points", 6, 2 * count)
    parameters = casadi.SX.sym("parameters", 3)
    step, technologies = parameters[0], parameters[1:]
    evaluate = dynamics().map(count)
    simpson = np.array([1, *[4, 2] * (half - 1), 4, 1]) / 6
    defects, utilities = [], []
    for index in range(2):
        block = points[:, index * count : (index + 1) * count]
        rates, flow = evaluate(block, technologies[index])
        left, centre, right = block[:3, 0:-1:2], block[:3, 1::2], block[:3, 2::2]
        rate_left, rate_centre, rate_right = rates[:, 0:-1:2], rates[:, 1::2], rates[:, 2::2]
        defects.append(casadi.vec(centre - (left + right) / 2 - step / 8 * (rate_left - rate_right)))
        defects.append(casadi.vec(right - left - step / 6 * (rate_left + 4 * rate_centre + rate_right)))
        discount = casadi.exp(-RHO * step * (index * half + np.arange(count) / 2))
        utilities.append(step * casadi.dot(flow.T, simpson * discount))
    defects.append(points[:3, count] - points[:3, count - 1])
    bequest = casadi.exp(-RHO * step * 2 * half) * utility(RHO * points[0, -1]) / RHO
    program = {"x": casadi.vec(points), "p": parameters, "f": -sum(utilities) - bequest, "g": casadi.vertcat(*defects)}
    return program, casadi.Function("first_half", [program["x"], parameters], [utilities[0]])


def main(segments):
    # Without bound_relax_factor = 0, IPOPT evaluates (1 - psi)^0.8 just above psi = 1.
    ipopt = {"print_level": 0, "sb": "yes", "bound_relax_factor": 0, "mu_strategy": "adaptive", "tol": 1e-7}
    # The settings of MUMPS that modc found fastest.
    ipopt |= {"mumps_pivot_order": 0, "mumps_permuting_scaling": 0, "mumps_scaling": 0, "mumps_mem_percent": 100}
    ipopt |= {"min_refinement_steps": 0}
    program, first_half = transcribe(segments)
    solver = casadi.nlpsol("solver", "ipopt", program, {"ipopt": ipopt, "print_time": False, "calc_lam_p": False})
    count = program["x"].numel() // 6

    def plan(start, length, technologies, guess):
        lower, upper = np.tile(LOWER, count), np.tile(UPPER, count)
        lower[:3] = upper[:3] = start
        parameters = [length / segments, *technologies]
        solution = solver(x0=guess.ravel(), p=parameters, lbx=lower, ubx=upper, lbg=0, ubg=0)
        if not solver.stats()["success"]:
            sys.exit(f"IPOPT failed: {solver.stats()['return_status']}")
        points = solution["x"].full().reshape(count, 6)
        return points, -float(solution["f"]), float(first_half(solution["x"], parameters))

    objectives = {}
    guess = np.tile(GUESS, (count, 1))
    for planned, surprised, expected, realised in (("N", "NA", 1.0, LOW), ("A", "NE", LOW, 1.0)):
        guess, objectives[planned], before = plan(START, HORIZON, (1.0, expected), guess)
        rest = np.repeat(guess[count // 2 :], 2, axis=0)
        _, after, _ = plan(rest[0, :3], HORIZON / 2, (realised, realised), rest)
        objectives[surprised] = before + np.exp(-RHO * HORIZON / 2) * after
    print(json.dumps(objectives))


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 100)
