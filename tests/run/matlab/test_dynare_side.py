"""M_, oo_ and options_, commands in loops, steady-state files and external functions."""

import json
import subprocess
import sys

import numpy as np
import pytest
from pytest import approx

import modc

BACKWARD = "var y; varexo e; parameters rho; rho = 0.5;\nmodel; y = rho*y(-1) + e; end;\n"
GROWTH = """var c k; varexo a; parameters alpha beta; alpha = 0.3; beta = 0.9;
model; c + k = a*k(-1)^alpha; 1/c = beta*alpha*a(+1)*k^(alpha - 1)/c(+1); end;
initval; a = 1; end;
"""
NEW_FORM = """function [ys, params, check] = m_steadystate(ys, exo, M_, options_)
for n = 1:M_.param_nbr, eval([M_.param_names{n} ' = M_.params(n);']); end
beta = 0.25/alpha;
k = fzero(@(k) alpha*beta*exo(1)*k^(alpha - 1) - 1, [0.01 1]);
ys = [exo(1)*k^alpha - k; k]; params = [alpha; beta]; check = 0;
"""
OLD_FORM = """function [ys, check] = m_steadystate(ys, exo)
global M_
for n = 1:M_.param_nbr, eval([deblank(M_.param_names(n, :)) ' = M_.params(n);']); end
beta = 0.25/alpha; M_.params(2) = beta;
k = (alpha*beta*exo(1))^(1/(1 - alpha)); c = exo(1)*k^alpha - k; check = 0;
for n = 1:M_.orig_endo_nbr, ys(n) = eval(M_.endo_names(n, :)); end
"""


def printed(scenario):
    return " ".join(scenario.reports).split()


def test_the_layout_is_dynares_whatever_the_leads_and_lags(solve):
    scenario = solve("""var y z; varexo e u; varexo_det d; model; y = e(-2) + u + d; z = y(+3); end;
        initval; e = 1; end; steady; endval; e = 2; end; steady;
        shocks; var u; periods 2; values 5; end;
        simul(periods = 3);
        fprintf('%g ', size(oo_.endo_simul), size(oo_.exo_simul), M_.maximum_lag, M_.exo_nbr, M_.exo_det_nbr)
        fprintf('%g ', oo_.endo_simul(1, :), oo_.exo_simul(:, 2), ys0_, oo_.deterministic_simulation.status, size(z))""")
    assert printed(scenario) == "6 5 5 2 1 2 1 1 1 6 2 2 0 0 5 0 0 1 1 1 1 1 1 1 5 1".split()


@pytest.mark.parametrize(
    ("before", "between", "path"),
    [
        ("", "oo_.exo_simul(3, 1) = 1;", [0, 0, 1, 0.5]),
        ("", "oo_.endo_simul(1, 1) = 8;", [8, 4, 2, 1]),
        ("", "x = oo_; x.exo_simul(2) = 4; M_.params(1) = 0.25; oo_ = x;", [0, 4, 1, 0.25]),
        ("", "x = oo_; x.exo_simul(2) = 4;", [0, 0, 0, 0]),
        ("oo_.exo_steady_state = 1; oo_.steady_state(1) = 4;", "", [4, 3, 2.5, 2.25]),
        ("histval; y(0) = 1; end;\nM_.endo_histval(1) = 8;", "", [8, 4, 2, 1]),
        ("endval; e = 0; end;\nys0_(1) = 8;", "", [8, 4, 2, 1]),
        ("shocks; var e; periods 1; values 1; end;\nM_.det_shocks(1).periods = 2:3;", "", [0, 0, 1, 1.5]),
        ("shocks; var e; periods 1; values 1; end;\nM_.det_shocks = [];", "", [0, 0, 0, 0]),
    ],
)
def test_a_change_takes_effect(solve, before, between, path):
    text = f"{BACKWARD}options_.periods = 3;\n{before}\nperfect_foresight_setup;\n{between}\nperfect_foresight_solver;"
    assert list(solve(text).path["y"]) == approx(path)


