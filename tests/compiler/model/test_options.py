"""Options that are misspelt, that modc lacks, and that come from outside the file; and --strict."""

import json

import pytest

import modc
from modc.compiler.syntax.statement_table import STATEMENTS
from modc.run.runner import run_model

MODEL = "var y; varexo e u; parameters rho; rho = 0.5;\nmodel; y = rho*y(-1) + e + u; end; shocks; var e = 1; var u = 1; end;\n"


@pytest.mark.parametrize(
    ("statement", "meant"),
    [
        ("stoch_simul(ifr = 20);", "irf"),
        ("forecast(peroids = 3);", "periods"),
        ("extended_path(periods = 2, solver_period = 3);", "solver_periods"),
        ("simul(periods = 2, lmcp);", "lmmcp"),
        ("var(deflater = 2) x;", "deflator"),
        ("external_function(name = f, narg = 1);", "nargs"),
    ],
)
def test_a_misspelt_option_is_an_error_that_suggests_the_name(fails, statement, meant):
    error = fails(MODEL + statement)
    assert f"did you mean '{meant}'?" in error.message and error.line == 3


@pytest.mark.parametrize("statement", ["stoch_simul(partial_information);", "extended_path(periods = 2, hybrid);"])
def test_an_option_that_modc_lacks_skips_its_command_unless_the_run_is_strict(statement):
    model = modc.loads(MODEL + "steady;" + statement)
    assert "is skipped: modc has no option" in model.solve()["baseline"].notices[0]
    with pytest.raises(modc.ModelError, match="strict") as caught:
        model.solve(strict=True)
    assert caught.value.line == 3 and caught.value.results["baseline"].steady_state == {"y": 0}


@pytest.mark.parametrize(
    ("line", "status"), [("figure; plot(1:3); save x;", 0), ("x = no_such_function(1);", 2), ("system('ls');", 2)]
)
def test_strict_minds_only_matlab_that_computes(cli, tmp_path, line, status):
    (tmp_path / "m.mod").write_text(f"{MODEL}steady;\n{line}\n")
    assert (cli("solve", tmp_path / "m.mod")[0], cli("solve", tmp_path / "m.mod", "--strict")[0]) == (0, status)


def test_an_option_from_outside_wins_in_every_command(cli, tmp_path):
    (tmp_path / "m.mod").write_text(MODEL + "stoch_simul(order = 1, irf = 9); stoch_simul(order = 1);")
    status, out, _ = cli("solve", tmp_path / "m.mod", "--json", "--option", "irf=2*1", "--option", "irf_shocks=(u)")
    results = json.loads(out)["scenarios"][0]["stochastic"]
    assert status == 0 and [result["irfs"] for result in results] == [{"u": {"y": [1, 0.5]}}] * 2


def test_options_from_python():
    model = modc.loads(MODEL + "stoch_simul(order = 1, relative_irf, irf = 1);")
    given = {"irf": 2, "irf_shocks": ["e"], "relative_irf": False, "conditional_variance_decomposition": range(1, 3)}
    irfs = model.solve(options=given)["baseline"].stochastic[0].irfs
    assert list(irfs) == ["e"] and list(irfs["e"]["y"]) == [1, 0.5]
    assert list(model.solve()["baseline"].stochastic[0].irfs["e"]["y"]) == [100]


def test_a_higher_order_from_outside_is_compiled_for():
    model = modc.loads(
        "var y; varexo e; model; y = exp(e); end; steady; shocks; var e = 1; end; stoch_simul(order = 1);"
    )
    assert model.solve(options={"order": 2})["baseline"].stochastic[0].moments["mean"]["y"] == pytest.approx(1.5)


def test_a_files_name_needs_no_quotes(tmp_path):
    (tmp_path / "m.mod").write_text(MODEL + "initval_file(datafile = 'absent.csv'); simul(periods = 1);")
    (tmp_path / "my-path.csv").write_text("y,e,u\n4,0,0\n0,1,0\n")
    scenario = modc.load(tmp_path / "m.mod").solve(options={"datafile": "my-path.csv"})["baseline"]
    assert list(scenario.path["y"]) == [4, 3]


@pytest.mark.parametrize(
    ("option", "said"),
    [
        ("ifr=3", "did you mean 'irf'"),
        ("irf=3+", "in the option irf=3+"),
        ("irf", "needs a number"),
        ("irf=1,ar=2", "one value"),
    ],
)
def test_a_wrong_option_from_outside(cli, tmp_path, option, said):
    (tmp_path / "m.mod").write_text(MODEL + "stoch_simul;")
    status, _, errors = cli("solve", tmp_path / "m.mod", "--option", option)
    assert status == 2 and said in errors


def test_an_option_that_no_command_of_the_file_has_gets_a_warning():
    with pytest.warns(modc.ModcWarning, match="mh_replic changes nothing"):
        modc.loads(MODEL + "steady;").solve(options={"mh_replic": 0})


@pytest.mark.parametrize(
    "commands", ["check({});", "stoch_simul({});", "stoch_simul; forecast({});", "extended_path(periods = 2, {});"]
)
def test_the_tables_defaults_are_those_of_the_run(commands):
    keyword = commands.split("(")[0].split()[-1]
    defaults = [f"{name} = {option.default}" for name, option in STATEMENTS[keyword].options.items() if option.default]
    text = MODEL.replace("y = rho*y(-1)", "y = rho*y(-1) + 0.1*y(-1)^2") + commands
    given, left_out = text.format(", ".join(defaults)), text.replace(", {}", "").format("")
    assert defaults and modc.loads(given).solve().to_json() == modc.loads(left_out).solve().to_json()


def test_a_stray_expression_is_matlab_and_gets_a_notice(solve, fails):
    scenario = solve("var y; parameters r;\nr = 0.25; -log(2);\nmodel; y = r; end; steady;")
    assert scenario.steady_state == {"y": 0.25} and "its value is not used" in scenario.notices[0]
    assert "decimal comma" in fails(MODEL + "x = 0,5;").message


def test_a_saved_module_still_skips_what_follows_a_skipped_estimator():
    """Modules of earlier releases say so with nothing but this sentence."""
    source = modc.loads(MODEL + "method_of_moments; stoch_simul;")._compiled.source
    saved = source.replace("session.block_solves(", "session.block(").replace(", skips_stochastic=True", "")
    namespace = {"__name__": "saved"}
    exec(saved, namespace)
    assert saved != source and "stoch_simul is skipped" in run_model(namespace["MODEL"]).scenarios[0].notices[0]
