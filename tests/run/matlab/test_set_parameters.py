"""A parameter that the caller sets holds however a steady-state file writes it, and one that nothing reads is named."""

import pytest
from pytest import approx

import modc

MODEL = "var y; parameters a b c; a = 1; b = 2*a; c = 0;\nmodel; y = b + c; end; steady;"
NEW = "function [ys, params, check] = m_steadystate(ys, exo, M_, options_)\ncheck = 0; params = M_.params;\n"
OLD = "function [ys, check] = m_steadystate(ys, exo)\nglobal M_\ncheck = 0;\n"
HELPERS = {
    "both.m": "function [a, b] = both()\na = 4; b = 2*a;",
    "listed.m": "function p = listed()\na = 4; b = 2*a; p = [a; b; 0];",
    "changed.m": "function p = changed(p)\np(1) = 4; p(2) = 2*p(1);",
    "named.m": "function p = named()\np.a = 4; p.b = 2*p.a;",
    "give.m": "function give(name, value)\nassignin('caller', name, value);",
    "halved.m": "function x = halved(y)\na = 0.5; x = a*y;",
}


@pytest.mark.parametrize(
    "lines",
    [
        "params(1) = 4; params(2) = 2*params(1);",
        "params(:) = [4; 1; 0]; params(2) = 2*params(1);",
        "params = [4 1 0]; params(2) = 2*params(1);",
        "params = zeros(3, 1); params(strcmp(M_.param_names, 'a')) = 4; params(2) = 2*params(1);",
        "M_.params(1) = 4; M_.params(2) = 2*M_.params(1); params = M_.params;",
        "p = params; p(1) = 4; p(2) = 2*p(1); params = p;",
        "p(1) = 4; p(2) = 2*p(1); p(3) = 0; params = p';",
        "eval('a = 4;'); params(1:2) = [a 2*a];",
        "eval('params(1) = 4;'); params(2) = 2*params(1);",
        "give('a', 4); params(1:2) = [a 2*a];",
        "[a, b] = both(); params(1:2) = [a b];",
        "params = listed();",
        "params = changed(params);",
        "p = named(); params(1:2) = [p.a p.b];",
        "a = 4; params(1:2) = [a halved(4*a)];",
    ],
)
def test_what_the_file_derives_follows_the_set_value(solve_with, lines):
    files = HELPERS | {"m_steadystate.m": f"{NEW}{lines}\nys = params(2);"}
    assert solve_with(MODEL, files).steady_state["y"] == approx(8)
    scenario = solve_with(MODEL, files, a=5)
    assert scenario.steady_state["y"] == approx(10) and scenario.parameters["a"] == 5


@pytest.mark.parametrize(
    "lines",
    [
        "M_.params(1) = 4; M_.params(2) = 2*M_.params(1);",
        "M_.params = changed(M_.params);",
        "set_param_value('a', 4); set_param_value('b', 2*get_param_by_name('a'));",
        "p = named(); set_param_value('a', p.a); set_param_value('b', p.b);",
    ],
)
def test_and_so_it_does_in_the_old_form(solve_with, lines):
    files = HELPERS | {"m_steadystate.m": f"{OLD}{lines}\nys = M_.params(2);"}
    assert solve_with(MODEL, files, a=5).steady_state["y"] == approx(10)


def test_one_set_parameter_may_rest_on_another(solve_with):
    files = {
        "m_steadystate.m": NEW + "p = params; p(1) = 4; p(3) = p(1); p(2) = p(1) + p(3); params = p; ys = p(2) + p(3);"
    }
    assert solve_with(MODEL, files, a=5, c=1).steady_state["y"] == approx(7)


SPARE = "var y; varexo e; parameters rho spare; rho = 0.5; spare = 1;\nmodel; y = rho*y(-1) + e; end;\n"
SHOCK = "shocks; var e; periods 1; values (spare); end;"


@pytest.mark.parametrize(
    ("lines", "is_read"),
    [
        ("steady;", False),
        ("disp(rho)\nsteady;", False),
        ("rho = spare/4; steady;", True),
        (f"{SHOCK} simul(periods = 2);", True),
        ("disp(spare)\nsteady;", True),
        ("disp(M_.params(2))\nsteady;", True),
        ("welfare(discount = 0.9) spare*y; simul(periods = 2);", True),
    ],
)
def test_a_parameter_that_nothing_reads_gets_a_notice(solve, lines, is_read):
    notices = solve(SPARE + lines, rho=0.2, spare=2).notices
    assert [text.split()[0] for text in notices if "nothing in this run reads" in text] == (
        [] if is_read else ["'spare'"]
    )


def test_it_is_enough_that_one_scenario_reads_it():
    model = modc.loads(f"{SPARE}scenario calm; end;\nscenario hit; {SHOCK} end;\nsimul(periods = 2);")
    assert not any(scenario.notices for scenario in model.solve({"spare": 2}).values())
    assert "nothing in this run reads" in model.solve({"spare": 2}, scenarios="calm")["calm"].notices[0]
