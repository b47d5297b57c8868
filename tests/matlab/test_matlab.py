"""MATLAB around a model: what it computes reaches the solves, and what cannot be run stops only those that need it."""

import io
import json
import re
from datetime import date
from pathlib import Path

import numpy as np
import pytest
import scipy.io
from openpyxl import Workbook
from pytest import approx

import modc
from modc.matlab.library import outside
from modc.matlab.library.catalogue import shelves

HEAD = "var y; parameters a;\na = 1;\nmodel; y = a; end;\n"


@pytest.mark.parametrize(
    ("lines", "value"),
    [
        ("v = [1 -2, 3 - 1]; h = sum(v.^2) + numel(v); % note", 12),
        ("m = [1 2 // a comment\n 3 4]; h = m(2, 1) + sum(m(:, 2));", 9),
        ("h = 1 + ...\n 2;", 3),
        ("old.x = 1; new.x = 2; old = new; h = old.x;", 2),
        ("h = abs((-8)^(1/3)) + mod(0.3, 0.1);", 2),
        ("set_param_value('a', 4); h = a + get_param_by_name('a');", 8),
        ("M_.params(1) = 3; h = M_.params(strcmp(M_.param_names, 'a')) + a;", 4),
        ("verbatim;\nh = 7;\n%{\nh = 5;\n%}\nend;", 7),
        ("h = 7;\n%{\nh = 5;\n%}", 5),
        ("steady;\nh = 5*oo_.steady_state(1);", 5),
        ("h = 2; disp('h = 3; % not code'); figure; plot(h, 'r--')", 2),
        ("if a > 0 h = 2; else h = 3; end", 2),
        ("for k = 1:3\n  a = a*2;\nend\nh = a;", 8),
        ("h = 0; for k = 1:2, steady; h = h + oo_.steady_state; end", 2),
        ("try\n  h = undefined_name;\ncatch\n  h = 6;\nend", 6),
        ("if ~exist('h', 'var'), h = 3; end", 3),
        ("g = 4; save kept g; clear g; load kept; h = g;", 4),
        ("saved = M_; M_.params(1) = 9; M_ = saved; h = M_.params(1);", 1),
        ("h = twice(3);\nfunction r = twice(x)\n  r = 2*x;\nend", 6),
        ("junk = mystery(3); s.bad = junk; s.good = 2; h = s.good;", 2),
        ("h = 2; if mystery(1), g = 3; disp(g); end", 2),
        ("h = 2;\n!echo done", 2),
        ("global a\na = 5;\nh = shared();\nfunction r = shared()\n  global a\n  r = a;\nend", 5),
        ('h = 0; for n = ["y", "yy"], h = h + 2*(M_.endo_names == n) + (n ~= "y"); end', 3),
        ('n = ["a" "b"]; n(3) = "c"; n = [n, "d"]; s.c12 = 4; h = s.(n(3) + 12) + numel(["ab" num2str(1)]);', 7),
        ("h = [1 ... /* a long\ncomment */\n 2]*[1; 1];", 3),
        ("s = struct(x = 1, y = 2); plot(s.x, LineWidth = 2); h = s.x + s.y;", 3),
        ("h = 2; v = 1:3; g = v(7);", 2),
        ("constraints = 3;\nconstraints;\nfor k = 1:2\nh = k;\nend;", 2),
        ("welfare(2) = 3; scenario = 1; constraints{1} = 2;\nwelfare\nwelfare(2)\nscenario\nh = welfare(2);", 3),
    ],
)
def test_lines_reach_a_parameter(solve, lines, value):
    assert solve(f"{HEAD}{lines}\na = h;\nsteady;").steady_state["y"] == approx(value)


@pytest.mark.parametrize(
    ("value", "number"),
    [("w*x", 7), ("x'*x", 80), ("sum(1./x)", 0.375), ("x(end)", 8), ("[1 2]*x + a", 21), ("c{2}", 3), ("s.f(2)", 4)],
)
def test_a_right_side_is_matlab(solve, value, number):
    path = solve(f"""var y; varexo e u; parameters a; a = 1; model; y = a + e + u; end;
        w = [0.25 0.75]; x = [4; 8]; c = {{1, 3}}; s.f = @(n) n^2;
        initval; e = {value}; end;
        shocks; var u; periods 1 2; values ({value}) 0; end;
        a = {value};
        simul(periods = 2);""").path
    assert path["e"][1] == path["u"][1] == number
    assert path["y"][1] == approx(3 * number)


