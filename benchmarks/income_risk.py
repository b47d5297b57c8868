"""Time households with risk: beside sequence-jacobian, on a large reform, and with ten times the grid points.

python -m venv peer && peer/bin/pip install sequence-jacobian numba scipy
PEER_PYTHON=peer/bin/python python benchmarks/income_risk.py [--repeats 3] [--parts peer reform scaling]
"""

import json
import os
import statistics
import sys
from pathlib import Path

from discrete import MODELS, run_modc, typical
from processes import measure, run_parts

PEER = Path(__file__).resolve().parent / "krusell_smith_peer.py"
#: Of the largest response. Both take differences for their Jacobians.
AGREEMENT = 1e-3
AGAIN = """
import modc, sys, time
model = modc.load(sys.argv[1])
for _ in range(int(sys.argv[2])):
    began = time.perf_counter()
    model.solve()
    print(time.perf_counter() - began)
"""


def run_peer(solves: int, folder: Path):
    if "PEER_PYTHON" not in os.environ:
        sys.exit("set PEER_PYTHON to a Python that has sequence-jacobian: see --help")
    output, cost = measure([os.path.abspath(os.environ["PEER_PYTHON"]), str(PEER), str(solves)], folder)
    return json.loads(output), cost


def against_peer(repeats: int, folder: Path) -> None:
    """Each finds the steady state, the Jacobians and a response. Both use one thread."""
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    ours = json.loads(run_modc("krusell_smith", {}, folder, "--json")[0])["scenarios"][0]
    turns = [(run_peer(1, folder), run_modc("krusell_smith", {}, folder)[1]) for _ in range(repeats)]
    theirs = turns[0][0][0]
    gaps = [abs(own - other) for own, other in zip(ours["stochastic"][0]["irfs"]["u"]["K"], theirs["K"], strict=True)]
    if not (gap := max(gaps) / max(theirs["K"])) < AGREEMENT:
        sys.exit(f"the responses of capital differ by {gap:.1e}")
    peer, own = typical([peer for (_, peer), _ in turns]), typical([own for _, own in turns])
    print("| Work | sequence-jacobian | modc | Times as fast |\n" + "|---" * 4 + "|")
    print(f"| The whole process, warm | {peer} | {own} | {peer.seconds / own.seconds:.1f} |", flush=True)

    solves = 1 + 2 * repeats
    again = [sys.executable, "-c", AGAIN, str(MODELS / "krusell_smith.mod"), str(solves)]
    peer_again = statistics.median(run_peer(solves, folder)[0]["seconds"][1:])
    own_again = statistics.median(map(float, measure(again, folder)[0].split()[1:]))
    print(f"| Solved again in one process | {peer_again:.2f} s | {own_again:.2f} s | {peer_again / own_again:.1f} |")
    patience = abs(ours["parameters"]["beta"] - theirs["beta"])
    print(f"\nPatience differs by {patience:.0e}, and the response by {gap:.0e}. Load {os.getloadavg()[0]:.1f}")


def reform(repeats: int, folder: Path) -> None:
    """Under a cap of 2 GB, once."""
    output, cost = run_modc("pension_reform", {}, folder, "--json", gigabytes=2)
    passes = json.loads(output)["scenarios"][0]["paths"][0]["iterations"]
    print(f"pension_reform.mod, cold: {passes} passes over the horizon, {cost}")


def scaling(repeats: int, folder: Path) -> None:
    sizes = [{"POINTS": 500}, {"POINTS": 5000}]
    turns = [[run_modc("krusell_smith", size, folder)[1] for size in sizes] for _ in range(1 + repeats)]
    small, large = (typical(list(costs)) for costs in zip(*turns[1:], strict=True))
    print(f"krusell_smith.mod, warm: {small} for 500 points, {large} for 5,000: {large.seconds / small.seconds:.1f}×")


if __name__ == "__main__":
    run_parts(__doc__, {"peer": against_peer, "reform": reform, "scaling": scaling})
