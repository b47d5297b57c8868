"""Time the samplers, in modc and in Dynare, on Smets and Wouters's 2007 model and the sample of their paper.

    python benchmarks/sampling.py FOLDER [--parts speed particles]

FOLDER is Smets_Wouters_2007 in Johannes Pfeifer's collection DSGE_mod, which is no part of modc.
"""

import json
import shutil
import sys
from pathlib import Path

from processes import Cost, measure, run_parts

NAME = "Smets_Wouters_2007"
#: 1966Q1 to 2004Q4, after four quarters that only train the filter.
ESTIMATION = """
estimation(datafile = usmodel_data, first_obs = 71, nobs = 160, presample = 4, lik_init = 2, plot_priors = 0, nograph,
  nodiagnostic, {options}) y;
"""
AT_MODE = "mode_compute = 0, mode_file = found_mode, mh_nblocks = 2"
WALK = AT_MODE + ", mh_jscale = 0.3, mh_drop = 0.2, mh_replic = {draws}"
#: Dynare's pace is the difference between two runs, which leaves out all that it does before and after the draws.
PEER_DRAWS, OWN_DRAWS = (250, 1250), 150_000
#: The posterior means in Tables 1A and 1B of "Shocks and frictions in US business cycles".
PAPER = {
    "csadjcost": 5.74,
    "csigma": 1.38,
    "chabb": 0.71,
    "cprobw": 0.70,
    "csigl": 1.83,
    "cprobp": 0.66,
    "cindw": 0.58,
    "cindp": 0.24,
    "czcap": 0.54,
    "cfc": 1.60,
    "crpi": 2.04,
    "crr": 0.81,
    "cry": 0.08,
    "crdy": 0.22,
    "constepinf": 0.78,
    "constebeta": 0.16,
    "constelab": 0.53,
    "ctrend": 0.43,
    "calfa": 0.19,
    "stderr ea": 0.45,
    "stderr eb": 0.23,
    "stderr eg": 0.53,
    "stderr eqs": 0.45,
    "stderr em": 0.24,
    "stderr epinf": 0.14,
    "stderr ew": 0.24,
    "crhoa": 0.95,
    "crhob": 0.22,
    "crhog": 0.97,
    "crhoqs": 0.71,
    "crhoms": 0.15,
    "crhopinf": 0.89,
    "crhow": 0.96,
    "cmap": 0.69,
    "cmaw": 0.84,
    "cgy": 0.52,
}


def write_file(folder: Path, name: str, options: str) -> None:
    model = (SOURCE / f"{NAME}.mod").read_text(encoding="latin-1").partition("\nestimation(")[0]
    (folder / f"{name}.mod").write_text(model + ESTIMATION.format(options=options), encoding="latin-1")


def find_mode(folder: Path) -> None:
    """Both programs start from this one file."""
    shutil.copy(SOURCE / "usmodel_data.mat", folder)
    write_file(folder, "found", "mh_replic = 0")
    measure(["modc", "solve", "found.mod", "--out", "."], folder)


def in_modc(folder: Path, options: str) -> tuple[dict, Cost]:
    write_file(folder, "own", options)
    measure(["modc", "check", "own.mod"], folder)
    output, cost = measure(["modc", "solve", "own.mod", "--json"], folder, seconds=3600)
    return json.loads(output)["scenarios"][0]["estimations"][0]["posterior"], cost


def dynare_seconds(folder: Path, draws: int) -> float:
    write_file(folder, f"peer{draws}", WALK.format(draws=draws))
    return measure(["octave-cli", "-q", "--eval", f"dynare peer{draws} nolog"], folder, seconds=3600)[1].seconds


def describe(label: str, posterior: dict, cost: Cost) -> None:
    print(
        f"{label}: {cost}; least ESS {min(posterior['ess'].values()):.0f}, largest R-hat {max(posterior['r_hat'].values()):.3f},"
        f" log data density {posterior['log_data_density']:.2f}"
    )


def speed(repeats: int, folder: Path) -> None:
    """Each runs once. Dynare's walk is modc's, so its effective size per draw is taken from modc's much longer chains."""
    find_mode(folder)
    short, long = (dynare_seconds(folder, draws) for draws in PEER_DRAWS)
    peer_pace = 2 * (PEER_DRAWS[1] - PEER_DRAWS[0]) / (long - short)
    walk, walk_cost = in_modc(folder, WALK.format(draws=OWN_DRAWS))
    nuts, nuts_cost = in_modc(folder, f"{AT_MODE}, posterior_sampling_method = 'nuts'")
    describe("Random walk", walk, walk_cost)
    describe("NUTS", nuts, nuts_cost)

    pace = 2 * OWN_DRAWS / walk_cost.seconds
    print(f"Draws a second: Dynare {peer_pace:.1f}, modc {pace:.0f}: {pace / peer_pace:.0f}×")
    peer_worth = peer_pace * min(walk["ess"].values()) / (walk["chains"] * walk["draws"])
    worth = min(nuts["ess"].values()) / nuts_cost.seconds
    print(f"Least ESS a second: Dynare's walk {peer_worth:.3f}, NUTS {worth:.1f}: {worth / peer_worth:.0f}×\n")
    print("| Quantity | Paper | NUTS | Random walk |\n|---|---|---|---|")
    for name, value in PAPER.items():
        print(f"| `{name}` | {value:.2f} | {nuts['mean'][name]:.3f} | {walk['mean'][name]:.3f} |")


def particles(repeats: int, folder: Path) -> None:
    find_mode(folder)
    posterior, cost = in_modc(folder, f"{AT_MODE}, posterior_sampling_method = 'hssmc'")
    describe("hssmc", posterior, cost)
    gap = max(abs(posterior["mean"][name] - value) / posterior["std"][name] for name, value in PAPER.items())
    print(f"Its means are within {gap:.2f} standard deviations of the paper's, after {posterior['stages']} stages")
    print(f"The populations' log data densities are {posterior['log_data_densities']}")


if __name__ == "__main__":
    if len(sys.argv) < 2 or not Path(sys.argv[1], f"{NAME}.mod").is_file():
        sys.exit(__doc__)
    SOURCE = Path(sys.argv.pop(1)).resolve()
    run_parts(__doc__, {"speed": speed, "particles": particles})
