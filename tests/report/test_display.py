"""What tables and legends show, and what they leave out."""

import re

import modc


def row(results, name):
    return re.findall(rf"^{name}  +(.*)$", str(results), re.MULTILINE)[-1].split()


def test_a_control_at_its_bound_is_printed_as_the_bound():
    text = """var x u; parameters least; least = 0; model(continuous); dot(x) = u; end;
    planner_objective -(x - 1)^2 - u; constraints; u >= least; u <= 1; end; histval; x(0) = 2; end;
    optimal_control(horizon = 5, discount_rate = 0);"""
    assert set(row(modc.loads(text).solve(), "u")) == {"0"}


def test_a_tiny_value_is_printed_as_itself_and_rounding_as_zero():
    results = modc.loads("var x; model; x = 0.5*x(-1) + 1e-20; end; steady;").solve()
    assert row(results, "x") == ["2e-20"]
    text = "var x y; model; exp(x) = exp(0.3*x(-1)); y = 3*exp(x); end; initval; x = 0.7; y = 1; end; steady;"
    assert row(modc.loads(text).solve(), "x") == ["0"]


def legend(ending):
    text = f"""var x; varexo a; model; x = 0.5*x(-1) + a; end; initval; a = 1; end; steady; {ending}
    perfect_foresight_setup(periods = 30); perfect_foresight_solver;"""
    figure = modc.loads(text).solve().plot(["x"])[0]
    return [label.get_text() for each in figure.legends for label in each.get_texts()]


def test_a_reference_line_is_labelled_only_where_it_can_be_seen():
    assert legend("endval; a = 2; end; steady;") == ["steady state", "initial steady state"]
    assert legend("steady; shocks; var a; periods 1; values 2; end;") == ["steady state"]
    assert legend("") == []
