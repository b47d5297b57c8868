"""Draw Bethmann's Figures 1 to 5, and print the comparison of planner, game and market."""

from functools import cache
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import modc
from modc.report.phase_diagram import draw_phase_diagram

ROOT = Path(__file__).resolve().parents[2]
FIGURES = ROOT / "docs" / "figures"
GAMMAS = (0, 0.1, 0.2, 0.25, 0.3, 0.4, 0.5)
PLAYERS = (1, 2, 5, 1000)

model = modc.load(ROOT / "models" / "bethmann.mod")


@cache
def economy(gamma, players, start=0.5):
    return model.solve({"gamma": gamma, "N": players, "start": start}, scenarios=["scarce"])["scarce"]


def work_at(gamma, players, x):
    return economy(gamma, players, x / economy(gamma, players).steady_state["x"]).path["u"][0]


def phase_diagrams():
    figure = Figure(figsize=(10, 7.5), layout="constrained")
    for row, gamma in zip(figure.subplots(2, 2, sharex=True, sharey=True), (0.25, 0.5), strict=True):
        for axes, players in zip(row, (2, 1000), strict=True):
            scenario = economy(gamma, players, 0.02)
            draw_phase_diagram(scenario.path, scenario.steady_state, "q", axes)
            axes.set(title=rf"$\gamma$ = {gamma}, N = {players}", xlim=(0, 4), ylim=(0, 1.1))
    figure.savefig(FIGURES / "bethmann_phase.png", dpi=90)


def allocation():
    figure = Figure(figsize=(10, 3.8), layout="constrained")
    for axes, players in zip(figure.subplots(1, 2, sharex=True, sharey=True), (2, 1000), strict=True):
        for gamma in (0, 0.25, 0.5):
            scenario = economy(gamma, players, 0.02)
            policy = scenario.path.details["policy"]["series"]
            axes.plot(policy["x"], policy["u"], label=rf"$\gamma$ = {gamma}")
            axes.plot(scenario.steady_state["x"], scenario.steady_state["u"], "ko")
        axes.set(title=f"N = {players}", xlabel="x", ylabel="u")
    axes.legend(frameon=False)
    figure.savefig(FIGURES / "bethmann_allocation.png", dpi=90)


def external_effect():
    plain = economy(0, 1).steady_state["x"]
    panels = {
        "Steady-state q/x": lambda *case: economy(*case).steady_state["q"] / economy(*case).steady_state["x"],
        r"u at half the steady x of $\gamma$ = 0": lambda *case: work_at(*case, plain / 2),
        "u at half the economy's steady x": lambda *case: economy(*case).path["u"][0],
        "Steady-state u": lambda *case: economy(*case).steady_state["u"],
        r"u at twice the steady x of $\gamma$ = 0": lambda *case: work_at(*case, 2 * plain),
        "u at twice the economy's steady x": lambda *case: economy(*case, 2).path["u"][0],
    }
    figure = Figure(figsize=(11, 6), layout="constrained")
    for axes, (title, measure) in zip(figure.subplots(2, 3, sharex=True).flat, panels.items(), strict=True):
        for players in PLAYERS:
            axes.plot(GAMMAS, [measure(gamma, players) for gamma in GAMMAS], label=f"N = {players}")
        axes.set_title(title, fontsize=10)
    figure.supxlabel(r"$\gamma$")
    figure.axes[0].legend(frameon=False)
    figure.savefig(FIGURES / "bethmann_external_effect.png", dpi=90)


phase_diagrams()
allocation()
external_effect()
print("gamma, N, then x, q, u, g and dq/dx at the steady state, and u at half and twice its x")
for gamma, players in [(0, 1), (0.25, 1), (0.25, 2), (0.25, 1000), (0.5, 1), (0.5, 2), (0.5, 1000)]:
    scenario = economy(gamma, players)
    numbers = [*scenario.steady_state.values(), scenario.path.details["policy"]["slopes"]["q"]]
    numbers += [scenario.path["u"][0], economy(gamma, players, 2).path["u"][0]]
    print(gamma, players, *np.round(numbers, 6), sep=" | ")
