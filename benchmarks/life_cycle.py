"""Time a life cycle against Dynare on the same model written out age by age, and measure how it scales with the ages.

    python benchmarks/life_cycle.py [--repeats 3] [--parts dynare ages]

Times are for the whole process. Dynare runs in Octave, with its default.
"""

import csv
import json
import re
import shutil
import sys
from pathlib import Path

from discrete import AGREEMENT, MODELS, SAVE_PATH, typical
from processes import Cost, measure, run_parts

MODEL = (MODELS / "retirement_age.mod").read_text()
AGES = list(csv.DictReader((MODELS / "ages.csv").read_text().splitlines()))
AGGREGATES = ("K", "L", "r", "w", "tau", "bequest", "left")
#: One age of the written-out model. Its Euler equation, or at the last age a = 0, comes before these.
ONE_AGE = """
  ({age} < retire)*(effort*hours{age}^2 - (1 - tau)*w*{skill}/c{age}) + ({age} >= retire)*hours{age} = 0;
  c{age} + a{age} = (1 + r)*{assets} + (1 - tau)*w*{skill}*hours{age} + benefit{age} + bequest;
  points{age} = {points} + w*{skill}*hours{age};
  benefit{age} = ({age} >= retire)*accrual*{points};
"""


def written_out() -> str:
    """The population does not change, so each age's mass is a number."""
    equations, masses, mass = [], {}, 1.0
    for row in AGES:
        age, survival = int(row["age"]), 1 - float(row["mortality"]) if row is not AGES[-1] else 0.0
        saving = f"1/c{age} = beta*{survival}*(1 + r(+1))/c{age + 1}(+1);" if survival else f"a{age} = 0;"
        assets, points = (f"{name}{age - 1}(-1)" if masses else "0" for name in ("a", "points"))
        equations.append(saving + ONE_AGE.format(age=age, skill=row["skill"], assets=assets, points=points))
        masses[age] = mass, row["skill"], survival
        mass *= survival / 1.005

    def total(match: re.Match) -> str:
        terms = []
        for age, (mass, skill, survival) in masses.items():
            term = re.sub(r"\b(a|hours|benefit)\b", rf"\g<1>{age}", match[1])
            terms.append(f"{mass}*({term.replace('skill', skill).replace('survival', str(survival))})")
        return f"({' + '.join(terms)})"

    names = " ".join(f"{name}{age}" for name in ("c", "a", "hours", "points", "benefit") for age in masses)
    declarations = MODEL[MODEL.index("var K") : MODEL.index("profiles(")]
    rest = re.sub(r"SUM\(((?:[^()]|\([^()]*\))*)\)", total, MODEL[MODEL.index("\nmodel;") :])
    rest = rest.replace("c = 1;  hours = 1;", " ".join(f"c{age} = 1; hours{age} = 1;" for age in masses))
    # From the 0 of those who were retired, the search would end at a second root, with negative hours.
    rest = rest.replace("retire = new_retire;", "retire = new_retire; hours51 = 1; hours52 = 1; hours53 = 1;")
    return f"{declarations}var {names};{rest.replace('model;', 'model;' + ''.join(equations), 1)}"


def run_modc(folder: Path, *words: str, cold: bool = False) -> tuple[str, Cost]:
    if cold:
        shutil.rmtree(folder / "cache", ignore_errors=True)
    return measure([sys.executable, "-m", "modc", *words], folder)


def against_dynare(repeats: int, folder: Path) -> None:
    (folder / "written_out.mod").write_text(written_out())
    solve = "solve", str(MODELS / "retirement_age.mod")
    turns = []
    for _ in range(repeats):
        peer = measure(["octave-cli", "-q", "--eval", f"dynare written_out nolog; {SAVE_PATH}"], folder)[1]
        cold = run_modc(folder, *solve, cold=True)[1]
        turns.append((peer, cold, typical([run_modc(folder, *solve)[1] for _ in range(5)])))
    series = json.loads(run_modc(folder, *solve, "--json")[0])["scenarios"][0]["paths"][0]["series"]
    ours, theirs = (
        [value for name in AGGREGATES for value in series[name]],
        json.loads((folder / "path.json").read_text()),
    )
    gap = max(abs(own - other) / max(1, abs(other)) for own, other in zip(ours, theirs, strict=False))
    if not gap < AGREEMENT:
        sys.exit(f"the answers differ by {gap:.1e}")
    peer, cold, warm = (typical(list(costs)) for costs in zip(*turns, strict=True))
    print("| Difference | Dynare | modc, cold | warm | Times as fast: cold | warm |\n" + "|---" * 6 + "|")
    print(
        f"| {gap:.0e} | {peer} | {cold} | {warm} | {peer.seconds / cold.seconds:.0f} | {peer.seconds / warm.seconds:.0f} |"
    )


def with_ages(folder: Path, factor: int) -> str:
    """Each year of life becomes so many periods, at the same horizon. The rates are those of the shorter period."""
    rows = [(row["skill"], float(row["mortality"]) / factor) for row in AGES for _ in range(factor)]
    table = "".join(f"{age},{skill},{mortality}\n" for age, (skill, mortality) in enumerate(rows, 21))
    (folder / f"ages{factor}.csv").write_text("age,skill,mortality\n" + table)
    text = MODEL.replace("21:60", f"21:{20 + len(rows)}").replace("ages.csv", f"ages{factor}.csv")
    text = re.sub(r"\b5[14]\b", lambda age: str(21 + factor * (int(age[0]) - 21)), text)
    for name, value in {"delta": 0.07, "accrual": 0.012, "n": 0.005, "r": 0.05}.items():
        text = text.replace(f" {name} = {value};", f" {name} = {value / factor};")
    text = text.replace("beta = 0.98", f"beta = {0.98 ** (1 / factor)}")
    text = text.replace("K = 100;  L = 30;", f"K = {100 * factor**2.5};  L = {30 * factor};").replace(
        "w = 1;", f"w = {factor**0.5};"
    )
    (folder / f"ages{factor}.mod").write_text(text)
    return f"ages{factor}.mod"


def by_ages(repeats: int, folder: Path) -> None:
    files = [with_ages(folder, factor) for factor in (1, 4)]
    turns = []
    for _ in range(max(repeats, 5)):
        compiled = [run_modc(folder, "compile", file, cold=True)[1] for file in files]
        run_modc(folder, "solve", files[0])
        turns.append((*compiled, *(run_modc(folder, "solve", file)[1] for file in files)))
    costs = [typical(list(each)) for each in zip(*turns, strict=True)]
    print("| Work | 40 ages | 160 ages | Time |\n" + "|---" * 4 + "|")
    for work, (few, many) in {"Compile": costs[:2], "Solve, warm": costs[2:]}.items():
        print(f"| {work} | {few} | {many} | {many.seconds / few.seconds:.1f}× |")


if __name__ == "__main__":
    run_parts(__doc__, {"dynare": against_dynare, "ages": by_ages})
