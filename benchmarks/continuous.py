"""Time warm modc against CasADi with IPOPT on Conway and Schenk-Hoppé's four scenarios, at equal error.

    python benchmarks/continuous.py [--repeats 3] [--tolerances 1e-2 1e-4 1e-5 1e-6]

The error is the largest relative error of the four utilities, against a run of modc with a far smaller tolerance.
For each tolerance, CasADi gets the coarsest of its meshes that is as accurate as modc, and the two then run by turns.
"""

import argparse
import json
import os
import statistics
import sys
import tempfile
from functools import cache
from pathlib import Path
from typing import NamedTuple

from processes import ProcessFailed, measure

HERE = Path(__file__).resolve().parent
MODEL = HERE.parent / "models" / "conway.mod"
REFERENCE_TOLERANCE = 1e-9
# Each has about 1.4 times the segments of the one before, which is as much as CasADi can lose by this choice.
PEER_MESHES = (24, 36, 50, 72, 100, 140, 200, 280, 400, 560, 800, 1120, 1600, 2240, 3200, 4500)
AGREEMENT = 1e-4


class Timed(NamedTuple):
    objectives: dict[str, float]
    seconds: float
    megabytes: float


def run_modc(tolerance: float, folder: Path) -> Timed:
    file = folder / f"conway_{tolerance:g}.mod".replace("-", "_")
    if not file.exists():
        text = MODEL.read_text(encoding="utf-8")
        file.write_text(
            text.replace("optimal_control(", f"optimal_control(tolerance = {tolerance}, "), encoding="utf-8"
        )
    output, costs = measure([str(Path(sys.executable).with_name("modc")), "solve", str(file), "--json"], folder)
    return Timed({each["name"]: each["paths"][0]["objective"] for each in json.loads(output)["scenarios"]}, *costs)


def run_casadi(segments: int, folder: Path) -> Timed:
    output, costs = measure([sys.executable, str(HERE / "conway_casadi.py"), str(segments)], folder)
    return Timed(json.loads(output), *costs)


def compare(tolerances: list[float], repeats: int, folder: Path) -> None:
    reference = run_modc(REFERENCE_TOLERANCE, folder).objectives

    def error(run: Timed) -> float:
        return max(abs(run.objectives[name] / value - 1) for name, value in reference.items())

    @cache
    def peer_error(segments: int) -> float:
        try:
            return error(run_casadi(segments, folder))
        except ProcessFailed:
            print(f"CasADi fails with {segments} segments", file=sys.stderr)
            return float("inf")

    print("| Tolerance | Error | Time | Memory | CasADi's segments | Error | Time | Memory | Speed | Memory ratio |")
    print("|---" * 10 + "|")
    for tolerance in tolerances:
        # This first run also fills the cache.
        own_error = error(run_modc(tolerance, folder))
        segments = next((count for count in PEER_MESHES if peer_error(count) <= own_error), PEER_MESHES[-1])
        if max(own_error, peer_error(segments)) > max(AGREEMENT, 10 * tolerance):
            sys.exit(f"the answers differ: modc is off by {own_error:.1e}, and CasADi by {peer_error(segments):.1e}")
        turns = [(run_modc(tolerance, folder), run_casadi(segments, folder)) for _ in range(repeats)]
        (own_time, own_memory), (peer_time, peer_memory) = (
            (statistics.median(run.seconds for run in runs), max(run.megabytes for run in runs))
            for runs in zip(*turns, strict=True)
        )
        print(
            f"| {tolerance:g} | {own_error:.1e} | {own_time:.2f} s | {own_memory:.0f} MB "
            f"| {segments} | {peer_error(segments):.1e} | {peer_time:.2f} s | {peer_memory:.0f} MB "
            f"| {peer_time / own_time:.1f}× | {own_memory / peer_memory:.2f} |",
            flush=True,
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--tolerances", type=float, nargs="+", default=[1e-2, 1e-4, 1e-5, 1e-6])
    arguments = parser.parse_args()
    # Neither gains from more threads, and both would pay for starting them.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    with tempfile.TemporaryDirectory() as folder:
        compare(arguments.tolerances, arguments.repeats, Path(folder))


if __name__ == "__main__":
    main()
