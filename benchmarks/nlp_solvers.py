"""Time the interior-point solvers that pip can install, on scenario A of Conway and Schenk-Hoppé.

    pip install --pre casadi cyipopt-wheels pounce-solver ipyopt
    python benchmarks/nlp_solvers.py

All get the same functions, options and start. The time spent in those functions is left out.
"""

import importlib
import subprocess
import sys
import time
from types import SimpleNamespace

import casadi
import conway_casadi as conway
import numpy as np

OPTIONS = {"print_level": 0, "bound_relax_factor": 0.0, "mu_strategy": "adaptive", "tol": 1e-8}


def import_seconds(module):
    code = f"import numpy, time; began = time.perf_counter(); import {module}; print(time.perf_counter() - began)"
    return min(float(subprocess.check_output([sys.executable, "-c", code])) for _ in range(3))


def solver_seconds(name, segments):
    program = conway.transcribe(segments)[0]
    x, parameters = program["x"], casadi.DM([conway.HORIZON / segments, 1, conway.LOW])
    f, g = (casadi.substitute(program[part], program["p"], parameters) for part in "fg")
    lower, upper, start = (np.tile(each, x.numel() // 6) for each in (conway.LOWER, conway.UPPER, conway.GUESS))
    lower[:3] = upper[:3] = conway.START
    if name == "casadi":
        options = {"ipopt": OPTIONS | {"sb": "yes"}, "print_time": False, "record_time": True}
        solver = casadi.nlpsol("solver", "ipopt", {"x": x, "f": f, "g": g}, options)
        solver(x0=start, lbx=lower, ubx=upper, lbg=0, ubg=0)
        times = solver.stats()
        return times["t_wall_total"] - sum(value for key, value in times.items() if key.startswith("t_wall_nlp"))

    multipliers, weight, zeros = casadi.SX.sym("y", g.numel()), casadi.SX.sym("weight"), np.zeros(g.numel())
    jacobian, hessian = (
        casadi.jacobian(g, x),
        casadi.tril(casadi.hessian(weight * f + casadi.dot(multipliers, g), x)[0]),
    )
    structures = [tuple(map(np.array, matrix.sparsity().get_triplet())) for matrix in (jacobian, hessian)]
    in_functions = []

    def timed(inputs, output):
        function = casadi.Function("function", inputs, [output])

        def call(*arguments):
            began = time.perf_counter()
            values = np.array(function(*arguments[: len(inputs)]).nonzeros())
            # ipyopt passes an array to fill.
            for target in arguments[len(inputs) :]:
                target[:] = values
            in_functions.append(time.perf_counter() - began)
            return values if len(values) > 1 else values[0]

        return call

    functions = {
        "objective": timed([x], f),
        "gradient": timed([x], casadi.densify(casadi.gradient(f, x))),
        "constraints": timed([x], g),
        "jacobian": timed([x], jacobian),
        "hessian": timed([x, multipliers, weight], hessian),
    }
    module, options = importlib.import_module(name), OPTIONS | ({} if name == "pounce" else {"sb": "yes"})
    if name == "ipyopt":
        sizes_and_bounds = (len(start), lower, upper, len(zeros), zeros, zeros)
        problem = module.Problem(*sizes_and_bounds, *structures, *functions.values(), ipopt_options=options)
    else:
        methods = SimpleNamespace(
            **functions, jacobianstructure=lambda: structures[0], hessianstructure=lambda: structures[1]
        )
        problem = module.Problem(
            n=len(start), m=len(zeros), problem_obj=methods, lb=lower, ub=upper, cl=zeros, cu=zeros
        )
        for option, value in options.items():
            problem.add_option(option, value)
    began = time.perf_counter()
    problem.solve(start)
    return time.perf_counter() - began - sum(in_functions)


if __name__ == "__main__":
    print("| Solver | Import | 100 segments | 400 segments |\n|---|---|---|---|")
    for name in ("casadi", "cyipopt", "pounce", "ipyopt"):
        seconds = [import_seconds(name), *(min(solver_seconds(name, size) for _ in range(2)) for size in (100, 400))]
        print(f"| {name} | " + " | ".join(f"{value:.2f} s" for value in seconds) + " |", flush=True)
