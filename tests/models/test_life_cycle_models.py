"""Models of real size with age as a dimension."""

from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import modc

ROOT = Path(__file__).parents[2]
RETIREMENT_AGE = ROOT / "benchmarks" / "models" / "retirement_age.mod"

# Education and altruism link the generations, so they are aggregate conditions. Saving and work are the household's.
ACCOLLEY = """heterogeneity_dimension people(ages = 0:2);
var(heterogeneity = people) c a l;
var e0 l0 l1 h1 transfer y k h w r;
{parameters}
distribution(heterogeneity = people);  growth = n;  end;
model(heterogeneity = people);
  # trend = nu*exp(x);
  # skill = h1*((age == 0)*gamma/(1 + n) + (age > 0));
  [name = 'saving', when = 'age == 0']  (1 + r(+1))*c = (1 + rho)*trend*c(+1);
  [name = 'saving', when = 'age == 1']  c = (1 + rho)*trend*a;
  [name = 'saving', when = 'age == 2']  a = 0;
  [name = 'work']  sigma*c = w*skill*(1 - (age == 0)*e0 - l);
  [name = 'work', when = 'age == 2']  l = 0;
  c + trend*a = (1 + r)*a(-1) + w*skill*l + (age == 0)*(transfer - f*e0) - (age == 1)*(1 + n)*transfer;
end;
model;
  # cost = 1 + (1 + n)/gamma*f/(w*h1);
  # cost_next = 1 + (1 + n)/gamma*f(+1)/(w(+1)*h1(+1));
  l0 = SUM((age == 0)*l);
  l1 = (1 + n)*SUM((age == 1)*l);
  (1 + n)*SUM((age == 1)*c) = (1 + phi)*SUM((age == 0)*c);
  gamma*(l0(+1) + cost_next*e0(+1)) + l1(+1) = (1 + r(+1))/(exp(x)*psi)*w/w(+1)*cost - gamma/psi(+1)*cost_next;
  (1 + psi*e0)*gamma/(1 + n)*h1 = nu*h1(+1);
  y = k^alpha*h^(1 - alpha);  1 + r = alpha*y/k;  w = (1 - alpha)*y/h;
  k = SUM(a(-1));
  h = SUM(skill*l);
end;
initval;  f = f0;  psi = psi0;  e0 = 0.25;  h1 = 1;  transfer = 0.004;  k = 0.04;  h = 0.41;  end;
{commands}"""


def test_accolleys_economy_gives_the_same_paths_with_age_as_a_dimension():
    file = ROOT / "models" / "accolley.mod"
    text = file.read_text(encoding="utf-8")
    parameters = "varexo f psi;" + text[text.index("parameters n") : text.index("\nmodel;")]
    restated = modc.loads(ACCOLLEY.format(parameters=parameters, commands=text[text.index("\nsteady;") :])).solve()
    for name, original in modc.load(file).solve().items():
        path = restated[name].path
        assert restated[name].checks[0].stable
        for variable in path.series:
            assert_allclose(path[variable], original.path[variable], rtol=1e-8, atol=1e-11, err_msg=variable)
        assert_allclose(path.profiles["mean"]["c"].T, [original.path[f"c{age}"] for age in range(3)], rtol=1e-8)


@pytest.mark.slow
def test_the_pension_reforms_clear_the_goods_market_and_give_the_figures_of_their_page():
    results = modc.load(ROOT / "models" / "auerbach_kotlikoff.mod").solve()
    for scenario in results.values():
        path = scenario.path
        investment = path["K"][1:] - 0.94 * path["K"][:-1] / (1 + path["n"][1:])
        assert_allclose((path["C"][1:] + investment)[:-1], path["Y"][1:-1], rtol=1e-9)
    paths = [scenario.path for scenario in results.values()]
    assert [round(100 * path["tau"][-1], 1) for path in paths] == [22.8, 17.5, 16.7]
    assert [round(path.welfare["households"]["gain"][-1], 1) for path in paths] == [-9.3, -4.3, -2.8]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("changes", "unit"),
    [
        ({"K = 100;  L = 30;  r = 0.05;  w = 1;  tau = 0.1;": ""}, 1),
        ({"K = 100;  L = 30;  r = 0.05;": "K = 1;  L = 1;  r = 0.1;"}, 1),
        ({"new_retire = 54": "new_retire = 35"}, 1),
        ({"1/c = beta*survival*(1 + r(+1))/c(+1)": "c(+1) = beta*survival*(1 + r(+1))*c"}, 1),
        ({"hours^2 = (1 - tau)*w*skill/c": "hours^2 = (1 - tau)*w*skill*(age < retire)/c", ">= retire']": "< 0']"}, 1),
        ({"k = K(-1)": "k = 1e-4*K(-1)", "w = (1": "w = 1e4*(1", "K = 100;": "K = 1e6;", "w = 1;": "w = 1e4;"}, 1e4),
    ],
)
def test_poor_guesses_and_other_units_lead_to_the_same_economy_with_no_negative_hours(write, changes, unit):
    """The capital is that of the model written out age by age."""
    text = RETIREMENT_AGE.read_text(encoding="utf-8").replace("  c = 1;  hours = 1;", "")
    for old, new in changes.items():
        assert old in text
        text = text.replace(old, new)
    path = (
        modc.load(write(text, {"ages.csv": RETIREMENT_AGE.with_name("ages.csv").read_bytes()})).solve()["baseline"].path
    )
    assert path["K"][0] == pytest.approx(147.726377808 * unit, rel=1e-8)
    assert np.min(path.profiles["mean"]["hours"]) >= 0


@pytest.mark.slow
def test_a_shock_that_needs_a_homotopy_ends_on_a_path_that_clears_the_goods_market(write):
    text = RETIREMENT_AGE.read_text(encoding="utf-8").replace("varexo retire;", "varexo retire z;")
    text = text.replace("r = alpha*", "r = exp(z)*alpha*").replace("w = (1 - alpha)", "w = exp(z)*(1 - alpha)")
    text = text.replace("shocks;", "shocks; var z; periods 3:12; values 2.5;")
    files = {"ages.csv": RETIREMENT_AGE.with_name("ages.csv").read_bytes()}
    path = modc.load(write(text, files)).solve()["baseline"].path
    consumption = (path.profiles["mean"]["c"] * path.profiles["population"]["households"]).sum(axis=1)
    capital = path["K"][:-2] / 1.005
    output = np.exp(path["z"][1:-1]) * capital**0.33 * path["L"][1:-1] ** 0.67
    assert path.details["method"].startswith("homotopy")
    assert_allclose(consumption[1:-1] + path["K"][1:-1] - 0.93 * capital, output, rtol=1e-8)