@pytest.mark.parametrize(
    "change",
    ["oo_.endo_simul(9) = 1;", "oo_.exo_simul(2) = mystery(1);", "M_.maximum_lag = 2;", "options_.periods = 5;"],
)
def test_a_change_that_cannot_be_honoured_stops_the_solver(fails, change):
    assert fails(f"{BACKWARD}perfect_foresight_setup(periods = 3);\n{change}\nperfect_foresight_solver;").line == 4


def test_a_surprise_by_hand(solve):
    scenario = solve(f"""{BACKWARD}shocks; var e; periods 1; values 4; end; simul(periods = 4);
        verbatim;
        oo_.endo_simul = oo_.endo_simul(:, 3:end); oo_.exo_simul = oo_.exo_simul(3:end, :); options_.periods = 2;
        oo_.exo_simul(2:3) = 1;
        oo_ = perfect_foresight_solver(M_, options_, oo_);
        disp([evaluate_steady_state(oo_.steady_state, 3, M_, options_, true), oo_.steady_state])
        end;""")
    assert list(scenario.path["y"]) == [2, 2, 2] and printed(scenario) == ["6", "0"]


def test_a_root_finder_around_the_solver(solve_with):
    miss = """function gap = miss(size, M_, options_, oo_)
        oo_.exo_simul(2) = size;
        if ver_less_than(dynare_version, '6.0'), error('too old'); end
        y = perfect_foresight_solver_core(oo_.endo_simul, oo_.exo_simul, oo_.steady_state, oo_.exo_steady_state, M_, options_);
        gap = y(3) - 1;"""
    lines = """perfect_foresight_setup(periods = 3);
        oo_.exo_simul(2) = csolve('miss', 0, [], 1e-8, 50, M_, options_, oo_);
        perfect_foresight_solver;"""
    [path] = solve_with(BACKWARD + lines, {"miss.m": miss}).paths
    assert list(path["y"]) == approx([0, 2, 1, 0.5])


def test_commands_in_a_loop_append_their_results(solve):
    scenario = solve(f"""{BACKWARD}for size = [1 2 4]
          if size ~= 2
            shocks; var e; periods 1; values (size); end;
            simul(periods = 2);
          end
        end""")
    assert [path["y"][2] for path in scenario.paths] == [0.5, 2]


ROOTS = "var y; varexo e; model; y^2 = 1 + e + 0*y(-1); end; initval; y = 1; end;\n"
TRIAL = "shocks; var e; periods 1; values (size); end;\nsimul(periods = 2);\n"


def test_a_loop_that_tests_the_status_goes_on(solve):
    loop = f"size = -8;\nwhile true\n{TRIAL}if oo_.deterministic_simulation.status, break; end\nsize = size + 5.5;\nend"
    scenario = solve(ROOTS + loop)
    assert [path["y"][1] for path in scenario.paths] == [approx(2)] and "fails" in scenario.notices[0]


@pytest.mark.parametrize(
    "lines",
    [
        f"for size = [-8 3]\n{TRIAL}end",
        f"for size = [-8 3]\n{TRIAL}end\ndisp(oo_.deterministic_simulation.status)",
        f"size = -8;\n{TRIAL}if ~oo_.deterministic_simulation.status, disp('failed'); end",
        f"for size = -8\n{TRIAL}if ~oo_.deterministic_simulation.status, error('failed'); end\nend",
    ],
)
def test_a_failure_that_is_not_dealt_with_fails_the_run(fails, lines):
    assert not fails(ROOTS + lines, modc.SolveError).results["baseline"].paths


