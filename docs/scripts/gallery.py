"""Draw the figures of the gallery, the tutorial and the Accolley page."""

import re
from pathlib import Path

import modc

DOCS = Path(__file__).resolve().parents[1]
ESTIMATED = ("posterior", "decomposition", "smoothed_forecast", "conditional_forecast", "occbin")


def draw(name: str, results: modc.Results, variables: str, percent: bool = False) -> None:
    results.plot(variables.split(), percent=percent)[0].savefig(DOCS / "figures" / f"{name}.png", dpi=110)


def solved(name: str, *scenarios: str) -> modc.Results:
    return modc.load(DOCS.parent / "models" / f"{name}.mod").solve(scenarios=scenarios)


first_file = re.findall(r"```dynare\n(.*?)```", (DOCS / "tutorial.md").read_text(encoding="utf-8"), re.DOTALL)[0]
draw("tutorial", modc.loads(first_file).solve(), "y c k", percent=True)
draw("accolley", solved("accolley", "tuition"), "y c0 e0 h1 transfer k", percent=True)
draw("gallery_accolley", solved("accolley_growth"), "nu e0 y", percent=True)
draw("gallery_optimal_growth", solved("optimal_growth"), "K C s")
draw("gallery_dice", solved("dice"), "miu e tatm")
draw("gallery_conway", solved("conway"), "C K psi")
draw("gallery_bethmann", solved("bethmann"), "x q u")
draw("gallery_bye_faehn", solved("bye_faehn", "benchmark", "main").relative_to("benchmark"), "GDP X_EOM wH")
reform = solved("auerbach_kotlikoff")
for name, figure in zip(
    ("gallery_auerbach_kotlikoff", "pension_profiles", "pension_welfare"),
    reform.plot("tau r dependency c a hours population".split()),
    strict=True,
):
    figure.savefig(DOCS / "figures" / f"{name}.png", dpi=110)
draw("gallery_business_cycle", solved("business_cycle"), "log_y log_i log_n")
draw("gallery_hank", solved("hank"), "Y pi r")
for name in ("aiyagari", "pension_risk"):
    [winners] = [figure for figure in solved(name).plot() if figure.get_label() == f"{name}_households_winners"]
    winners.savefig(DOCS / "figures" / f"gallery_{name}.png", dpi=110)
for figure in solved("new_keynesian").plot():
    if figure.get_label().removeprefix("new_keynesian_") in ESTIMATED:
        figure.savefig(DOCS / "figures" / f"{figure.get_label()}.png", dpi=110)
