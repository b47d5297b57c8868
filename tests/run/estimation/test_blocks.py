"""What the blocks of an estimation leave in the run's state."""

import math
import subprocess
import sys
from dataclasses import asdict

import numpy as np
import pytest

from modc.estimation.inputs import Restriction, ShockSize

INF = math.inf


@pytest.fixture
def kept(state_after):
    return lambda text: state_after(text).estimation


def given(rows):
    """By quantity, the fields that are not empty."""
    return {
        row.quantity.name: {
            name: value
            for name, value in asdict(row).items()
            if name not in ("quantity", "at") and value == value and value != ""
        }
        for row in rows
    }


@pytest.mark.parametrize(
    ("line", "name", "fields"),
    [
        ("rho", "rho", {}),
        ("rho, 0.9", "rho", {"initial": 0.9}),
        ("rho, , -Inf, 1/2", "rho", {"lower": -INF, "upper": 0.5}),
        ("rho, NaN, 0, inf", "rho", {"lower": 0, "upper": INF}),
        ("stderr e, INV_GAMMA_PDF, 0.1, inf", "stderr e", {"shape": "inv_gamma1", "mean": 0.1, "deviation": INF}),
        ("STDERR y, a, normal_pdf, v(2), 1", "stderr y", {"initial": 2, "shape": "normal", "mean": 8, "deviation": 1}),
        ("rho, , , , uniform_pdf, , , 0, 1", "rho", {"shape": "uniform", "third": 0, "fourth": 1}),
        ("a, gamma_pdf, 3, 2, 1,", "a", {"shape": "gamma", "mean": 3, "deviation": 2, "third": 1}),
        (
            "corr u, e, 0.5, -0.5, 0.9, Beta_pdf, 0, 0.3, -1, 1, 0.2",
            "corr u,e",
            {"initial": 0.5, "lower": -0.5, "upper": 0.9, "shape": "beta", "mean": 0, "deviation": 0.3}
            | {"third": -1, "fourth": 1, "jump_scale": 0.2},
        ),
    ],
)
def test_each_form_of_a_line(kept, line, name, fields):
    state = kept(f"v = [7 8];\nestimated_params; {line}; end;")
    assert state.blocked is None and given(state.rows) == {name: fields}


def test_later_blocks_amend_the_rows(kept):
    state = kept(
        "estimated_params; rho, 0.1; corr e, u, 0; end; estimated_params; a, 1; stderr e, 1; end;"
        "estimated_params_init(use_calibration); corr u, e, 0.3; end;"
        "estimated_params_bounds; rho, 0, 1; end; estimated_params_remove; a; stderr e; end;"
    )
    assert given(state.rows) == {"rho": {"initial": 0.1, "lower": 0, "upper": 1}, "corr e,u": {"initial": 0.3}}
    assert state.use_calibration


@pytest.mark.parametrize(("second", "names"), [("(overwrite); stderr e, 1", ["stderr e"]), ("; rho, 0.2", ["rho"])])
def test_a_block_replaces_the_earlier_ones_if_it_says_so_or_repeats_them(kept, second, names):
    state = kept(f"estimated_params; rho, 0.1; a, 1; end; estimated_params{second}; end;")
    assert list(given(state.rows)) == names


def test_priors_in_the_form_of_methods(kept):
    state = kept(
        "rho.prior(shape = uniform, mean = 0.5, variance = 1/12, domain = [0, 1]);\n"
        "std(e).prior(shape = inv_gamma, mean = 1, stdev = 2);\ncorr(e, u).prior(shape = normal, mean = 0, variance = 4);"
    )
    assert given(state.rows) == {
        "rho": {"shape": "uniform", "third": 0, "fourth": 1},
        "stderr e": {"shape": "inv_gamma1", "mean": 1, "deviation": 2},
        "corr e,u": {"shape": "normal", "mean": 0, "deviation": 2},
    }


