"""optimal_control against closed forms."""

import numpy as np
import pytest
from numpy import cosh, exp, sinh, tanh
from numpy.testing import assert_allclose

import modc

both_methods = pytest.mark.parametrize("method", ["collocation", "rk4"])

REGULATOR = """
var x u;
model(continuous);  dot(x) = u;  end;
planner_objective -(x^2 + u^2)/2;
histval;  x(0) = 1;  end;
"""
CAKE = """
var w c;  varexo income;
model(continuous);  dot(w) = income - c;  end;
planner_objective log(c);
constraints(terminal);  w >= 0;  end;
histval;  w(0) = 10;  end;
"""


def plan(text, **options):
    written = ", ".join(f"{name} = {value}" for name, value in options.items())
    return modc.loads(f"{text} optimal_control({written});").solve()["baseline"].path


def at(path, name, time):
    return path[name][list(path.time).index(time)]


@both_methods
def test_linear_quadratic(method):
    path = plan(REGULATOR, horizon=3, method=method)
    assert path.objective == pytest.approx(-tanh(3) / 2, abs=1e-6)
    assert_allclose(path["x"], cosh(3 - path.time) / cosh(3), atol=2e-6)
    assert_allclose(path["u"], -sinh(3 - path.time) / cosh(3), atol=5e-5)
    assert_allclose(path["shadow_x"], -sinh(3 - path.time) / cosh(3), atol=2e-5)
    assert path.details["error_estimate"] <= 1e-6


@both_methods
def test_bang_bang_investment(method):
    path = plan(
        """var k s;
        model(continuous);  dot(k) = s*k;  end;
        planner_objective (1 - s)*k;
        constraints;  0 <= s <= 1;  end;
        histval;  k(0) = 1;  end;""",
        horizon=3.3,
        method=method,
    )
    assert path.objective == pytest.approx(exp(2.3), rel=2e-6)
    assert_allclose([at(path, "s", time) for time in (0, 1, 2, 3)], [1, 1, 1, 0], atol=1e-5)
    assert_allclose(path["k"], exp(np.minimum(path.time, 2.3)), rtol=1e-3)
    assert_allclose(path.binding["s <= 1"], [[0, 2.3]], atol=0.01)
    assert_allclose(path.binding["0 <= s"], [[2.3, 3.3]], atol=0.01)


@both_methods
def test_state_constraint_of_bryson_and_denham(method):
    path = plan(
        """var x v a;
        model(continuous);  dot(x) = v;  dot(v) = a;  end;
        planner_objective -a^2/2;
        constraints;  x <= 0.1;  end;
        constraints(terminal);  x = 0;  v = -1;  end;
        histval;  x(0) = 0;  v(0) = 1;  end;""",
        horizon=1,
        method=method,
    )
    to_go = np.maximum(0, 1 - np.minimum(path.time, 1 - path.time) / 0.3)
    assert path.objective == pytest.approx(-4 / 0.9, rel=1e-5)
    assert_allclose(path["x"], 0.1 * (1 - to_go**3), atol=2e-5)
    spells = path.binding["x <= 0.1"]
    assert_allclose([spells[0][0], spells[-1][1]], [0.3, 0.7], atol=0.03)


@both_methods
def test_singular_arc_of_a_fishery(method):
    path = plan(
        """var x h;
        model(continuous);  dot(x) = x*(1 - x) - h;  end;
        planner_objective h;
        constraints;  0 <= h <= 0.5;  end;
        constraints(terminal);  x >= 0.45;  end;
        histval;  x(0) = 0.1;  end;""",
        horizon=20,
        discount_rate=0.1,
        method=method,
    )
    assert_allclose(path["x"], np.minimum(0.45, 1 / (1 + 9 * exp(-path.time))), atol=3e-4)
    assert_allclose(path["h"][(path.time > 4) & (path.time < 19)], 0.45 * 0.55, rtol=2e-3)
    assert path.binding["x >= 0.45"] == [[20, 20]]


@both_methods
def test_nonlinear_path_constraint_and_terminal_objective(method):
    path = plan(
        """var x y u v;
        model(continuous);  dot(x) = u;  dot(y) = v;  end;
        terminal_objective 3*x + 4*y;
        constraints;  u^2 + v^2 <= 1;  end;
        histval;  x(0) = 0;  y(0) = 0;  end;""",
        horizon=2,
        discount_rate=0.1,
        method=method,
    )
    assert path.objective == pytest.approx(10 * exp(-0.2), rel=1e-6)
    assert_allclose(path["u"], 0.6, atol=1e-5)
    assert_allclose(path["shadow_y"], 4 * exp(-0.1 * (2 - path.time)), rtol=1e-5)


@both_methods
def test_free_rate_and_time(method):
    path = plan(
        """var x speed;
        model(continuous);  speed = dot(x);  end;
        planner_objective -dot(x)^2 - 12*t*x;
        constraints(terminal);  x = 1;  end;
        histval;  x(0) = 0;  end;""",
        horizon=1,
        method=method,
    )
    assert path.objective == pytest.approx(-4.2, rel=1e-6)
    assert_allclose(path["speed"], 3 * path.time**2, atol=1e-4)


@both_methods
def test_implicit_rate_and_algebraic_equation(method):
    path = plan(
        """var x u y;
        model(continuous);  exp(dot(x)) = u;  y^3 + y = x^3 + x;  end;
        planner_objective -(y^2 + log(u)^2)/2;
        initval;  u = 1;  end;
        histval;  x(0) = 1;  end;""",
        horizon=3,
        method=method,
    )
    assert path.objective == pytest.approx(-tanh(3) / 2, abs=1e-6)
    assert_allclose(path["y"], cosh(3 - path.time) / cosh(3), atol=1e-5)


