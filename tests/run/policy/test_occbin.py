import numpy as np
import pytest
from openpyxl import load_workbook
from pytest import approx

import modc

ECONOMY = """var y p r wanted x; varexo e; parameters floor; floor = 0;
    model;
      y = 0.6*y(+1) + 0.2*y(-2) - 0.3*(r - 1 - p(+1)) + x;
      p = 0.9*p(+2) + 0.05*y;
      x = 0.8*x(-1) + e + 0.5*e(-1);
      wanted = 0.5*wanted(-1) + 0.5*(1 + 1.5*p + 0.5*y);
"""
BOUNDED = (
    ECONOMY
    + """[name = 'rule', relax = 'low'] r = wanted;
      [name = 'rule', bind = 'low'] r = floor;
    end;
    occbin_constraints; name 'low'; bind wanted < floor; end;
    steady;
"""
)
SURPRISES = (
    "shocks(surprise); var e; periods 1 5; values (-1) (-0.6); end; occbin_setup; occbin_solver(simul_periods = 40);\n"
)


def perfect_foresight(solve, rule, first, second):
    return solve(f"""{ECONOMY} r = {rule}; end; initval; r = 1; wanted = 1; end; steady;
        shocks; var e; periods 1; values ({first}); end;
        shocks(learnt_in = 5); var e; periods 5; values ({second}); end;
        perfect_foresight_with_expectation_errors_setup(periods = 300);
        perfect_foresight_with_expectation_errors_solver;""").path


def test_it_is_the_perfect_foresight_path_of_a_model_that_is_linear_but_for_its_bound(solve):
    path = solve(BOUNDED + SURPRISES).path
    exact, free = (perfect_foresight(solve, rule, -1, -0.6) for rule in ("max(floor, wanted)", "wanted"))
    for name in path.series:
        assert path[name] == approx(exact[name][:41], abs=1e-9)
        assert path.linear[name] == approx(free[name][:41], abs=1e-9)
    at_floor = np.flatnonzero(exact["wanted"] < 0)
    assert len(at_floor) > 5 and path.binding == {"low": [[at_floor[0], at_floor[-1]]]}
    assert path["e"][:6].tolist() == [0, -1, 0, 0, 0, -0.6]


def test_three_constraints(solve):
    text = (
        ECONOMY
        + """[name = 'rule', relax = 'low, high'] r = wanted;
        [name = 'rule', bind = 'low', relax = 'high'] r = floor;
        [name = 'rule', bind = 'high', relax = 'top'] r = 1.5 + (wanted - 1.5)/2;
        [name = 'rule', bind = 'high, top'] r = 2;
        end;
        occbin_constraints; name 'low'; bind wanted < floor; name 'high'; bind wanted > steady_state(r) + 0.5;
          name 'top'; bind wanted > 2.5; relax wanted <= 2.5; error_bind abs(wanted - 2.5); end;
    """
    )
    path = solve(text + SURPRISES.replace("(-0.6)", "2.5")).path
    exact = perfect_foresight(solve, "max(floor, min(wanted, min(2, 1.5 + (wanted - 1.5)/2)))", -1, 2.5)
    assert list(path.binding) == ["low", "high", "top"] and path["y"] == approx(exact["y"][:41], abs=1e-9)


def one_variable(bind, conditions, size=-2, options=""):
    return f"""var y x; varexo e;
        model; x = 0.5*x(-1) + e; [name = 'y', relax = 'c'] y = x; [name = 'y', bind = 'c'] {bind}; end;
        occbin_constraints; name 'c'; {conditions} end;
        shocks(surprise); var e; periods 2; values ({size}); end; occbin_setup; occbin_solver{options};"""


def test_a_spell_beyond_the_first_horizon(solve):
    path = solve(one_variable("y = -1", "bind x < -1;", -20, "(simul_periods = 400)").replace("0.5*", "0.99*")).path
    assert path["y"] == approx(np.maximum(path["x"], -1)) and path.binding == {"c": [[2, 300]]}


@pytest.mark.parametrize(
    ("text", "kind", "words"),
    [
        (
            one_variable("y = -0.7", "bind y < -0.7;"),
            modc.SolveError,
            "from period 2, the regimes cycle for 'c' in periods 2 to 3",
        ),
        (one_variable("0*y = x", "bind x < -1;"), modc.SolveError, "no unique solution while 'c' binds"),
        (
            one_variable("y = -1", "bind x < -1;").replace("0.5*", "").replace("model;", "model(linear);"),
            modc.SolveError,
            "does not return",
        ),
        (one_variable("y = -1", "bind log(1 + x) < -9;"), modc.SolveError, "not a number in period 2"),
        (one_variable("y = -1", "bind x < 1;"), modc.ModelError, "true at the steady state"),
        (one_variable("y = -1", "bind x(-1) < -1;"), modc.ModelError, "of the current period"),
        (
            one_variable("y = -1", "bind x < -1;").replace("bind = 'c'", "bind = 'd'"),
            modc.ModelError,
            "no constraint 'd'",
        ),
        (
            one_variable("y = -1", "bind x < -1;").replace("'y', bind", "'z', bind"),
            modc.ModelError,
            "no version for when 'c' binds",
        ),
        (
            one_variable("y = -1", "bind x < -1;").replace("occbin_setup;", ""),
            modc.ModelError,
            "only after occbin_setup",
        ),
    ],
)
def test_a_failure_says_what_and_when(fails, text, kind, words):
    error = fails(text, kind)
    assert words in error.message and error.line


def test_a_cycle_that_the_file_accepts_is_told(solve):
    scenario = solve(one_variable("y = -0.7", "bind y < -0.7;", options="(simul_periodic_solution)"))
    assert "breaks a condition" in scenario.notices[0]


def test_a_start_away_from_the_steady_state(solve):
    text = one_variable("y = -1", "bind x < -1;", 0, "OPTIONS").replace("shocks", "histval; x(0) = -8; end; shocks")
    ignored = solve(text.replace("OPTIONS", ""))
    assert not ignored.path["y"].any() and "from_histval" in ignored.notices[0]
    as_in_dynare = text.replace("occbin_solverOPTIONS", "\noptions_.occbin.simul.endo_init = [0; -8];\noccbin_solver")
    for started in (text.replace("OPTIONS", "(from_histval)"), as_in_dynare):
        assert solve(started).path["y"][1:6] == approx([-1, -1, -1, -0.5, -0.25])


def test_fields_files_and_plots(tmp_path):
    reading = """oo_ = occbin.unpack_simulations(M_, oo_, options_); simul = oo_.occbin.simul;
        fprintf('%g ', size(simul.piecewise), simul.linear(2, 1), oo_.occbin.endo_piecewise.y(2), simul.shocks_sequence, ...
            simul.regime_history(2).regime, simul.regime_history(2).regimestart);
        occbin_graph(noconstant) y e; occbin_write_regimes(filename = '../spells');"""
    results = modc.loads(one_variable("y = -1", "bind x < -1;", -3) + "\n" + reading).solve()
    assert results["baseline"].reports[0].split() == "100 2 -3 -1 0 -3 1 0 1 3".split()
    results.save(tmp_path)
    assert list(load_workbook(tmp_path / ".._spells.xlsx").active.values)[1:] == [(2, "c", 2, 3)]
    loaded = modc.load_results(tmp_path / "model.json")
    assert loaded.to_json() == results.to_json()
    [figure] = (figure for figure in loaded.plot() if figure.get_label() == "model_occbin")
    assert [(len(axes.lines), len(axes.patches)) for axes in figure.axes] == [(2, 1), (1, 1)]
