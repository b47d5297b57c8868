"""Draw the figures of docs/planner.md, docs/models/optimal_growth.md and the README: python docs/scripts/planner.py"""

import re
import warnings
from pathlib import Path

from matplotlib.figure import Figure

import modc

ROOT = Path(__file__).resolve().parents[2]
FIGURES = ROOT / "docs" / "figures"
RUNS = {"Table 1": {}, "K0 = 150": {"K0": 150}, "with growth": {"gA": 0.015, "lg": 0.0268}}


def draw_example(page: str, figure: str) -> None:
    text = re.search(r"```dynare\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)[1]
    modc.loads(text, name=figure).solve().plot()[0].savefig(FIGURES / f"{figure}.png", dpi=110)


def draw_growth() -> None:
    model = modc.load(ROOT / "models" / "optimal_growth.mod")
    figure = Figure(figsize=(8, 3), layout="constrained")
    saving, consumption = figure.subplots(1, 2)
    for label, parameters in RUNS.items():
        path = model.solve(parameters)["baseline"].path
        saving.plot(path.time[1:101], path["s"][1:101], label=label)
        consumption.plot(path.time[1:101], path["C"][1:101] / path["L"][:100])
    saving.set(title="Saving rate", xlabel="Period")
    consumption.set(title="Consumption per head", xlabel="Period")
    saving.legend(frameon=False)
    figure.savefig(FIGURES / "optimal_growth.png", dpi=110)


LAKE = """var x (long_name = 'phosphorus') a (long_name = 'loading');
model(continuous);  dot(x) = a - 0.65*x + x^2/(1 + x^2);  end;
planner_objective log(a) - 0.5*x^2;
initval;  x = 1.5;  a = 0.2;  end;
histval;  x(0) = 0.7;  end;
saddle_path(horizon = 100, discount_rate = 0.03);"""


if __name__ == "__main__":
    warnings.simplefilter("ignore", modc.ModcWarning)
    draw_example("docs/planner.md", "planner")
    draw_growth()
    modc.loads(LAKE).solve().plot()[-1].savefig(FIGURES / "lake.png", dpi=110)
