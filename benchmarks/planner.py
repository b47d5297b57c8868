"""Time warm modc against CasADi with IPOPT on DICE-2016R, as whole processes and by turns.

python benchmarks/planner.py [--repeats 5]
"""

import argparse
import json
import math
import os
import statistics
import sys
import tempfile
from pathlib import Path

from processes import measure

HERE = Path(__file__).resolve().parent
CAPS = {"optimal": 12.0, "capped": 2.5}


def compare(scenario: str, repeats: int, folder: Path) -> str:
    modc = [str(Path(sys.executable).with_name("modc")), "solve", str(HERE.parent / "models" / "dice.mod")]
    modc += ["--scenario", scenario, "--json"]
    casadi = [sys.executable, str(HERE / "dice_casadi.py"), str(CAPS[scenario])]
    # This first run also fills the cache.
    welfare = json.loads(measure(modc, folder)[0])["scenarios"][0]["paths"][0]["objective"]
    if not math.isclose(welfare, float(measure(casadi, folder)[0]), rel_tol=1e-9):
        sys.exit(f"the answers differ in the scenario {scenario}")
    turns = [(measure(modc, folder)[1].seconds, measure(casadi, folder)[1].seconds) for _ in range(repeats)]
    own, peer = map(statistics.median, zip(*turns, strict=True))
    return f"| `{scenario}` | {own:.2f} s | {peer:.2f} s | {peer / own:.2f}× as fast |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--repeats", type=int, default=5)
    arguments = parser.parse_args()
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    print("| Scenario | modc, warm | CasADi | modc is |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for scenario in CAPS:
            print(compare(scenario, arguments.repeats, Path(folder)), flush=True)


if __name__ == "__main__":
    main()
