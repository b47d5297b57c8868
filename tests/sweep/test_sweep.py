"""Sweeps, against the exact solution of tests/data/harvest.mod."""

import csv
import multiprocessing
import os
import re
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path

import pytest
from numpy.testing import assert_allclose

import modc
from modc.report.panels import Figures
from modc.sweep import plot, processes
from modc.sweep.journal import Journal
from modc.sweep.points import sweep_points

ROOT = Path(__file__).parents[2]
HARVEST = ROOT / "tests" / "data" / "harvest.mod"
GRID = ["--over", "rho=0.1:0.6:6", "--over", "size=1:3:5"]


@pytest.fixture
def sweep(cli, tmp_path, monkeypatch):
    """The exit status, the table's rows and standard error. Drawing is slow, so it is left out unless asked for."""
    monkeypatch.chdir(tmp_path)

    def run(*words, model=HARVEST, jobs=1, drawing=lambda *_: Figures()):
        with monkeypatch.context() as patch:
            patch.setattr(plot, "sweep_figures", drawing)
            status, _, err = cli("sweep", model, "--jobs", jobs, *words)
        return status, table(Path(model).stem), err

    return run


def table(model="harvest"):
    file = Path(f"{model}_sweep.csv")
    return list(csv.DictReader(file.read_text(encoding="utf-8").splitlines())) if file.exists() else None


def column(rows, name):
    return [float(row[name]) for row in rows]


def assert_exact(rows, count, beta=0.5):
    assert len(rows) == count
    for row in rows:
        rho, size = float(row["rho"]), float(row["size"])
        end = 2 + size if row["scenario"] == "rise" else (4 - size) ** 0.5
        price = end / (1 - beta) + (2 - end) * rho / (1 - beta * rho)
        found = [float(row[name]) for name in ("x", "x.initial", "x.change", "p.impact")]
        assert_allclose(found, [end, 2, 50 * (end - 2), price], atol=1e-9)


def after_first_chain(monkeypatch, act):
    record, pending = Journal.record, [act]

    def record_and_act(*arguments):
        record(*arguments)
        if pending:
            pending.pop()()

    monkeypatch.setattr(Journal, "record", record_and_act)


def press_ctrl_c():
    raise KeyboardInterrupt


def test_a_grid_gives_a_table_and_a_plot(sweep):
    figures, draw = [], plot.sweep_figures

    def drawing(*arguments):
        figures.extend(draw(*arguments))
        return Figures(figures)

    status, rows, _ = sweep(*GRID, "--vars", "x,p", "--at", "2", "--scenario", "rise", drawing=drawing)
    assert (status, sorted(os.listdir())) == (0, ["harvest_sweep.csv", "harvest_sweep.png"])
    assert_exact(rows, 30)
    assert [(row["rho"], row["size"]) for row in rows[9:11]] == [("0.2", "3.0"), ("0.3", "1.0")]
    lines = figures[0].axes[0].lines
    assert len(lines) == 5
    assert_allclose(lines[0].get_ydata(), 3 - lines[0].get_xdata() ** 2)


def test_a_failed_point_is_a_row_with_its_reason(sweep):
    status, rows, err = sweep("--over", "size=3,5", "--over", "rho=0.5", "--scenario", "fall", "--scenario", "rise")
    assert (status, [row["status"] for row in rows]) == (1, ["ok", "ok", "failed", "ok"])
    assert rows[2]["reason"].startswith("harvest.mod:") and rows[2]["x"] == ""
    assert_exact(rows[:2] + rows[3:], 3)
    assert "1 of 4 solves failed, the first at size = 5" in err


def test_neither_order_nor_jobs_change_a_result(sweep):
    def by_point(rows):
        return sorted(sorted(row.items()) for row in rows)

    _, alone, _ = sweep(*GRID)
    status, together, _ = sweep("--over", "size=3:1:5", "--over", "rho=0.6:0.1:6", jobs=2)
    assert status == 0 and by_point(together) == by_point(alone)
    assert_exact(together, 60)


@pytest.mark.parametrize("dynamics", ["0", "0.1*y(-1) + 0.1*y(+1)"])
def test_a_neighbour_does_not_lead_to_another_root(sweep, dynamics):
    Path("roots.mod").write_text(
        f"var x y; parameters guess; guess = 1; model; x^2 = 4; y = {dynamics}; end;"
        "initval; x = guess; end; simul(periods = 2);"
    )
    _, rows, _ = sweep("--over", "guess=-3,-1,1,3", model="roots.mod")
    assert column(rows, "x.impact") == pytest.approx([-2, -2, 2, 2])