@pytest.mark.parametrize("script", [NEW_FORM, OLD_FORM], ids=["new", "old"])
def test_a_steady_state_file_sets_parameters(solve_with, script):
    model = GROWTH + "steady; endval; a = 2; end; steady; simul(periods = 60);"
    scenario = solve_with(model, {"m_steadystate.m": script}, alpha=0.4)
    assert scenario.parameters["beta"] == approx(0.625)
    assert [state["k"] for state in scenario.steady_states] == approx([0.25 ** (1 / 0.6), 0.5 ** (1 / 0.6)])
    assert scenario.path["k"][1] == approx(0.5 * scenario.path["k"][0] ** 0.4)
    assert solve_with(model, beta=0.5).steady_states[0]["k"] == approx(0.15 ** (1 / 0.7))


@pytest.mark.parametrize(
    ("old", "new", "kind", "message"),
    [
        ("check = 0", "check = 1", modc.SolveError, "reports that it found no steady state"),
        ("- k; k]", "; k]", modc.SolveError, "m_steadystate.m gives no steady state"),
        ("- k; k]", "; log(-k)]", modc.SolveError, "no real number for k"),
        ("fzero", "toolbox_solver", modc.ModelError, "toolbox_solver"),
    ],
)
def test_a_faulty_steady_state_file(solve_with, old, new, kind, message):
    with pytest.raises(kind, match=message):
        solve_with(GROWTH + "steady;", {"m_steadystate.m": NEW_FORM.replace(old, new)})


@pytest.mark.parametrize("body", ["ys = toolbox_solver(ys);", "toolbox_script"])
def test_a_search_stands_in_for_a_file_that_cannot_be_run_and_sets_no_parameter(solve_with, body):
    script = f"function [ys, check] = m_steadystate(ys, exo)\ncheck = 0;\n{body}"
    scenario = solve_with(BACKWARD + "initval; e = 1; end; steady;", {"m_steadystate.m": script})
    assert scenario.steady_state["y"] == approx(2) and "numerically" in scenario.notices[-1]


def test_steady_state_model_calls_functions(solve_with):
    block = "steady_state_model; [both, share] = rest(alpha, beta); k = both(2); c = both(1)*round(share + 0.5); end;"
    helper = "function [v, s] = rest(alpha, beta)\ns = alpha*beta; k = s^(1/(1 - alpha)); v = [k^alpha - k, k];"
    assert solve_with(f"{GROWTH}{block} steady;", {"rest.m": helper}).steady_state["k"] == approx(0.27 ** (1 / 0.7))


@pytest.mark.parametrize("slopes", ["", ", first_deriv_provided", ", first_deriv_provided = output_slopes"])
def test_an_external_function(solve_with, slopes):
    files = {
        "output.m": "function [y, d] = output(k, alpha)\ny = k^alpha; d = output_slopes(k, alpha);",
        "output_slopes.m": "function d = output_slopes(k, alpha)\nd = [alpha*k^(alpha - 1), k^alpha*log(k)];",
    }
    model = f"external_function(name = output, nargs = 2{slopes});\n" + GROWTH.replace(
        "k(-1)^alpha", "output(k(-1), alpha)"
    )
    commands = "initval; c = 0.4; k = 0.2; end; steady; check; histval; k(0) = 0.1; end; simul(periods = 30);"
    scenario = solve_with(model + commands, files)
    assert scenario.path["k"][1] == approx(0.27 * 0.1**0.3, 1e-9)
    assert np.sort(scenario.checks[0].moduli)[-2:] == approx([0.3, 1 / 0.27], 1e-9)


def test_a_missing_external_function_is_named(fails):
    assert "absent.m" in fails("var y; external_function(name = absent); model; y = absent(y); end; steady;").message


def test_check_stops_where_matlab_needs_a_result(cli, write):
    lines = "initval; e = 1; end; steady;\nif oo_.steady_state(1) < 1, error('too low'); end\nsimul(periods = 2);"
    assert cli("check", write(BACKWARD + lines))[0] == 0


