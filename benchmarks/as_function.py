"""Time a model as a function of its parameters, in modc and in Dynare, on Smets and Wouters's 2007 model.

    python benchmarks/as_function.py FOLDER [--repeats 3] [--parts rule]

FOLDER is Smets_Wouters_2007 in Johannes Pfeifer's collection DSGE_mod, which is no part of modc.
"""

import json
import os
import shutil
import statistics
import sys
import time
from collections.abc import Callable
from pathlib import Path

from processes import measure, run_parts

NAME = "Smets_Wouters_2007"
AGREEMENT = 1e-8
CALLS = 200
#: The file leaves these to its estimation.
OPEN = {"constepinf": 0.7, "constebeta": 0.742, "ctrend": 0.3982}
RESOL = """{settings}
stoch_simul(order = 1, irf = 0, nomoments, noprint);
seconds = zeros({calls}, 1);
for call = 1:{calls}
  started = tic;
  set_param_value('crpi', 1.4 + call/1000);
  [dr, info] = resol(0, M_, options_, oo_);
  seconds(call) = toc(started);
end
impact = dr.ghu(dr.inv_order_var, :);
f = fopen('found.json', 'w'); fprintf(f, '[%s0]', sprintf('%.17g,', [median(seconds); impact(:)])); fclose(f);
"""


def in_dynare(text: str, folder: Path) -> list[float]:
    """Runs a file beside the model's data, and gives the numbers that it leaves in found.json."""
    work = folder / "dynare"
    shutil.rmtree(work, ignore_errors=True)
    shutil.copytree(SOURCE, work)
    (work / "timed.mod").write_text(text, encoding="latin-1")
    measure(["octave-cli", "-q", "--eval", "dynare timed nolog nograph"], work, seconds=3600)
    return json.loads((work / "found.json").read_text())[:-1]


def before_estimation() -> str:
    return (SOURCE / f"{NAME}.mod").read_text(encoding="latin-1").partition("\nestimation(")[0] + "\n"


def typical_seconds(function: Callable[[int], object]) -> float:
    seconds = []
    for call in range(1, CALLS + 1):
        began = time.perf_counter()
        function(call)
        seconds.append(time.perf_counter() - began)
    return statistics.median(seconds)


def rule(repeats: int, folder: Path) -> None:
    os.environ["MODC_CACHE_DIR"] = str(folder / "cache")
    import modc

    model = modc.load(SOURCE / f"{NAME}.mod")

    def solved(call: int) -> modc.StateSpace:
        return model.state_space(OPEN | {"crpi": 1.4 + call / 1000})

    settings = "".join(f"{name} = {value};\n" for name, value in OPEN.items())
    theirs, ours = [], []
    for _ in range(repeats):
        seconds, *impact = in_dynare(before_estimation() + RESOL.format(settings=settings, calls=CALLS), folder)
        theirs.append(seconds)
        ours.append(typical_seconds(solved))
    gap = abs(solved(CALLS).impact.T.ravel() - impact).max()
    if not gap < AGREEMENT:
        sys.exit(f"the rules differ by {gap:.1e}")
    peer, own = statistics.median(theirs), statistics.median(ours)
    print(f"resol {1000 * peer:.2f} ms, state_space {1000 * own:.2f} ms: {peer / own:.1f}×. They differ by {gap:.0e}")


if __name__ == "__main__":
    if len(sys.argv) < 2 or not Path(sys.argv[1], f"{NAME}.mod").is_file():
        sys.exit(__doc__)
    SOURCE = Path(sys.argv.pop(1)).resolve()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    run_parts(__doc__, {"rule": rule})