def test_newton_has_less_to_do_from_a_neighbour(sweep):
    _, rows, _ = sweep("--over", "shock=0.01:0.01001:3", "--scenario", "ability", model=ROOT / "models/accolley.mod")
    first, *later = column(rows, "iterations")
    assert max(later) < first


def test_accolleys_table_4_3_is_one_sweep(sweep):
    page = (ROOT / "docs" / "models" / "accolley.md").read_text(encoding="utf-8")
    _, _, model, *words = re.search(r"^modc sweep .*", page.replace("\\\n", ""), re.MULTILINE).group().split()
    status, rows, _ = sweep(*words, model=ROOT / model)
    leisure = [100 * ((1 - float(row["l1"])) / (1 - float(row["l1.initial"])) - 1) for row in rows]
    found = list(
        zip(column(rows, "c0.change"), leisure, column(rows, "nu.change"), column(rows, "y.change"), strict=True)
    )
    lines = [line for line in page.replace("−", "-").splitlines() if re.match(r"\| \d+% \|", line)]
    ours, papers = (
        [[float(cell) for cell in re.findall(form, line)] for line in lines] for form in (r"(\S+) \(", r"\((\S+)\)")
    )
    assert status == 0
    assert_allclose(found, ours, atol=0.00051)
    assert_allclose(found, papers, rtol=0.04)


def test_an_interrupted_sweep_resumes(sweep, monkeypatch):
    after_first_chain(monkeypatch, press_ctrl_c)
    assert sweep(*GRID)[:2] == (130, None)
    with open(".harvest_sweep.journal", "a") as journal:
        journal.write('["half a li')
    solved, solve = [], processes.solve_chain
    monkeypatch.setattr(processes, "solve_chain", lambda job, chain: solved.extend(chain) or solve(job, chain))
    status, rows, err = sweep(*GRID)
    assert 0 < len(solved) < 30 and f"resuming: {30 - len(solved)} of 30" in err
    assert (status, os.listdir()) == (0, ["harvest_sweep.csv"])
    assert_exact(rows, 60)


@pytest.mark.parametrize("change", ["file", "setting"])
def test_nothing_stale_is_resumed(sweep, monkeypatch, change):
    model = Path("harvest.mod")
    model.write_text(HARVEST.read_text())
    after_first_chain(monkeypatch, press_ctrl_c)
    assert sweep(*GRID, model=model)[0] == 130
    if change == "file":
        model.write_text(HARVEST.read_text().replace("beta = 0.5", "beta = 0.25"))
    _, rows, err = sweep(*GRID, *["--set", "beta=0.25"] * (change == "setting"), model=model)
    assert "resuming" not in err
    assert_exact(rows, 60, beta=0.25)


