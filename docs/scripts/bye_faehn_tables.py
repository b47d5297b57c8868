"""Prints the tables of docs/models/bye_faehn.md, which set modc's results beside Bye and Fæhn's Tables 2 and 3."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from pathlib import Path

import modc

MODEL = Path(__file__).parents[2] / "models" / "bye_faehn.mod"

LABELS = {
    "R": "Number of patents",
    "XR": "Patent production",
    "X_VAR": "R&D-based capital production",
    "XH_VAR": "… for domestic deliveries",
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
# These depart from the model as shipped, to show where its differences from the paper come from.
FEW_VARIETY_EXPORTS = {"alpha3": -0.5}
SLOW_CATCH_UP = {"lambda1": 0.005, "lambda2": 0.005, "gap0": 0.5}

# The last year that is solved; a path also holds the terminal year after it.
LONG_RUN = -2


def changes(reform: modc.Scenario, benchmark: modc.Scenario, year: int = LONG_RUN) -> dict[str, float]:
    """Percentage changes in one year. Welfare is always that of the whole path."""
    after, before = (
        {name: path.objective if name == "welfare" else path[name][year] for name in LABELS}
        for path in (reform.path, benchmark.path)
    )
    return {name: 100 * (after[name] / before[name] - 1) for name in LABELS}


def table(headings: Sequence[str], rows: Iterable[str], columns: Sequence[dict[str, float]]) -> str:
    lines = [["Change, %", "Variable", *headings], ["---", "---", *["---:"] * len(headings)]]
    for name in rows:
        cells = [f"{round(column[name], 1) + 0.0:.1f}".replace("-", "−") for column in columns]
        lines.append([LABELS[name], "`objective`" if name == "welfare" else f"`{name}`", *cells])
    return "\n".join("| " + " | ".join(line) + " |" for line in lines)


def table_2(results: modc.Results) -> str:
    return table(["Paper", "modc"], LABELS, [PAPER_TABLE_2, changes(results["main"], results["benchmark"])])


def table_3(results: modc.Results, benchmarks: modc.Results) -> str:
    headings, columns = [], []
    for index, scenario in enumerate(["sensitivity1", "sensitivity2"]):
        headings += [f"{index + 1}: paper", f"{index + 1}: modc"]
        columns.append({name: pair[index] for name, pair in PAPER_TABLE_3.items()})
        columns.append(changes(results[scenario], benchmarks[scenario]))
    return table(headings, PAPER_TABLE_3, columns)


def causes(results: modc.Results) -> str:
    closed, slow = (
        modc.load(MODEL).solve(departure, scenarios=["benchmark", "main"])
        for departure in (FEW_VARIETY_EXPORTS, SLOW_CATCH_UP)
    )
    columns = {
        "Paper": PAPER_TABLE_2,
        "As shipped": changes(results["main"], results["benchmark"]),
        "Few variety exports": changes(closed["main"], closed["benchmark"]),
        "Slow catch-up, year 30": changes(slow["main"], slow["benchmark"], 30),
        "Slow catch-up": changes(slow["main"], slow["benchmark"]),
    }
    return table(list(columns), LABELS, list(columns.values()))


def main() -> None:
    results = modc.load(MODEL).solve()
    benchmarks = modc.load(MODEL).solve({"reform": 0}, scenarios=["sensitivity1", "sensitivity2"])
    print(table_2(results), table_3(results, benchmarks), causes(results), sep="\n\n")


if __name__ == "__main__":
    main()