def run_python(*words):
    done = subprocess.run([sys.executable, *map(str, words)], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.slow
def test_a_standalone_module_and_a_sweep_carry_the_files_and_the_parser(cli, write, tmp_path):
    file = write(
        GROWTH + "load scale.txt\ninitval; a = scale; end;\ndisp(1), steady;",
        {"m_steadystate.m": NEW_FORM, "scale.txt": "2"},
    )
    assert cli("compile", file, "--standalone", "--out", tmp_path / "out")[0] == 0
    assert cli("sweep", file, "--over", "alpha=0.4,0.5", "--jobs", 1, "--out", tmp_path / "out")[0] == 0
    assert "0.2499999" in (table := (tmp_path / "out/m_sweep.csv").read_text()) or ",0.25" in table
    for name in ("m.mod", "m_steadystate.m", "scale.txt"):
        (tmp_path / name).unlink()
    bare = "import runpy, sys; sys.modules.update(modc=None, lark=None); runpy.run_path(sys.argv.pop(1), run_name='__main__')"
    scenario = json.loads(run_python("-c", bare, tmp_path / "out/m.py", "--json"))["scenarios"][0]
    assert scenario["steady_states"][0]["k"] == approx(0.5 ** (1 / 0.7))


@pytest.mark.parametrize(
    ("lines", "unloaded"),
    [
        ("rho = 1/4;", "lark modc.matlab.syntax modc.matlab.interpreter"),
        ("for k = 1:2, h = k/8; end\nrho = h;", "lark modc.matlab.syntax scipy"),
        ("eval('h = 1/4;');\nrho = h;", "lark"),
    ],
)
def test_a_warm_run_loads_only_what_it_needs(write, lines, unloaded):
    file = write(f"{BACKWARD}{lines}\nsteady;")
    modc.load(file)
    loaded = run_python("-c", "import modc, sys; modc.load(sys.argv[1]).solve(); print(*sys.modules)", file).split()
    assert not set(unloaded.split()) & set(loaded)


def test_cd_changes_where_files_are_looked_up(write):
    text = f"""{BACKWARD}home = cd; cd ..
        load value.txt; rho = value;
        cd rules
        second = load('value.txt'); own = load(fullfile(home, 'value.txt')); third = rule();
        cd(home); back = load('value.txt'); above = load([fileparts(pwd) '/value.txt']);
        fprintf('%g ', value, second, own, third, back, above)
        steady;"""
    files = {"value.txt": "0.1", "rules/value.txt": "0.2", "rules/rule.m": "function r = rule\nr = 4;"}
    folder = write("", files | {"model/m.mod": text, "model/value.txt": "0.3"}).parent
    assert printed(modc.load(folder / "model/m.mod").solve()["baseline"]) == "0.1 0.2 0.3 4 0.3 0.1".split()


def test_a_file_beside_the_model_is_not_found_from_another_folder(solve_with):
    with pytest.raises(modc.ModelError, match=r"cannot find the file 'value\.txt'"):
        solve_with(BACKWARD + "cd elsewhere\nrho = load('value.txt'); steady;", {"value.txt": "0.1"})


def test_names_may_be_joined_as_rows_of_characters_as_until_dynare_4_5(solve):
    scenario = solve(f"""{BACKWARD}shocks; var e = 4; end;
        name = M_.param_names(1, :);
        eval(['M_.params(1) = ' name '/2;']);
        set_param_value(deblank(name), get_param_by_name(name) + 0.5);
        stoch_simul(irf = 2);
        fprintf('%s %g %g', name, oo_.irfs.([deblank(M_.endo_names(1, :)) '_' M_.exo_names(1, :)]))""")
    assert printed(scenario) == ["rho", "2", "1.5"]


def test_a_command_for_households_needs_some(fails):
    assert "needs households" in fails("heterogeneity_solve;\n" + BACKWARD).message


def test_the_steady_state_file_is_found_from_any_folder(solve_with):
    assert solve_with(GROWTH + "cd ..\nsteady;", {"m_steadystate.m": NEW_FORM}).parameters["beta"] == approx(0.25 / 0.3)
