"""Threads that share a Model get the results of one thread alone."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import modc

CONTROL = """var x u; parameters p; p = 1; model(continuous); dot(x) = u - p*x; end;
planner_objective -x^2 - u^2; histval; x(0) = 1; end;
"""
MODELS = {
    "forward_path": """var x; parameters p; p = 1; model(continuous); dot(x) = -p*x + sin(x); end;
        histval; x(0) = 1; end; forward_path(horizon = 5);""",
    "optimal_control": CONTROL + "optimal_control(horizon = 2, tolerance = 1e-3);",
    "saddle_path": CONTROL + "saddle_path(horizon = 2, discount_rate = 0.1, tolerance = 1e-4);",
    "planner": """var c x; parameters p; p = 1; model; x = 0.9*x(-1) + 0.1*p - c; end;
        planner_objective log(c); constraints; x >= 0; end; ramsey_model(planner_discount = 0.9);
        initval; c = 0.1; x = 1; end; simul(periods = 10);""",
    "stoch_simul": """var x; varexo e; parameters p; p = 1; model; x = 0.5*x(-1)/p + 0.1*x(-2)^2 + e; end;
        shocks; var e = 0.01; end; stoch_simul(irf = 0, periods = 200);
        [info, oo_] = stoch_simul(M_, options_, oo_, []);""",
}


@pytest.mark.parametrize("command", MODELS)
def test_threads_get_the_serial_results(command):
    model, values = modc.loads(MODELS[command]), [1.0, 1.5, 2.0, 1.5]

    def path(value):
        return model.solve({"p": value})["baseline"].paths[-1]["x"]

    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(path, values))
    assert not np.array_equal(together[0], together[1])
    assert all(np.array_equal(path(value), found) for value, found in zip(values[:3], together, strict=False))