def test_a_matrix_product_in_a_shock(solve):
    shocks = "A = [1 2; 3 4];\nshocks; var e; periods 1:2; values (sum(A*A)); end; simul(periods = 2);"
    assert list(solve(f"var y; varexo e; model; y = e; end;\n{shocks}").path["y"][1:]) == [22, 32]


@pytest.mark.parametrize(
    ("lines", "named"),
    [
        ("a = calibrate(0.9);", "calibrate"),
        ("h = calibrate(0.9);\na = (h > 0);", "calibrate"),
        ("load calibration.mat", "calibration.mat"),
        ("my_script", "my_script"),
        ("eval(mystery());", "mystery"),
        ("if mystery(1)\n  a = 2;\nend", "mystery"),
        ("while mystery(1)\n  steady;\nend", "mystery"),
        ("for k = 1:2, if mystery(k), break; end, h = k; end\na = h;", "mystery"),
        ("try, h = mystery(1); catch, h = 2; end\na = h;", "mystery"),
        ("M_.params(1) = mystery(1);", "mystery"),
        ("M_.endo_names{1} = 'x';", "M_.endo_names"),
        ("v = 1:3; h = v(4);\na = h;", "out of bounds"),
        ("a = sqrt([-1]);", "complex"),
        ("[~, out] = system('echo 2');\na = str2double(out);", "system"),
        ("writematrix(2, 'x.csv', 'Encoding', 'latin1'); h = csvread('x.csv');\na = h;", "writematrix"),
        ("if a > 0, error('a is %d', a); end", "a is 1"),
        ("h = zeros(1e5);\na = h(1);", "10,000,000"),
        ("method_of_moments(datafile = data);", "method_of_moments"),
    ],
)
def test_what_cannot_be_run_stops_the_solve_that_needs_it(fails, solve, lines, named):
    error = fails(f"{HEAD}steady;\n{lines}\nsteady;")
    assert error.line == 5 and named in error.message
    assert len(error.results["baseline"].steady_states) == 1
    if "steady" not in lines:
        assert solve(f"{HEAD}steady;\n{lines}").steady_state["y"] == 1


def test_set_wins_over_every_way_to_set_a_parameter(solve):
    lines = "a = calibrate(0.9);\nset_param_value('a', 5); M_.params(1) = 6; a = 7; h = a;\nsteady;\ndisp(h)"
    scenario = solve(HEAD + lines, a=3)
    assert scenario.steady_state["y"] == 3 and scenario.reports == ["3"]


def test_return_ends_the_file(solve):
    assert len(solve(HEAD + "steady;\nif a > 0\n  return\nend\nsteady;").steady_states) == 1


def test_an_error_that_stands_alone_fails_the_run(fails):
    assert "not finished" in fails(HEAD + "steady;\nerror('not finished')").message


@pytest.mark.parametrize("slip", ["perfect_foresight_slover;", "perfect_foresight_slover(maxit = 3);"])
def test_a_slip_after_a_solve_keeps_what_was_solved(fails, slip):
    error = fails(f"{HEAD}steady;\n{slip}")
    assert "did you mean 'perfect_foresight_solver'" in error.message and error.results["baseline"].steady_states


def test_an_assignment_inside_a_matlab_line_leaves_the_parameter(solve):
    scenario = solve(HEAD + "h = 2; a = 3;\nsteady;")
    assert scenario.steady_state["y"] == 1 and "unchanged" in scenario.notices[0]


def test_text_is_shown_and_figures_are_named(cli, write):
    file = write(
        HEAD + "steady;\nfprintf('y is %.1f', oo_.steady_state); fprintf('.\\n'); x = [1 2]\nfigure; plot(x); save out"
    )
    status, out, err = cli("solve", file)
    assert status == 0 and "y is 1.0.\nx =\n   1   2" in out
    assert err.splitlines() == [
        "notice: the file makes 1 figure: add --plot or --report to draw them",
        "notice: the file's own output is written only with --out: out.mat",
    ]
    assert [path.name for path in file.parent.iterdir()] == ["m.mod"]


def test_functions_and_scripts_in_files(solve_with):
    files = {
        "calibration.m": "global scale\nscale = 10;\nbase = 1;",
        "tools/deep/parts.m": """function [total, varargout] = parts(first, varargin)
            global scale
            total = scale*first + nargin + nargout;
            varargout = cellfun(@halved, varargin, 'UniformOutput', false);
            function h = halved(x)
            h = x/2;""",
        "tools/counter.m": """function n = counter()
            persistent calls
            if isempty(calls), calls = 0; end
            step();
            n = calls;
              function step()
                calls = calls + 1;
              end
            end""",
        "+maths/fact.m": "function f = fact(n)\nif n < 2, f = 1; return; end\nf = n*maths.fact(n - 1);\nend",
        "case2.m": "last = 1000;",
    }
    lines = """calibration;
        addpath(genpath(fullfile(pwd, 'tools')));
        [t, half] = parts(base, 8); counter(); eval(['case' num2str(2)]);
        a = t + half + counter() + maths.fact(3) + last;
        steady;"""
    assert solve_with(HEAD + lines, files).steady_state["y"] == 14 + 4 + 2 + 6 + 1000


