"""Prints the tables of docs/models/bye_faehn.md, which set modc's results beside Bye and Fæhn's. --figure draws its figure."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

import modc

ROOT = Path(__file__).parents[2]
MODEL = ROOT / "models" / "bye_faehn.mod"

LABELS = {
    "R": "Number of patents",
    "XR": "Patent production",
    "X_VAR": "R&D-based capital production",
    "XH_VAR": "… for domestic deliveries, in efficiency units",
    "H_PAT": "Human capital in patent production",
    "H_VAR": "Human capital in R&D-based capital production",
    "tau_VAR": "R&D industry: absorbed productivity",
    "X_CGS": "CGS: production",
    "H_CGS": "CGS: human capital",
    "KV_CGS": "CGS: R&D-based capital",
    "tau_CGS": "CGS: absorbed productivity",
    "X_EOM": "EOM: production",
    "H_EOM": "EOM: human capital",
    "KV_EOM": "EOM: R&D-based capital",
    "tau_EOM": "EOM: absorbed productivity",
    "GDP": "GDP",
    "welfare": "Welfare",
}
PAPER_TABLE_2 = dict(
    zip(
        LABELS, [8.6, 15.5, 5.3, 7.9, 20.7, 21.9, 1.0, 1.7, 18.3, 5.4, 2.1, 6.9, 23.7, 10.5, 2.8, 3.9, 1.7], strict=True
    )
)
PAPER_TABLE_3 = {
    "XR": (19.3, -24.7),
    "X_VAR": (6.1, -17.7),
    "H_PAT": (23.8, -14.7),
    "H_VAR": (24.5, 0.2),
    "X_EOM": (3.6, 7.5),
    "H_EOM": (21.5, 30.2),
    "KV_EOM": (9.4, -5.7),
    "tau_EOM": (1.5, 2.3),
    "GDP": (2.1, 1.0),
}
FACE_VALUE = {"lambda_at_face_value": 1}
GAPS = [0.3, 0.45, 0.6, 0.75, 0.9]

#: The inputs of the second calibration, with the ranges of inferred_targets.inc.
INPUTS = {
    "gap_EOM": (0.1, 0.9),
    "gap0": (0.1, 0.9),
    "frontier_growth": (0.005, 0.03),
    "absorption_scale": (0.005, 1),
    "lambda0": (0, 0.05),
    "XR0": (0.005, 0.3),
    "beta": (0, 0.5),
    "variety_export_share": (0.05, 0.6),
    "patent_output": (2, 15),
    "skill_in_patents": (0, 0.9),
}
# Each figure of Table 2 is taken to be known to this share, which is about what the fit misses them by.
UNCERTAINTY = 0.25

# The last year that is solved; a path also holds the terminal year after it.
LONG_RUN = -2


def long_run(scenario: modc.Scenario) -> dict[str, float]:
    """Welfare is that of the whole path."""
    path = scenario.path
    values = {name: path.objective if name == "welfare" else path[name][LONG_RUN] for name in LABELS}
    # Section 3.1 counts quantity and quality: with more varieties, each machine does more.
    values["XH_VAR"] *= values["R"] ** (1 / (scenario.parameters["sigma_KV"] - 1))
    return values


def changes(reform: modc.Scenario, benchmark: modc.Scenario) -> dict[str, float]:
    after, before = long_run(reform), long_run(benchmark)
    return {name: 100 * (after[name] / before[name] - 1) for name in LABELS}


def markdown(lines: Iterable[Sequence[str]]) -> str:
    return "\n".join("| " + " | ".join(line) + " |" for line in lines)


def table(headings: Sequence[str], rows: Iterable[str], columns: Sequence[dict[str, float]]) -> str:
    lines = [["Change, %", "Variable", *headings], ["---", "---", *["---:"] * len(headings)]]
    for name in rows:
        cells = [f"{round(column[name], 1) + 0.0:.1f}".replace("-", "−") for column in columns]
        lines.append([LABELS[name], "`objective`" if name == "welfare" else f"`{name}`", *cells])
    return markdown(lines)


def facts(fitted: modc.Results) -> str:
    rows = [[target["target"], f"{target['wanted']:g}", f"{target['reached']:.2f}"] for target in fitted.fit["targets"]]
    return markdown([["Target", "Wanted", "Reached"], ["---", "---:", "---:"], *rows])


def table_2(results: modc.Results, at_face_value: modc.Results) -> str:
    columns = [changes(each["main"], each["benchmark"]) for each in (results, at_face_value)]
    return table(["Paper", "modc", "λ at face value"], LABELS, [PAPER_TABLE_2, *columns])


def table_3(results: modc.Results, benchmarks: modc.Results) -> str:
    headings, columns = [], []
    for index, scenario in enumerate(["sensitivity1", "sensitivity2"]):
        headings += [f"{index + 1}: paper", f"{index + 1}: modc"]
        columns.append({name: pair[index] for name, pair in PAPER_TABLE_3.items()})
        columns.append(changes(results[scenario], benchmarks[scenario]))
    return table(headings, PAPER_TABLE_3, columns)


def inferred_table_2(results: modc.Results, inferred: modc.Results) -> str:
    columns = [changes(each["main"], each["benchmark"]) for each in (results, inferred)]
    return table(["Paper", "First calibration", "Fitted to this table"], LABELS, [PAPER_TABLE_2, *columns])


def log_slopes(scenario: modc.Scenario, parameter: str) -> dict[str, float]:
    """The derivative of the log of each long-run value."""
    path, slopes = scenario.path, scenario.path.sensitivities[parameter]
    logs = {name: slopes["series"][name][LONG_RUN] / path[name][LONG_RUN] for name in LABELS if name != "welfare"}
    logs["XH_VAR"] += logs["R"] / (scenario.parameters["sigma_KV"] - 1)
    return logs | {"welfare": slopes["objective"] / path.objective}


def pinned_down(inferred: modc.Results) -> str:
    """Each input's standard error if Table 2 were data, with all other inputs free, and the figure that it moves most."""
    main, benchmark = inferred["main"], inferred["benchmark"]
    reached, columns = changes(main, benchmark), []
    for parameter in INPUTS:
        after, before = log_slopes(main, parameter), log_slopes(benchmark, parameter)
        columns.append([(100 + reached[name]) * (after[name] - before[name]) / PAPER_TABLE_2[name] for name in LABELS])
    slopes = np.array(columns).T
    errors = UNCERTAINTY * np.sqrt(np.diag(np.linalg.inv(slopes.T @ slopes)))
    alone = UNCERTAINTY / np.linalg.norm(slopes, axis=0)
    lines = [["Input", "Range", "Fitted", "Error, the others fixed", "Error, the others free", "Moves most"]]
    lines.append(["---", "---", "---:", "---:", "---:", "---"])
    for (parameter, (lower, upper)), fixed, free, column in zip(INPUTS.items(), alone, errors, slopes.T, strict=True):
        numbers = f"{main.parameters[parameter]:.2g}", *(f"{float(f'{error:.1g}'):g}" for error in (fixed, free))
        lines.append([f"`{parameter}`", f"{lower} to {upper}", *numbers, f"`{list(LABELS)[np.abs(column).argmax()]}`"])
    return markdown(lines)


