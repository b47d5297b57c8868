"""A model without a unique solution is told what would repair it. Each repair is checked here by making it."""

import re

import pytest

import modc

GROWTH = """var c k y a; varexo e; parameters alpha beta delta rho;
alpha = 0.33; beta = 0.99; delta = 0.025; rho = 0.9;
{declaration}
model;
  1/c = beta/c(+1)*(alpha*y(+1)/k(+1) + 1 - delta);
  y = exp(a)*k^alpha;
  k(+1) = (1 - delta)*k + y - c;
  {technology};
end;
{start}
shocks; var e; stderr 0.01; end;
{command};
"""
PARTS = {
    "declaration": "",
    "technology": "a = rho*a(-1) + e",
    "start": "initval; k = 30; c = 2; y = 3; end;",
    "command": "stoch_simul(order = 1, irf = 0)",
}
TAYLOR = """var x p i; varexo e; parameters beta kappa phi_p phi_x;
beta = 0.99; kappa = 0.1; phi_p = 0.8; phi_x = 0.5;
model(linear); x = x(+1) - (i - p(+1)); p = beta*p(+1) + kappa*x; i = phi_p*p + phi_x*x + e; end;
shocks; var e; stderr 1; end;
"""


def growth(**parts):
    return GROWTH.format(**PARTS | parts)


def failure(text):
    with pytest.raises(modc.SolveError) as caught:
        modc.loads(text).solve()
    return caught.value


def test_the_stock_is_named_first_and_every_line_that_is_offered_works():
    error = failure(growth())
    offered = re.findall(r"'(predetermined_variables .*?;)'", error.message)
    assert offered[0] == "predetermined_variables k;" and "Each of these changes was tried" in error.message
    assert all(modc.loads(growth(declaration=line)).solve()["baseline"].stochastic for line in offered)
    assert not error.results["baseline"].stochastic


def test_two_variables_are_moved_together():
    message = failure(growth(technology="a(+1) = rho*a + e")).message
    assert (
        "k and a look like stocks, known a period ahead: before the model, add 'predetermined_variables k a;'"
        in message
    )


def test_a_stock_that_is_moved_twice():
    text = growth(declaration="predetermined_variables k;").replace("*k^", "*k(-1)^").replace("*k +", "*k(-1) +")
    assert "- date k one period later" in failure(text.replace("k(+1)", "k")).message


def test_the_verdict_turns_where_the_taylor_principle_holds():
    """Bullard and Mitra's condition is kappa (phi_p - 1) + (1 - beta) phi_x > 0."""
    message = failure(TAYLOR + "stoch_simul(order = 1);").message
    turning = {name: float(value) for name, value in re.findall(r"(\w+) from \S+ to (?:above|below) (\S+),", message)}
    assert turning == pytest.approx({"phi_p": 0.95, "phi_x": 2.0, "beta": 0.96, "kappa": 0.025}, rel=1e-3)


def test_an_explosive_process_has_one_repair():
    message = failure("var y; varexo e; parameters r; r = 1.2; model; y = r*y(-1) + e; end; stoch_simul;").message
    assert "lower r from 1.2 to below 1, where the verdict turns" in message


def test_check_gives_the_repairs_but_only_once():
    with pytest.warns(modc.ModcWarning, match="raise phi_p from 0.8"):
        modc.loads(TAYLOR + "check;").solve()
    error = failure(TAYLOR + "check; stoch_simul;")
    assert "raise phi_p" in error.message and "raise phi_p" not in error.results["baseline"].notices[0]


def test_a_wrong_formula_is_named_before_those_that_it_spoils():
    start = (
        "steady_state_model; a = 0; k = ((1/beta - 1 + delta)/alpha)^(1/(alpha - 1)); y = k^0.5; c = y - delta*k; end;"
    )
    message = failure(growth(start=start, command="steady")).message
    capital = ((1 / 0.99 - 1 + 0.025) / 0.33) ** (1 / (0.33 - 1))
    assert f"differ from it in y ({capital**0.5:.6g}, against {capital**0.33:.6g}) and c (" in message
