"""Time modc and Dynare by turns on the same files, check that their answers agree, and measure how modc scales.

    python benchmarks/discrete.py [--repeats 3] [--parts dynare scaling closed again sensitivities limit]

Times are for the whole process. Dynare runs in Octave, with its default and with use_dll; the faster one counts.
"""

import json
import os
import shutil
import statistics
import sys
import time
from pathlib import Path

from processes import Cost, ProcessFailed, measure, run_parts

MODELS = Path(__file__).resolve().parent / "models"
AGREEMENT = 1e-6
#: The file, its macro variables, and a parameter to set in one of the warm runs.
AGAINST_DYNARE = [
    ("rbc", {}, "kappa=5"),
    ("countries", {"COUNTRIES": 10}, "kappa=4"),
    ("cohorts", {}, "sigma=2.1"),
]
SCALING = [("countries", "COUNTRIES", 30, 300), ("rbc", "PERIODS", 2000, 20000)]
SAVE_PATH = "f = fopen('path.json', 'w'); fprintf(f, '[%s0]', sprintf('%.17g,', oo_.endo_simul')); fclose(f);"


def run_modc(
    name: str, defines: dict, folder: Path, *words: str, cold: bool = False, **limits: float
) -> tuple[str, Cost]:
    if cold:
        shutil.rmtree(folder / "cache", ignore_errors=True)
    macros = [f"-D{macro}={value}" for macro, value in defines.items()]
    return measure(
        [sys.executable, "-m", "modc", "solve", str(MODELS / f"{name}.mod"), *macros, *words], folder, **limits
    )


def run_dynare(name: str, defines: dict, folder: Path, dll: bool = False, after: str = "") -> Cost:
    work = folder / "dynare"
    shutil.rmtree(work, ignore_errors=True)
    work.mkdir()
    text = (MODELS / f"{name}.mod").read_text()
    (work / f"{name}.mod").write_text(text.replace("\nmodel;", "\nmodel(use_dll);") if dll else text)
    macros = " ".join(f"-D{macro}={value}" for macro, value in defines.items())
    return measure(["octave-cli", "-q", "--eval", f"dynare {name} nolog {macros}; {after}"], work)[1]


def difference(name: str, defines: dict, folder: Path, dll: bool) -> float:
    """The largest gap between the two paths, relative to the value where that is above 1."""
    run_dynare(name, defines, folder, dll, SAVE_PATH)
    theirs = json.loads((folder / "dynare" / "path.json").read_text())
    series = json.loads(run_modc(name, defines, folder, "--json")[0])["scenarios"][0]["paths"][0]["series"]
    ours = [value for values in series.values() for value in values]
    return max(abs(own - other) / max(1, abs(other)) for own, other in zip(ours, theirs[: len(ours)], strict=True))


def typical(costs: list[Cost]) -> Cost:
    return Cost(statistics.median(cost.seconds for cost in costs), max(cost.megabytes for cost in costs))


def against_dynare(repeats: int, folder: Path) -> None:
    print(
        "| Model | Difference | Dynare | with use_dll | modc cold | modc warm | warm, --set | Speed cold | warm | --set |"
    )
    print("|---" * 10 + "|")
    for name, defines, setting in AGAINST_DYNARE:
        gap = max(difference(name, defines, folder, dll) for dll in {False, bool(shutil.which("mkoctfile"))})
        if not gap < AGREEMENT:
            sys.exit(f"{name}: the answers differ by {gap:.1e}")
        turns, with_dll = [], []
        for _ in range(repeats):
            peer = run_dynare(name, defines, folder)
            own = [run_modc(name, defines, folder, cold=cold)[1] for cold in (True, False)]
            turns.append((peer, *own, run_modc(name, defines, folder, "--set", setting)[1]))
            # Compiling can take far longer than solving; then once is enough to see it.
            if shutil.which("mkoctfile") and (not with_dll or with_dll[0].seconds < 1.5 * peer.seconds):
                with_dll.append(run_dynare(name, defines, folder, dll=True))
        peer, *own = (typical(list(costs)) for costs in zip(*turns, strict=True))
        dll = typical(with_dll) if with_dll else None
        best = min(peer.seconds, dll.seconds) if dll else peer.seconds
        cells = [
            name,
            f"{gap:.0e}",
            peer,
            dll or "no mkoctfile",
            *own,
            *(f"{best / cost.seconds:.1f}×" for cost in own),
        ]
        print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def scaling(repeats: int, folder: Path) -> None:
    print("| Model | Run | Small | Large | Time ratio | Memory ratio |\n" + "|---" * 6 + "|")
    for name, macro, *sizes in SCALING:
        costs: dict[tuple, list[Cost]] = {}
        for size in sizes * repeats:
            for cold in (True, False):
                costs.setdefault((cold, size), []).append(run_modc(name, {macro: size}, folder, cold=cold)[1])
        for cold in (True, False):
            small, large = (typical(costs[cold, size]) for size in sizes)
            ratios = f"{large.seconds / small.seconds:.1f} | {large.megabytes / small.megabytes:.1f}"
            print(
                f"| {name}, {macro} {sizes[0]} and {sizes[1]} | {'cold' if cold else 'warm'} | {small} | {large} | {ratios} |",
                flush=True,
            )