def test_a_fault_in_a_function_is_shown_at_its_line(solve_with):
    with pytest.raises(modc.ModelError) as caught:
        solve_with(HEAD + "a = helper(2);\nsteady;", {"helper.m": "function r = helper(x)\nr = [x x]*[x x];"})
    assert caught.value.file.endswith("helper.m") and caught.value.source_line == "r = [x x]*[x x];"


def mat_file(**variables):
    stream = io.BytesIO()
    scipy.io.savemat(stream, variables, do_compression=True)
    return stream.getvalue()


def test_data_files(solve_with):
    found = {"names": np.array(["ab", "c"], object), "mask": np.array([True, False]), "z": 3 + 4j, "inner": {"n": 2}}
    files = {
        "run1.mat": mat_file(found=found, v=[5, 6]),
        "table.txt": "% rates\n1 2\n3 4\n",
        "data/rates.csv": "year,rate\n2000,0.5\n",
    }
    lines = """load table.txt
        s = load(sprintf('run%d', 1)); f = s.found;
        a = table(2, 1) + s.v(f.mask) + abs(f.z) + f.inner.n + numel(f.names{1}) + csvread('data/rates.csv', 1, 1);
        steady;"""
    assert solve_with(HEAD + lines, files).steady_state["y"] == 3 + 5 + 5 + 2 + 2 + 0.5


@pytest.mark.parametrize("content", [b"", b"MATLAB 5.0 broken" * 20, mat_file(h=np.ones(50))[:150], b"MATLAB 7.3"])
def test_a_damaged_mat_file_is_named(solve_with, content):
    with pytest.raises(modc.ModelError, match="d.mat"):
        solve_with(HEAD + "load d\nsteady;", {"d.mat": content})


@pytest.mark.parametrize("line", ["1,5;2,5", "1,5\t2,5", "1,5 2,5"])
def test_decimal_commas_are_not_taken_for_separators(solve_with, line):
    with pytest.raises(modc.ModelError, match="decimal commas"):
        solve_with(HEAD + "load d.txt\nsteady;", {"d.txt": line})


def test_the_cache_notices_a_changed_file(solve_with):
    model = HEAD + "load d\na = h + sin(0);\nsteady;"
    assert solve_with(model, {"d.mat": mat_file(h=1)}).steady_state["y"] == 1
    assert solve_with(model, {"d.mat": mat_file(h=2)}).steady_state["y"] == 2
    model = model.replace("sin", "std")
    assert solve_with(model).steady_state["y"] == 2
    assert solve_with(model, {"std.m": "function r = std(x)\nr = 5;"}).steady_state["y"] == 7
    assert solve_with(model, {"std.m": "function r = std(x)\nr = 6;"}).steady_state["y"] == 8


@pytest.mark.parametrize(
    ("lines", "limit"),
    [
        ("while true, h = 1; end", "seconds"),
        ("for k = 1:Inf, end", "seconds"),
        ("while true\nsteady;\nend", "seconds"),
        ("try, while true, end, catch, end", "seconds"),
        ("f = @(g) g(g); h = f(f);", "recursion"),
        ("code = 'eval(code)'; eval(code);", "recursion"),
        ("c = {}; while true, c = {c}; end", "nested"),
        ("c = {}; while true, c{end + 1} = zeros(1000); end", "memory"),
    ],
)
def test_a_runaway_is_refused_with_its_line(fails, monkeypatch, lines, limit):
    monkeypatch.setenv("MODC_MATLAB_SECONDS", "0.2" if limit == "seconds" else "30")
    error = fails(f"{HEAD}{lines}\nsteady;")
    assert error.line == 4 and limit in error.message