def test_trends_follow_the_parameters_and_fix_matlab_values(kept):
    state = kept(
        "v = [3 4];\nobservation_trends; y (log(a) + v(2)*rho); x (0.5); end;\n"
        "filter_initial_state; y(0) = a^2; y(-1) = sum(v); end;\nv = [0 0];"
    )
    parameters = {"a": np.float64(math.e), "rho": np.float64(0.25)}
    assert [state.trends[name](parameters) for name in "yx"] == [2, 0.5]
    assert state.initial_state["y", 0](parameters) == math.e**2 and state.initial_state["y", -1](parameters) == 7


def test_sizes_of_shocks(kept):
    state = kept(
        "v = [2 3];\nheteroskedastic_shocks; var e; periods 4:6, 9:10; scales 0, (v); var u; periods 1; values 5; end;"
    )
    assert [size._replace(at=None) for size in state.shock_sizes] == [
        ShockSize("e", 4, 6, 0, True),
        ShockSize("e", 9, 9, 2, True),
        ShockSize("e", 10, 10, 3, True),
        ShockSize("u", 1, 1, 5, False),
    ]


def test_restrictions(kept):
    state = kept(
        "irf_calibration(relative_irf); y(2:3), e, [-1, a]; x, u, +; end;"
        "moment_calibration; y, y, [1, 2]; y, x(-(1:2)), -; y, x(-1:+1), +; end;"
    )
    assert [each._replace(at=None) for each in state.restrictions] == [
        Restriction(True, "y", "e", (2, 3), -1, 2, True),
        Restriction(True, "x", "u", (1,), 0, INF, True),
        Restriction(False, "y", "y", (0,), 1, 2),
        Restriction(False, "y", "x", (-2, -1), -INF, 0),
        Restriction(False, "y", "x", (-1, 0, 1), 0, INF),
    ]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("varobs y gdp;", "'gdp' is not declared"),
        ("varobs y y;", "twice"),
        ("estimated_params; rh, 1; end;", "did you mean 'rho'"),
        ("estimated_params; e, 1; end;", "write 'stderr e'"),
        ("estimated_params; corr e, y, 0; end;", "two shocks"),
        ("estimated_params; rho, 1; rho, 2; end;", "twice"),
        ("estimated_params; rho, 0, 1; end;", "too few"),
        ("estimated_params; rho, beta_pdf, 0.5; end;", "too few"),
        ("estimated_params; rho, betta_pdf, 0.5, 0.1; end;", "did you mean 'beta_pdf'"),
        ("estimated_params; rho 0.5; end;", "unexpected"),
        ("estimated_params; rho, mystery(1); end;", "mystery"),
        ("estimated_params; rho, ones(2, 1); end;", "vector"),
        ("estimated_params_remove; rho; end;", "not among"),
        ("observation_trends; y (x); end;", "only parameters"),
        ("filter_initial_state; y(1) = 0; end;", "date 0 or earlier"),
        ("heteroskedastic_shocks; var e; periods 1; values -1; end;", "not negative"),
        ("irf_calibration; y(0), e, +; end;", "whole numbers"),
        ("set_time(1990Q5);", "set_time takes"),
    ],
)
def test_a_fault_waits_for_an_estimation(state_after, text, words):
    state = state_after(text + "\nsteady;")
    assert state.results.steady_state == {"y": 0, "x": 0}
    assert words in state.estimation.blocked.message and state.estimation.blocked.line == 3


def test_a_matlab_variable_may_be_called_data(state_after):
    state = state_after("data = [1 2];\ndata(2) = 3;\ndata(1)\na = data(2);")
    assert state.parameters["a"] == 3 and state.estimation is None


def test_the_blocks_alone_load_no_heavy_library(write):
    path = write("var y; varexo e; model; y = e; end; varobs y; estimated_params; stderr e, gamma_pdf, 1, 1; end;")
    code = (
        f"import sys, modc; modc.load({str(path)!r}).solve(); print(*sorted({{'numba', 'scipy'}} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "\n"
