import numpy as np
import pytest

MODEL = """var y z; varexo e; parameters a b c d; a = 0.5; b = 0.8; c = 2; d = 0.3;
model; {} end; shocks; var e; stderr 1; end; varobs {}; {} identification;"""
ALL = "estimated_params; a, 0.5; b, 0.8; c, 2; d, 0.3; stderr e, 1; end;"


@pytest.mark.parametrize(
    ("equations", "observed", "groups"),
    [
        ("y = a*b*y(-1) + d*y(-2) + e; z = c*y;", "y", [["a", "b"], ["c"]]),
        ("y = a*b*y(-1) + d*y(-2) + e; z = c*y;", "y z", [["a", "b"]]),
        ("y = a*y(-1) + b*e; z = (c + d)*y(-1) + y;", "z", [["b", "stderr e"], ["c", "d"]]),
        # One shows only in the mean, and one only at a long lag.
        ("y = a*y(-1) + d*y(-9) + e; z = c + y + b*y(-1);", "z", []),
        # Its effects cancel, up to rounding.
        ("y = y(-1) + e; z = a*z(-1) + exp(b)*y/exp(b/2)^2 + d*y(-1) + c*y(-2);", "z", [["b"]]),
    ],
)
def test_the_groups_that_cannot_be_told_apart(solve, equations, observed, groups):
    assert solve(MODEL.format(equations, observed, ALL)).identification[0].unidentified == groups


def test_strength_is_that_of_the_asymptotic_standard_errors(solve):
    record = solve(MODEL.format("y = a*y(-1) + e; z = c + y;", "z", "")).identification[0]
    assert record.unidentified == [["b"], ["d"]]
    expected = {"stderr e": np.sqrt(1 / 600), "a": np.sqrt(0.75 / 300), "c": 2 / np.sqrt(300)}
    assert dict(record.std) == pytest.approx(expected, rel=1e-4)
    assert record.strength["a"] == pytest.approx(0.5 / expected["a"])


def test_it_is_judged_at_the_priors_means_and_changes_no_parameter(solve):
    scenario = solve(MODEL.format("y = a*y(-1) + e; z = y;", "y", "estimated_params; a, 0.1, beta_pdf, 0.7, 0.1; end;"))
    assert scenario.identification[0].values == {"a": 0.7}
    assert scenario.parameters["a"] == 0.5


@pytest.mark.parametrize("block", ["", "estimated_params; a, normal_pdf, 0.25, 0.1; end;"])
def test_a_steady_state_file_sees_the_point_that_is_tried_and_leaves_the_run_alone(solve_with, block):
    text = f"""var y; varexo e; parameters a twice; a = 0.5; twice = 1; model; y = twice + a*y(-1) + e; end;
    shocks; var e; stderr 1; end; varobs y; {block} identification; steady;"""
    file = """function [ys, params, check] = m_steadystate(ys, exo, M_, options_)
    params = M_.params; params(2) = 2*params(1); ys = params(2)/(1 - params(1)); check = 0;"""
    scenario = solve_with(text, {"m_steadystate.m": file})
    a, record = 0.25 if block else 0.5, scenario.identification[0]
    assert record.std["a"] == pytest.approx((300 / (1 - a * a) + 300 * 4 / (1 - a) ** 2) ** -0.5, rel=1e-4)
    assert "twice" not in record.values
    assert (scenario.parameters["twice"], scenario.steady_state["y"]) == (1, 2)