def closed(repeats: int, folder: Path) -> None:
    """Dynare has no terminal conditions, so the peers are modc's other direct solvers."""
    shipped = MODELS.parents[1] / "models"
    shutil.copytree(shipped / "bye_faehn", folder / "bye_faehn")
    commands = {}
    for solver in ("default", "sparse", "banded"):
        option = "" if solver == "default" else f"(linear_solver = {solver})"
        text = (shipped / "bye_faehn.mod").read_text(encoding="utf-8")
        file = folder / f"{solver}.mod"
        file.write_text(text.replace("perfect_foresight_solver;", f"perfect_foresight_solver{option};"), "utf-8")
        commands[solver] = [sys.executable, "-m", "modc", "solve", str(file)]
    turns = [[measure(command, folder)[1] for command in commands.values()] for _ in range(repeats + 1)][1:]
    costs = [typical(list(column)) for column in zip(*turns, strict=True)]
    for solver, cost in zip(commands, costs, strict=True):
        print(f"bye_faehn, warm, {solver} solver: {cost}, {cost.seconds / costs[0].seconds:.1f} times as long")


def again(repeats: int, folder: Path) -> None:
    os.environ["MODC_CACHE_DIR"] = str(folder / "cache")
    import modc

    model, seconds = modc.load(MODELS / "rbc.mod"), []
    for turn in range(30 * repeats):
        began = time.perf_counter()
        model.solve({"kappa": 4 + turn / 100})
        seconds.append(time.perf_counter() - began)
    print(f"rbc again from Python: {1000 * statistics.median(seconds):.1f} ms")


def sensitivities(repeats: int, folder: Path) -> None:
    """The model has five parameters, so five of its constants become parameters too."""
    text = (MODELS / "cohorts.mod").read_text()
    constants = {
        "chi*n@{j}^2": ("chi*n@{j}^curvature", "curvature", 2),
        "Y = K^alpha": ("Y = tfp*K^alpha", "tfp", 1),
        "= tau*w*L": ("= paid*tau*w*L", "paid", 1),
        "tau = 0.15;": ("tau = before;", "before", 0.15),
        "tau = 0.05;": ("tau = after;", "after", 0.05),
    }
    for old, (new, name, value) in constants.items():
        text = text.replace(old, new).replace("\nmodel;", f"\nparameters {name}; {name} = {value};\nmodel;")
    (folder / "ten.mod").write_text(text)
    solve = [sys.executable, "-m", "modc", "solve", str(folder / "ten.mod")]
    names = ["alpha", "beta", "delta", "sigma", "chi", *(name for _, name, _ in constants.values())]
    commands = [solve, [*solve, "--sensitivity", ",".join(names)]]
    turns = [[measure(command, folder)[1] for command in commands] for _ in range(repeats + 1)][1:]
    alone, with_ten = (typical(list(costs)) for costs in zip(*turns, strict=True))
    print(
        f"cohorts, warm: {alone}; by ten parameters: {with_ten}, {with_ten.seconds / alone.seconds:.1f} times as long"
    )


def limit(repeats: int, folder: Path) -> None:
    for cold in (True, False):
        try:
            outcome = run_modc("countries", {"COUNTRIES": 1000}, folder, cold=cold, gigabytes=8)[1]
        except ProcessFailed as failure:
            outcome = failure
        print(f"1,000 countries under a cap of 8 GB, {'cold' if cold else 'warm'}: {outcome}")


if __name__ == "__main__":
    parts = {"dynare": against_dynare, "scaling": scaling, "closed": closed, "again": again}
    run_parts(__doc__, parts | {"sensitivities": sensitivities, "limit": limit})
