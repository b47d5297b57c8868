"""What a second run leaves in the folder of the first."""

import os

import modc
from modc.core.files import clear_out, write_atomically

MODEL = """var y; varexo e; parameters a; a = 0.5; model; y = a*y(-1) + e; end;
scenario one; end; scenario two; end; steady; simul(periods = 2);"""


def test_a_rerun_removes_its_own_stale_tables_and_nothing_else(tmp_path):
    modc.loads(f"{MODEL} simul(periods = 3); stoch_simul(order = 1);").solve(sensitivity=["a"]).save(tmp_path)
    others = {file.name for file in tmp_path.glob("model_two_*")} | {"model_one_notes.csv", "other_one_path2.csv"}
    for name in [*others, ".0123456789ab.partial"]:
        (tmp_path / name).touch()
    assert (tmp_path / "model_one_path2.csv").exists() and "model_two_path2.csv" in others
    written = modc.loads(MODEL).solve(scenarios=["one"]).save(tmp_path)
    assert {file.name for file in tmp_path.iterdir()} == {file.name for file in written} | others


def test_a_plot_with_fewer_pages_removes_the_old_ones(tmp_path):
    (tmp_path / "model_page2.png").touch()
    modc.loads(MODEL).solve().plot().save(tmp_path)
    assert [file.name for file in tmp_path.iterdir()] == ["model.png"]


def test_a_write_survives_another_run_clearing_the_folder(tmp_path, monkeypatch):
    replace = os.replace

    def after_clearing(*paths):
        monkeypatch.setattr(os, "replace", replace)
        clear_out(tmp_path)
        replace(*paths)

    monkeypatch.setattr(os, "replace", after_clearing)
    write_atomically(tmp_path / "kept.csv", "whole")
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("kept.csv", "whole")]
