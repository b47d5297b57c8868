"""The nonlinear programs have exact, sparse derivatives, and the code that they call does not depend on the mesh."""

import subprocess
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose

import modc
from modc.solvers.continuous.program import MeshProgram

MODEL = """
var k h c s y;  varexo a;
model(continuous);
  y^2 + y = a*k^0.3*h^0.7*s + t;
  dot(k) = y - c - 0.1*k^2;
  dot(h) = sqrt((1 - s)*h) - 0.1*h*k;
end;
planner_objective log(c) + 0.1*k*s;
terminal_objective log(k*h);
constraints;  0 <= s <= 1;  h >= 0.1;  c*k <= 5;  end;
constraints(terminal);  k*h^2 >= 0.5;  end;
initval;  a = 1;  c = 0.5;  s = 0.5;  y = 1;  end;
shocks;  var a;  periods 1:2;  values 2;  end;
histval;  k(0) = 1;  h(0) = 1;  end;
"""


class Caught(Exception):
    pass


def first_program(monkeypatch, options):
    def catch(program, *_):
        raise Caught(program)

    monkeypatch.setattr(MeshProgram, "solve", catch)
    with pytest.raises(Caught) as caught:
        modc.loads(f"{MODEL} optimal_control(horizon = 2, discount_rate = 0.1, {options});").solve()
    return caught.value.args[0]


def dense(compression, entries):
    matrix = np.zeros(compression.shape)
    matrix[compression.rows, compression.columns] = entries
    return matrix


def central_differences(function, point):
    return np.array([(function(point + step) - function(point - step)) / 2e-6 for step in 1e-6 * np.eye(len(point))]).T


@pytest.mark.parametrize("method", ["method = collocation", "method = rk4, steps = 1", "steps = 3"])
def test_derivatives_match_differences(monkeypatch, method):
    program = first_program(monkeypatch, f"segments = 4, {method}")
    random = np.random.default_rng(0)
    point, multipliers = random.uniform(0.8, 1.2, len(program.unknowns)), random.normal(size=len(program.rows))

    def lagrangian_gradient(point):
        gradient, jacobian = program.slopes(point)
        return 0.7 * gradient + multipliers @ dense(program.jacobian, jacobian)

    gradient, jacobian = program.slopes(point)
    assert_allclose(gradient, central_differences(lambda x: program.values(x)[0], point), atol=1e-7)
    assert_allclose(
        dense(program.jacobian, jacobian), central_differences(lambda x: program.values(x)[1], point), atol=1e-7
    )
    hessian = dense(program.hessian, program.curvature(point, 0.7, multipliers))
    assert_allclose(hessian, np.triu(central_differences(lagrangian_gradient, point)), atol=1e-6)


@pytest.mark.parametrize("method", ["collocation", "rk4"])
def test_entries_grow_in_proportion_to_the_mesh(monkeypatch, method):
    small, large = (first_program(monkeypatch, f"segments = {count}, method = {method}") for count in (50, 500))
    assert len(large.jacobian.rows) == pytest.approx(10 * len(small.jacobian.rows), rel=0.05)
    assert len(large.hessian.rows) == pytest.approx(10 * len(small.hessian.rows), rel=0.05)


def test_shooting_has_states_only_at_the_nodes(monkeypatch):
    program = first_program(monkeypatch, "segments = 4, steps = 3")
    # Three controls at 6 points a segment and 2 more, and two states at 4 nodes and after the jump.
    assert len(program.unknowns) == 3 * (4 * 6 + 2) + 2 * 5


def test_generated_code_does_not_depend_on_the_mesh(tmp_path):
    sources = []
    for segments in (10, 9000):
        (tmp_path / "growth.mod").write_text(f"{MODEL} optimal_control(horizon = 2, segments = {segments});")
        subprocess.run([sys.executable, "-m", "modc", "compile", "growth.mod", "--out", "."], cwd=tmp_path, check=True)
        sources.append((tmp_path / "growth.py").read_text())
    assert sources[0].replace("segments=10", "segments=9000") == sources[1]
    assert "# dot(k) = y - c - 0.1*k^2\n        y - c - 0.1 * k**2," in sources[0]