def test_rate_limit_and_a_bound_that_moves():
    path = plan(
        """var x;  varexo cap;
        model(continuous);  end;
        planner_objective x;
        constraints;  -1 <= dot(x) <= 1;  x <= cap;  end;
        initval;  cap = 3;  end;
        shocks;  var cap;  periods 6:8;  values 1;  end;
        histval;  x(0) = 0;  end;""",
        horizon=9,
    )
    assert_allclose([at(path, "x", time) for time in range(10)], [0, 1, 2, 3, 3, 2, 1, 1, 1, 2], atol=2e-3)
    assert path.objective == pytest.approx(15, rel=1e-5)


@pytest.mark.parametrize("options", [{"method": "collocation"}, {"method": "rk4", "steps": 1}, {"steps": 3}])
def test_order_of_convergence_is_four(options):
    # With dot(k) = k/10 - c and this bequest, the planner consumes a fifth of k whatever the horizon.
    text = """var k c;
        model(continuous);  dot(k) = 0.1*k - c;  end;
        planner_objective log(c);
        terminal_objective 5*log(k);
        initval;  c = 0.2;  end;
        histval;  k(0) = 1;  end;"""
    exact = 5 * np.log(0.2) * (1 - exp(-4)) - 2.5 * (1 - 5 * exp(-4)) - 10 * exp(-4)
    meshes = np.array([12, 24, 48]) // options.get("steps", 1)
    paths = [plan(text, horizon=20, discount_rate=0.2, segments=count, **options) for count in meshes]
    assert [path.details["segments"] for path in paths] == list(meshes)
    for errors in ([path.objective - exact for path in paths], [path["k"][-1] - exp(-2) for path in paths]):
        assert_allclose(-np.diff(np.log2(np.abs(errors))), 4, atol=0.35)


@pytest.mark.parametrize("tolerance", [1e-4, 1e-8])
def test_tolerance_bounds_the_error_even_where_integration_is_exact(tolerance):
    path = plan(REGULATOR, horizon=30, tolerance=tolerance)
    error = np.abs(path["x"] - cosh(30 - path.time) / cosh(30)).max()
    assert path.details["error_estimate"] <= tolerance
    assert tolerance / 100 < error < 30 * tolerance


def test_a_mesh_that_is_too_coarse_gets_a_notice():
    with pytest.warns(modc.ModcWarning, match="estimated relative error"):
        plan(REGULATOR, horizon=60, segments=5)


def test_dates_with_almost_no_weight_are_still_accurate():
    path = plan(
        """var k c;
        model(continuous);  dot(k) = 0.1*k - c;  end;
        planner_objective log(c);
        terminal_objective log(k)/0.05;
        constraints;  c >= 0;  k >= 0;  end;
        histval;  k(0) = 1;  end;""",
        horizon=500,
        discount_rate=0.05,
    )
    assert set(range(501)) <= set(path.time)
    assert_allclose(path["c"], 0.05 * exp(0.05 * path.time), rtol=2e-4)


def test_units_do_not_matter():
    path = plan(
        """var w c;
        model(continuous);  dot(w) = -c;  end;
        planner_objective -1/c^2;
        constraints;  w >= 0;  c >= 0;  end;
        histval;  w(0) = 1e7;  end;""",
        horizon=20,
        discount_rate=0.3,
    )
    assert_allclose(path["c"], 1e6 * exp(-0.1 * path.time) / (1 - exp(-2)), rtol=1e-4)


@both_methods
def test_a_control_jumps_with_an_exogenous_variable(method):
    path = plan(
        """var x u;  varexo target;
        model(continuous);  dot(x) = u;  end;
        planner_objective -(u - target)^2 + 1;
        shocks;  var target;  periods 1.3:2;  values 4;  end;
        histval;  x(0) = 0;  end;""",
        horizon=3,
        method=method,
    )
    assert 1.3 in path.time and (np.diff(path.time) > 0).all()
    assert_allclose(path["u"], 4 * ((path.time >= 1.3) & (path.time < 2)), atol=1e-6)
    assert path["x"][-1] == pytest.approx(2.8)


@both_methods
def test_surprises_replace_only_the_periods_they_name(method):
    path = plan(
        CAKE
        + """shocks;  var income;  periods 6:10;  values 2.5;  end;
        shocks(learnt_in = 4);  var income;  periods 8:10;  values -0.5;  end;""",
        horizon=10,
        method=method,
    )
    # At first 20 is spread over 10; at t = 4, the 2 that are left and the 4 to come are spread over 6.
    assert_allclose(path["c"], np.where(path.time < 4, 2, 1), rtol=1e-5)
    assert [at(path, "income", time) for time in (5, 6, 7, 8, 10)] == [0, 2.5, 2.5, -0.5, -0.5]
    assert path.objective == pytest.approx(4 * np.log(2), rel=1e-6)


def test_lasting_changes_known_and_learnt():
    path = plan(CAKE + "endval;  income = 1;  end;  endval(learnt_in = 5);  income += 2;  end;", horizon=10)
    assert_allclose(path["c"], np.where(path.time < 5, 2, 4), rtol=1e-5)


def test_start_from_the_steady_state():
    path = plan(
        """var k c;
        model(continuous);  dot(k) = k^0.3 - c - 0.1*k;  end;
        planner_objective log(c);
        constraints(terminal);  k >= 2^(1/0.7);  end;
        initval;  k = 1;  c = 1;  end;
        histval;  k(0) = steady_state(k);  end;""",
        horizon=30,
        discount_rate=0.05,
    )
    assert_allclose(path["k"], 2 ** (1 / 0.7), rtol=1e-5)