@pytest.mark.skipif(os.name != "posix", reason="signals a process group")
@pytest.mark.slow
def test_ctrl_c_ends_the_workers_quietly(tmp_path):
    command = [sys.executable, "-m", "modc", "sweep", HARVEST, "--over", "size=0:1:20000", "--jobs", "2"]
    with subprocess.Popen(
        command,
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        # A shell starts background jobs with Ctrl-C ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as child:
        journal = tmp_path / ".harvest_sweep.journal"
        while child.poll() is None and not (journal.exists() and journal.stat().st_size):
            time.sleep(0.05)
        os.killpg(child.pid, signal.SIGINT)
        # The pipe closes only when the workers have gone too.
        assert child.communicate()[1] == "interrupted: the same command resumes the sweep\n"
    assert (child.returncode, os.listdir(tmp_path)) == (130, [journal.name])


@pytest.mark.slow
def test_a_local_worker_is_lost(sweep, monkeypatch):
    before = set(multiprocessing.active_children())
    after_first_chain(monkeypatch, lambda: (set(multiprocessing.active_children()) - before).pop().kill())
    status, rows, _ = sweep("--over", "rho=0.1:0.6:6", "--over", "size=1:3:8", jobs=2)
    assert status == 0
    assert_exact(rows, 96)


@pytest.mark.slow
def test_a_cluster_without_a_shared_disk_loses_a_worker(sweep, monkeypatch, tmp_path_factory):
    from distributed import LocalCluster

    model = Path("harvest.mod")
    model.write_text(HARVEST.read_text())
    with LocalCluster(
        n_workers=0,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    ) as cluster:
        address, elsewhere = cluster.scheduler_address, tmp_path_factory.mktemp("worker")
        command = [sys.executable, "-m", "distributed.cli.dask_worker", address, "--host", "127.0.0.1"]
        command += ["--nthreads", "1", "--no-nanny", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        environment = os.environ | {"MODC_CACHE_DIR": str(elsewhere / "cache")}
        workers = [subprocess.Popen(command, cwd=elsewhere, env=environment, stderr=subprocess.DEVNULL) for _ in "ab"]
        unfinished = []

        def lose_a_worker():
            unfinished.extend(task for task in list(cluster.scheduler.tasks.values()) if task.state != "memory")
            model.unlink()
            workers[0].kill()

        try:
            cluster.wait_for_workers(2, timeout=120)
            after_first_chain(monkeypatch, lose_a_worker)
            status, rows, _ = sweep(
                "--over", "rho=0.1:0.6:11", "--over", "size=1:3:11", "--scheduler", address, model=model
            )
            assert unfinished and len(cluster.scheduler.workers) == 1
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()
    assert status == 0 and not (elsewhere / "cache").exists()
    assert_exact(rows, 242)


def test_a_scheduler_that_is_not_there(sweep, monkeypatch):
    monkeypatch.setattr("modc.core.cluster.CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        status, _, err = sweep(*GRID, "--scheduler", f"tcp://127.0.0.1:{deaf.getsockname()[1]}")
    assert (status, os.listdir()) == (2, []) and "cannot reach a Dask scheduler" in err


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ([], "needs its points"),
        (["--over", "rho=0:1"], "START:STOP:COUNT"),
        (["--over", "rho=0:1:0.1"], "counts the points"),
        (["--over", "rho=0:1:2000", "--over", "size=0:1:2000"], "limit"),
        (["--over", "rh=0:1:3"], "did you mean 'rho'"),
        (["--over", "rho=0,1", "--over", "rho=2"], "swept twice"),
        ([*GRID, "--set", "rho=1"], "both set and swept"),
        ([*GRID, "--vars", "z"], "no variable 'z'"),
        ([*GRID, "--jobs", "0"], "whole number"),
        (["--points", "absent.csv"], "no such file"),
    ],
)
def test_faulty_calls(sweep, words, cause):
    status, _, err = sweep(*words)
    assert (status, os.listdir()) == (2, []) and cause in err


def test_points_from_a_file_keep_their_order_and_labels(sweep):
    Path("points.csv").write_text("case,rho\n=high,0.6\nlow,0.1\n")
    _, rows, _ = sweep("--points", "points.csv", "--over", "size=1,2", "--scenario", "rise")
    assert [row["label"] for row in rows] == ["'=high", "'=high", "low", "low"]
    assert_exact(rows, 4)


@pytest.mark.parametrize(
    "data",
    [
        b"rho,size\n0.5,-2\n0.125,1e3",
        b"\xef\xbb\xbfRho;Size;\r\n0,5;-2;\r\n;;\r\n0,125;1000;\r\n",
        "rho\tsize\n0.5\t−2\n0.125\t1000\n".encode("utf-16"),
        'sep=,\nMy runs, März\n\n"rho", "size"\n"0,5", -2\n"0,125", 1000\n'.encode("cp1252"),
        b",rho,size\n0,0.5,-2\n1,0.125,1000\n",
    ],
)
def test_points_as_people_save_them(tmp_path, data):
    (tmp_path / "points.csv").write_bytes(data)
    points = sweep_points([], tmp_path / "points.csv", ["rho", "size"])
    assert (points.names, points.values) == (("rho", "size"), [(0.5, -2), (0.125, 1000)])


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("rho,siz\n1,2", 1, "did you mean 'size'"),
        ("rho,size\n1,2\n1,", 3, "no value for 'size'"),
        ("rho,size\n0,5,2", 2, "without a heading"),
        ("rho;size\n1;1,250", 2, "ambiguous"),
        ("rho;size\n0,5;1.250", 2, "ambiguous"),
        ("rho\n\nnan", 3, "not a number"),
        ("rho\n", 1, "no rows"),
        ("1,2\n", 1, "no line names a parameter"),
    ],
)
def test_faulty_points(tmp_path, text, line, cause):
    (tmp_path / "points.csv").write_text(text)
    with pytest.raises(modc.ModelError, match=cause) as caught:
        sweep_points([], tmp_path / "points.csv", ["rho", "size"])
    assert caught.value.line == line
