"""Time a model as a function of its parameters, in modc and in Dynare, on Smets and Wouters's 2007 model.

    python benchmarks/as_function.py FOLDER [--repeats 3] [--parts rule posterior mode length]

FOLDER is Smets_Wouters_2007 in Johannes Pfeifer's collection DSGE_mod, which is no part of modc.
"""

import json
import os
import shutil
import statistics
import subprocess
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
#: All 230 quarters, from the values in estimated_params.
ESTIMATION = """estimation(datafile = usmodel_data, presample = 4, lik_init = 2, mode_compute = {search}, mh_replic = 0,
  plot_priors = 0, nograph) y;
"""
POSTERIOR = """x = set_prior(estim_params_, M_, options_);
limits = prior_bounds(bayestopt_, options_.prior_trunc);
seconds = zeros({calls}, 1);
for call = 1:{calls}
  started = tic;
  depth = dsge_likelihood(x*(1 - call/1e5), dataset_, dataset_info, options_, M_, estim_params_, bayestopt_, limits, oo_);
  seconds(call) = toc(started);
end
f = fopen('found.json', 'w'); fprintf(f, '[%.17g,%.17g,0]', median(seconds), -depth); fclose(f);
"""
HEIGHT = "f = fopen('found.json', 'w'); fprintf(f, '[%.17g,0]', oo_.posterior.optimization.log_density); fclose(f);\n"
#: Dynare stops updating its gain once that changes by less than 1e-6.
POSTERIORS_AGREE = 1e-3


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


def own_file(folder: Path, search: int) -> Path:
    os.environ["MODC_CACHE_DIR"] = str(folder / "cache")
    shutil.copytree(SOURCE, folder / "modc", dirs_exist_ok=True)
    path = folder / "modc" / "timed.mod"
    path.write_text(before_estimation() + ESTIMATION.format(search=search), encoding="latin-1")
    return path


def posterior(repeats: int, folder: Path) -> None:
    path = own_file(folder, search=0)
    import modc

    function = modc.load(path).posterior()

    def point(call: int) -> object:
        return function.initial * (1 - call / 1e5)

    function.gradient(function.initial)
    theirs, ours, gradients = [], [], []
    for _ in range(repeats):
        seconds, height = in_dynare(path.read_text(encoding="latin-1") + POSTERIOR.format(calls=CALLS), folder)
        theirs.append(seconds)
        ours.append(typical_seconds(lambda call: function(point(call))))
        gradients.append(typical_seconds(lambda call: function.gradient(point(call))))
    gap = abs(function(point(CALLS)) - height)
    if not gap < POSTERIORS_AGREE:
        sys.exit(f"the log posteriors differ by {gap:.1e}")
    peer, own, gradient = map(statistics.median, (theirs, ours, gradients))
    print(f"Dynare {1000 * peer:.1f} ms, modc {1000 * own:.2f} ms: {peer / own:.0f}×. They differ by {gap:.0e}")
    print(f"The gradient, with the value, takes {1000 * gradient:.2f} ms: {gradient / own:.1f} posteriors")


def mode(repeats: int, folder: Path) -> None:
    """Dynare runs once, since that takes minutes."""
    path = own_file(folder, search=4)
    began = time.perf_counter()
    [height] = in_dynare(path.read_text(encoding="latin-1") + HEIGHT, folder)
    peer, ours = time.perf_counter() - began, []
    # The first run fills the caches.
    for _ in range(repeats + 1):
        began = time.perf_counter()
        output = subprocess.run(["modc", "solve", path, "--json"], capture_output=True, check=True).stdout
        ours.append(time.perf_counter() - began)
    found, own = json.loads(output)["scenarios"][0]["estimations"][0]["mode"], statistics.median(ours[1:])
    print(
        f"Dynare reaches {height:.4f} in {peer:.0f} s, and modc {found['log_posterior']:.4f} in {own:.2f} s: {peer / own:.0f}×"
    )
    print(f"With an empty cache of compiled models, modc takes {ours[0]:.2f} s")


def length(repeats: int, folder: Path) -> None:
    """The same data ten times over: complete, and with gaps, which leave the filter no shortcut."""
    path = own_file(folder, search=0)
    import numpy as np
    from scipy.io import loadmat

    import modc

    model = modc.load(path)
    series = {
        name: values.ravel() for name, values in loadmat(SOURCE / "usmodel_data.mat").items() if name in model.variables
    }
    with_gaps = series | {"dy": np.where(np.arange(len(series["dy"])) % 4 == 1, np.nan, series["dy"])}

    def seconds(data: dict, times: int) -> float:
        function = model.posterior(data={name: np.tile(values, times) for name, values in data.items()})
        return statistics.median(typical_seconds(lambda _: function(function.initial)) for _ in range(repeats))

    for label, data in (("complete", series), ("with gaps", with_gaps)):
        short, long = seconds(data, 1), seconds(data, 10)
        print(
            f"{label}: {1000 * short:.2f} ms, and {1000 * long:.2f} ms for ten times the periods: {long / short:.1f}×"
        )


if __name__ == "__main__":
    if len(sys.argv) < 2 or not Path(sys.argv[1], f"{NAME}.mod").is_file():
        sys.exit(__doc__)
    SOURCE = Path(sys.argv.pop(1)).resolve()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    run_parts(__doc__, {"rule": rule, "posterior": posterior, "mode": mode, "length": length})