def test_nothing_outside_the_run_is_touched(cli, write, monkeypatch):
    lines = """steady;
        system('touch made'); eval('unix(''touch made'')'); feval('delete', 'keep.txt'); mkdir made
        f = fopen('keep.txt', 'w'); fprintf(f, 'lost'); fclose(f); save keep.txt a -ascii
        x = py.os.getcwd(); x = a.__class__; x = feval('__import__', 'os');
        !touch made"""
    file = write(HEAD + lines, {"keep.txt": "kept"})
    monkeypatch.chdir(file.parent)
    status, out, _ = cli("solve", file, "--json")
    assert status == 0 and {"system", "unix", "delete"} <= {entry["what"] for entry in json.loads(out)["skipped"]}
    assert sorted(path.name for path in file.parent.iterdir()) == ["keep.txt", "m.mod"]
    assert (file.parent / "keep.txt").read_text() == "kept"


def test_the_hodrick_prescott_trend_solves_its_conditions(solve):
    lines = (
        "x = sin(1:9)'; D = diff(eye(9), 2); trend = hpfilter(x, 50);\na = norm(trend + 50*D'*D*trend - x);\nsteady;"
    )
    assert solve(HEAD + lines).steady_state["y"] < 1e-10


def test_root_finders_and_minimisers(solve):
    lines = """[x, info] = csolve(@(x, k) [x(1)^2 - k; x(2) - log(x(1))], [1; 1], [], 1e-10, 100, 9);
        [~, ~, flag] = fsolve(@(x) x^2 + 1, 1);
        fit = lsqnonlin(@(x) x - [1 3], 0, 0, 1.5);
        a = x(2) + info + (flag < 0) + fzero(@(x) log(x) - 5, 0.1) + fit;
        steady;"""
    assert solve(HEAD + lines).steady_state["y"] == approx(np.log(3) + 1 + np.exp(5) + 1.5, 1e-9)


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("z = fmincon(@(x) 1e-6*(x - 3)^2, 0.2, [], [], [], [], 0, 1);", 1),
        ("x = fmincon(@(x) x'*x, [3; 1], [-1 -2], -5); z = x(2);", 2),
        ("x = fmincon(@(x) -sum(log(x)), [1 1], [], [], [1 4], 8, [0.1 0.1]); z = x(1);", 4),
        ("x = fmincon(@sum, [0 0], [], [], [], [], [], [], @(x) deal(x*x' - 8, [])); z = x(1);", -2),
        ("[z, failed] = dynare_solve(@(x, k) x^3 - k, 1, options_, 8); z = z + failed;", 2),
        ("z = dynare_solve(@(x, k) x^3 - k, 1, 50, 1e-8, 1e-8, options_, 27);", 3),
        ("[~, z] = dynare_solve(@(x) x^2 + 1, 1, options_);", 1),
        ("z = lyapunov_symm(0.5, 3, 1e-10, 1 + 1e-6, 1e-15);", 4),
        ("x = lagmatrix([1 2 3], [1 -1]); z = 100*sum(isnan(x(:))) + 10*x(2, 1) + x(2, 2);", 213),
        ("z = numel(str2mat('a', 'bcd')) + isstr('a') + isstr(1);", 7),
    ],
)
def test_functions_of_toolboxes_and_of_dynare(solve, lines, expected):
    assert solve(f"{HEAD}{lines}\na = z; steady;").steady_state["y"] == approx(expected, 1e-6)


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("'book'", "1 2 NaN 4.5"),
        ("'book.xlsx', 'C1:C9'", "4.5"),
        ("'book.xlsx', 1, 'C4'", "4.5"),
        ("'book.xlsx', 'more', 'B:B'", "1e-07"),
    ],
)
def test_xlsread_gives_the_numbers_of_a_sheet(solve_with, arguments, expected):
    book, saved = Workbook(), io.BytesIO()
    for row in ([], ["name", "low", "high"], ["alpha", 1, "none"], ["beta", 2, 4.5]):
        book.active.append(row)
    book.create_sheet("more").append([date(2020, 1, 1), 1e-7])
    book.save(saved)
    files = {"book.xlsx": saved.getvalue()}
    assert solve_with(f"{HEAD}fprintf('%g ', xlsread({arguments}))", files).reports[0].strip() == expected
    with pytest.raises(modc.ModelError, match="takes no date"):
        solve_with(HEAD + "a = sum(xlsread('book.xlsx', 2)); steady;", files)


def test_the_manual_lists_the_whole_library():
    pages = [Path(__file__).parents[2] / "docs" / name for name in ("matlab.md", "own-output.md")]
    listed = set(re.findall(r"\w+", "".join(page.read_text(encoding="utf-8") for page in pages)))
    listed |= {family + kind for family in listed for kind in ("pdf", "cdf", "inv")}
    skipped = {*outside.FUNCTIONS, "save"}
    assert not {name for shelf in shelves() for name in shelf} - listed - skipped
