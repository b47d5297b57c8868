"""Nothing is lost, and neither an interruption nor the workers change a draw."""

import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest

import modc
from modc.estimation.sampling import chain, running
from modc.estimation.sampling.saved import load_sampling

DATA = Path(__file__).parents[2] / "data"
WALK = "mh_replic = 40, mh_jscale = 1"
NUTS = "posterior_sampling_method = 'nuts', mh_replic = 20, mh_nblocks = 1"
PARTICLES = "posterior_sampling_method = 'hssmc', posterior_sampler_options = ('particles', 100)"


@pytest.fixture
def draws(sample, one_peak):
    return lambda options, **how: sample(one_peak, options, **how).estimations[-1].draws


@pytest.fixture
def interrupted(sample, one_peak, monkeypatch):
    """Presses Ctrl-C after so many steps, or stages."""

    def run(options, folder, steps):
        lines = iter(range(steps))

        def say(self, line):
            if line.startswith("sampling") and next(lines, None) is None:
                raise KeyboardInterrupt

        with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
            patch.setattr(chain, "_STRETCH_SECONDS", 0.0)
            patch.setattr("modc.report.progress.Progress.say", say)
            sample(one_peak, options, chains=folder)

    return run


@pytest.mark.parametrize(
    ("options", "steps"),
    [
        (WALK, 50),
        (PARTICLES, 2),
        pytest.param(NUTS, 90, marks=pytest.mark.slow),
        ("posterior_sampling_method = 'slice', mh_replic = 6", 45),
    ],
)
def test_an_interrupted_run_goes_on_to_the_same_draws(draws, interrupted, tmp_path, monkeypatch, options, steps):
    unbroken = draws(options)
    interrupted(options, tmp_path, steps)
    saved = load_sampling(tmp_path / "m_chains.npz")
    assert sum(each.steps for each in saved.chains) + sum(each.stage + 1 for each in saved.populations) == steps + 1
    # What is saved is not begun again.
    monkeypatch.setattr("modc.run.estimation.chains.scattered_start", None)
    monkeypatch.setattr(running, "first_population", None)
    assert draws(options, chains=tmp_path).equals(unbroken)


def test_load_mh_file_adds_to_the_chains(draws, interrupted, sample, one_peak, tmp_path):
    whole, more = draws(WALK.replace("40", "100")), WALK.replace("40", "30") + ", load_mh_file"
    draws(WALK, chains=tmp_path)
    interrupted(more, tmp_path, 7)
    assert len(draws(more, chains=tmp_path)) == 70
    assert draws(more, chains=tmp_path).equals(whole)
    assert draws("mh_replic = 0, load_mh_file, mode_compute = 0", chains=tmp_path).equals(whole)
    in_one_file = sample(one_peak, WALK, "estimation(mh_replic = 60, load_mh_file);")
    assert in_one_file.estimations[1].draws.equals(whole)


@pytest.mark.parametrize("change", ["data", "prior", "equation"])
def test_stale_chains_are_refused(sample, one_peak, tmp_path, change):
    sample(one_peak, WALK, chains=tmp_path)
    before = (tmp_path / "m_chains.npz").read_bytes()
    changed = {
        "data": one_peak._replace(data=one_peak.data + 1e-6),
        "prior": one_peak._replace(text=one_peak.text.replace("0.5, 0.2", "0.5, 0.21")),
        "equation": one_peak._replace(text=one_peak.text.replace("+ e;", "+ 1.01*e;")),
    }[change]
    with pytest.raises(modc.ModelError, match="load_mh_file cannot add to them"):
        sample(changed, WALK + ", load_mh_file", chains=tmp_path)
    afresh = sample(changed, WALK, chains=tmp_path)
    assert afresh.estimations[0].draws.equals(sample(changed, WALK).estimations[0].draws)
    assert "new ones start" in afresh.notices[0] and (tmp_path / "m_chains_earlier.npz").read_bytes() == before


def test_a_damaged_file_and_a_later_format(draws, tmp_path):
    file = tmp_path / "m_chains.npz"
    draws(WALK, chains=tmp_path)
    file.write_bytes(file.read_bytes()[:900])
    with pytest.raises(modc.ModelError, match="damaged"):
        draws(WALK, chains=tmp_path)
    np.savez(file, header='{"format": 2}')
    with pytest.raises(modc.ModelError, match="upgrade modc"):
        draws(WALK, chains=tmp_path)


@pytest.mark.parametrize("method", ["random_walk_metropolis_hastings", "nuts", "slice", "hssmc"])
def test_chains_of_format_1_go_on(tmp_path, method):
    kept = DATA / "chains_format_1" / f"{method}.npz"
    shutil.copy(kept, tmp_path / "autoregression_chains.npz")
    options = {"load_mh_file": True, "mh_replic": 2, "mh_drop": 0}
    estimation = (
        modc.load(DATA / "autoregression.mod").solve(options=options, chains=tmp_path)["baseline"].estimations[0]
    )
    assert estimation.posterior["method"] == method
    with np.load(kept) as saved:
        if method == "hssmc":
            assert len(estimation.draws.loc[1]) == len(saved["population_0_free"])
        else:
            assert np.array_equal(estimation.draws.loc[1][:-2], saved["draws_0"][:, :-1])


@pytest.mark.slow
@pytest.mark.parametrize("options", [WALK + ", smoother", PARTICLES])
def test_processes_and_a_cluster_give_the_same_results(model_file, one_peak, options):
    from distributed import LocalCluster

    model = modc.load(model_file(one_peak, options))
    alone = model.solve(jobs=1).to_json()
    assert model.solve(jobs=2).to_json() == alone
    quiet = {"dashboard_address": None, "scheduler_kwargs": {"dashboard": False, "dashboard_address": "127.0.0.1:0"}}
    with LocalCluster(n_workers=1, threads_per_worker=2, host="127.0.0.1", **quiet) as cluster:
        assert model.solve(scheduler=cluster.scheduler_address).to_json() == alone


@pytest.mark.slow
def test_a_killed_process_goes_on(model_file, one_peak, tmp_path):
    file, saved = model_file(one_peak, "mh_replic = 5000"), tmp_path / "out" / "m_chains.npz"
    command = [sys.executable, "-m", "modc", "solve", file, "--out", saved.parent, "--jobs", "2"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        while not saved.exists() and process.poll() is None:
            time.sleep(0.02)
        process.kill()
    assert process.returncode == -signal.SIGKILL
    resumed, unbroken = (modc.load(file).solve(chains=folder, jobs=1) for folder in (saved.parent, None))
    assert resumed.to_json() == unbroken.to_json()
