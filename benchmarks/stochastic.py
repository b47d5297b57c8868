"""Time modc and Dynare by turns on stochastic models, check that their rules agree, and measure the largest cases.

    python benchmarks/stochastic.py [--repeats 3] [--parts dynare large]

Times are for the whole process. Dynare runs in Octave.
"""

import json
import math
import os
import sys
from pathlib import Path

from discrete import run_dynare, run_modc, typical
from processes import run_parts

AGREEMENT = 1e-6
#: The order and the number of countries.
AGAINST_DYNARE = [(1, 50), (2, 10), (3, 4)]
LARGE = [(1, 333), (2, 30), (3, 10)]
#: The coefficients of c1 on e1, its square and its cube, then its correction for risk.
SAVE_TERMS = """row = oo_.dr.inv_order_var(3); terms = oo_.dr.ghu(row, 1);
if options_.order > 1, terms = [terms, oo_.dr.ghuu(row, 1)/2, oo_.dr.ghs2(row)/2]; end;
if options_.order > 2, terms = [terms + [oo_.dr.ghuss(row, 1)/2, 0, 0], oo_.dr.ghuuu(row, 1)/6]; end;
f = fopen('terms.json', 'w'); fprintf(f, '[%s0]', sprintf('%.17g,', terms)); fclose(f);""".replace("\n", " ")


def difference(defines: dict, folder: Path) -> float:
    """The largest relative gap between some coefficients of modc's rule and those that Dynare has just saved."""
    theirs = json.loads((folder / "dynare" / "terms.json").read_text())[:-1]
    rule = json.loads(run_modc("risk", defines, folder, "--json")[0])["scenarios"][0]["stochastic"][0]["rule"]
    ours = dict(zip(rule["terms"], rule["coefficients"]["c1"], strict=True))
    gaps = [abs(ours[term] / other - 1) for term, other in zip(("e1", "e1*e1", "1", "e1*e1*e1"), theirs, strict=False)]
    return math.inf if any(map(math.isnan, gaps)) else max(gaps)


def against_dynare(repeats: int, folder: Path) -> None:
    print("| Order | Countries | Difference | Dynare | modc cold | modc warm | Speed cold | warm | Load |")
    print("|---" * 9 + "|")
    for order, countries in AGAINST_DYNARE:
        defines, turns = {"ORDER": order, "COUNTRIES": countries}, []
        for _ in range(repeats):
            peer = run_dynare("risk", defines, folder, after=SAVE_TERMS)
            turns.append((peer, *(run_modc("risk", defines, folder, cold=cold)[1] for cold in (True, False))))
        if not (gap := difference(defines, folder)) < AGREEMENT:
            sys.exit(f"order {order}: the rules differ by {gap:.1e}")
        peer, *own = (typical(list(costs)) for costs in zip(*turns, strict=True))
        speeds = [f"{peer.seconds / cost.seconds:.1f}×" for cost in own]
        cells = [order, countries, f"{gap:.0e}", peer, *own, *speeds, f"{os.getloadavg()[0]:.1f}"]
        print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def large(repeats: int, folder: Path) -> None:
    """Under a cap of 2 GB, once each."""
    print("| Order | Countries | States | modc cold | modc warm | Load |\n" + "|---" * 6 + "|")
    for order, countries in LARGE:
        defines = {"ORDER": order, "COUNTRIES": countries}
        costs = [run_modc("risk", defines, folder, cold=cold, gigabytes=2)[1] for cold in (True, False)]
        cells = [order, countries, 3 * countries + 1, *costs, f"{os.getloadavg()[0]:.1f}"]
        print("| " + " | ".join(map(str, cells)) + " |", flush=True)


if __name__ == "__main__":
    run_parts(__doc__, {"dynare": against_dynare, "large": large})
