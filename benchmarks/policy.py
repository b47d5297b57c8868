"""Time OccBin and osr, in modc and in Dynare, on Smets and Wouters's 2007 model.

    python benchmarks/policy.py FOLDER [--repeats 3] [--parts occbin osr]

FOLDER is Smets_Wouters_2007 in Johannes Pfeifer's collection DSGE_mod, which is no part of modc.
"""

import json
import re
import statistics
import sys
from pathlib import Path

import numpy as np
from processes import measure, run_parts
from scipy.io import loadmat, savemat

NAME = "Smets_Wouters_2007"
PERIODS = 10_000
AGREEMENT = 1e-8
#: The posterior means of their paper, and the shocks' standard deviations among them.
PARAMETERS = """csadjcost = 5.74; csigma = 1.38; chabb = 0.71; cprobw = 0.70; csigl = 1.83; cprobp = 0.66; cindw = 0.58;
cindp = 0.24; czcap = 0.54; cfc = 1.60; crpi = 2.04; crr = 0.81; cry = 0.08; crdy = 0.22; constepinf = 0.78;
constebeta = 0.16; constelab = 0.53; ctrend = 0.43; calfa = 0.19; crhoa = 0.95; crhob = 0.22; crhog = 0.97; crhoqs = 0.71;
crhoms = 0.15; crhopinf = 0.89; crhow = 0.96; cmap = 0.69; cmaw = 0.84; cgy = 0.52;
"""
SHOCKS = {"ea": 0.45, "eb": 0.23, "eg": 0.53, "eqs": 0.45, "em": 0.24, "epinf": 0.14, "ew": 0.24}
BOUND = """[name = 'floor', relax = 'zlb'] r = wanted;
[name = 'floor', bind = 'zlb'] r = -1.2;
wanted = crpi*"""
#: Each program times its own command, and keeps what is to be compared.
OCCBIN = """occbin_constraints; name 'zlb'; bind wanted < -1.2; end;
load draws.mat;
shocks(surprise);
{rows}
end;
occbin_setup;
started = tic;
occbin_solver(simul_periods = {periods});
seconds = toc(started);
"""
OSR = """optim_weights; pinf 1; dy 0.25; r 0.5; end;
osr_params {coefficients};
started = tic;
osr(irf = 0, noprint, nograph) y;
seconds = toc(started);
"""


def calibrated_model() -> str:
    text = (SOURCE / f"{NAME}.mod").read_text(encoding="latin-1").partition("\nestimated_params;")[0]
    sizes = " ".join(f"var {name}; stderr {size};" for name, size in SHOCKS.items())
    return f"{text}\n{PARAMETERS}shocks; {sizes} end;\n"


def in_dynare(folder: Path, text: str, result: str) -> tuple[float, float, np.ndarray]:
    """The seconds of the whole process and of the command, and the result."""
    ending = f"found = {result};\nsave('-v7', 'found.mat', 'found', 'seconds');\n"
    (folder / "peer.mod").write_text(text + ending, encoding="latin-1")
    cost = measure(["octave-cli", "-q", "--eval", "dynare peer nolog nograph"], folder, seconds=3600)[1]
    saved = loadmat(folder / "found.mat")
    return cost.seconds, saved["seconds"].item(), saved["found"]


def in_modc(folder: Path, text: str, repeats: int) -> tuple[float, dict]:
    """The seconds of a warm process that prints its results, and the results."""
    (folder / "own.mod").write_text(text, encoding="latin-1")
    scenario = json.loads(measure(["modc", "solve", "own.mod", "--json"], folder)[0])["scenarios"][0]
    return statistics.median(measure(["modc", "solve", "own.mod"], folder)[1].seconds for _ in range(repeats)), scenario


def solving_seconds(folder: Path, repeats: int) -> float:
    """Of the whole file, in a process that has solved it before."""
    timed = f"min(timeit.repeat(modc.load('own.mod').solve, number=1, repeat={repeats + 1}))"
    return float(measure([sys.executable, "-c", f"import modc, timeit; print({timed})"], folder)[0])


def compare(folder: Path, repeats: int, peer: float, peer_command: float, own: float) -> None:
    again = solving_seconds(folder, repeats)
    print(f"Whole process: Dynare {peer:.1f} s, modc {own:.2f} s: {peer / own:.1f}×")
    print(
        f"Dynare's command alone {peer_command:.2f} s, and modc's file solved again {again:.3f} s: {peer_command / again:.1f}×"
    )


def occbin(repeats: int, folder: Path) -> None:
    """Dynare runs once."""
    draws = np.random.default_rng(0).standard_normal((PERIODS, len(SHOCKS))) * list(SHOCKS.values())
    savemat(folder / "draws.mat", {f"draws_{name}": draws[:, [place]] for place, name in enumerate(SHOCKS)})
    model = re.sub(r"\br\s*=\s*crpi\*", BOUND, calibrated_model()).replace("\nvarexo", "\nvar wanted;\nvarexo", 1)
    rows = "\n".join(f"var {name}; periods 1:{PERIODS}; values (draws_{name});" for name in SHOCKS)
    text = model + OCCBIN.format(rows=rows, periods=PERIODS)
    own, scenario = in_modc(folder, text, repeats)
    peer, command, theirs = in_dynare(folder, text, "oo_.occbin.simul.piecewise")
    path = scenario["paths"][0]
    gap = np.abs(np.array(list(path["series"].values()))[:, 1:].T - theirs).max()
    if not gap < AGREEMENT:
        sys.exit(f"the paths differ by {gap:.1e}")
    share = sum(last - first + 1 for first, last in path["binding"]["zlb"]) / PERIODS
    print(f"OccBin: the bound binds in {share:.1%} of {PERIODS:,} periods, and the paths differ by {gap:.0e}")
    compare(folder, repeats, peer, command, own)


def osr(repeats: int, folder: Path) -> None:
    """With the smoothing coefficient free too, the best rule lies at no finite value."""
    for coefficients in ("crpi cry crdy", "crpi cry crdy crr"):
        print(f"osr on {coefficients}")
        one_rule(repeats, folder, calibrated_model() + OSR.format(coefficients=coefficients))


def one_rule(repeats: int, folder: Path, text: str) -> None:
    """Dynare runs once."""
    own, scenario = in_modc(folder, text, repeats)
    peer, command, loss = in_dynare(folder, text, "oo_.osr.objective_function")
    print(f"Dynare reaches a loss of {loss.item():.8f}, and modc {scenario['simple_rules'][0]['loss']:.8f}")
    compare(folder, repeats, peer, command, own)


if __name__ == "__main__":
    if len(sys.argv) < 2 or not Path(sys.argv[1], f"{NAME}.mod").is_file():
        sys.exit(__doc__)
    SOURCE = Path(sys.argv.pop(1)).resolve()
    run_parts(__doc__, {"occbin": occbin, "osr": osr})