def print_inferred(first: modc.Results) -> None:
    model = modc.load(MODEL, {"INFERRED": 1})
    inferred = model.solve(scenarios=["benchmark", "main"], sensitivity=list(INPUTS))
    print("", inferred_table_2(first, inferred), pinned_down(inferred), sep="\n\n")
    both = ["sensitivity1", "sensitivity2"]
    print("", table_3(model.solve(scenarios=both), model.solve({"reform": 0}, scenarios=both)), sep="\n")


def draw_gaps(model: modc.Model) -> None:
    """The main scenario at each gap, with the benchmark fitted anew."""
    from matplotlib.figure import Figure

    fits = [model.fit({"gap0": gap}, scenarios=["benchmark", "main"]) for gap in GAPS]
    outcomes = [changes(fitted["main"], fitted["benchmark"]) for fitted in fits]
    figure = Figure(figsize=(10, 2.9), layout="constrained")
    for axes, name in zip(figure.subplots(1, 4), ["X_EOM", "X_CGS", "GDP", "XR"], strict=True):
        axes.plot(GAPS, [outcome[name] for outcome in outcomes], "o-", label="modc")
        axes.axhline(PAPER_TABLE_2[name], color="black", linestyle="--", label="paper")
        axes.axhline(0, color="grey", linewidth=0.5)
        axes.set(title=LABELS[name], xlabel="gap to the frontier", xticks=GAPS[::2])
    figure.axes[0].set_ylabel("long-run change, %")
    figure.axes[-1].legend(frameon=False, loc="center right")
    figure.savefig(ROOT / "docs" / "figures" / "bye_faehn_gap.png", dpi=100)
    for gap, fitted in zip(GAPS, fits, strict=True):
        print(f"gap {gap}:", *(f"{target['reached']:.3f}" for target in fitted.fit["targets"]))


def main() -> None:
    model = modc.load(MODEL)
    if "--figure" in sys.argv:
        draw_gaps(model)
        return
    results = model.solve()
    at_face_value = model.solve(FACE_VALUE, scenarios=["benchmark", "main"])
    benchmarks = model.solve({"reform": 0}, scenarios=["sensitivity1", "sensitivity2"])
    print(facts(model.fit(scenarios=["benchmark"])), table_2(results, at_face_value), sep="\n\n")
    print("", table_3(results, benchmarks), sep="\n")
    print_inferred(results)


if __name__ == "__main__":
    main()
