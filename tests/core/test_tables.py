"""One reader serves a model's data and a sweep's points."""

import pytest

import modc

MODEL = "var y; varexo e; model; y = y(-1)/2 + e; end; initval_file(datafile = paths.csv); simul(periods = 2);"


@pytest.mark.parametrize(
    "data",
    [
        b"y,e\n1.5,0\n0,0.25\n0,1\n",
        b"Projection for y, revised\r\n\r\nyear;y;e;\r\n2030;1,5;0;\r\n2031;0;0,25;\r\n;;;\r\n2032;0;1;\r\n",
        "y\te\n1.5\t0\n0\t2.5E-1\n0\t1".encode("utf-16"),
    ],
)
def test_a_data_file_as_people_save_it(tmp_path, data):
    (tmp_path / "m.mod").write_text(MODEL)
    (tmp_path / "paths.csv").write_bytes(data)
    scenario = modc.load(tmp_path / "m.mod").solve()["baseline"]
    assert scenario.path["y"] == pytest.approx([1.5, 1, 1.5]) and not scenario.notices


def test_a_comma_that_may_group_thousands_is_refused(tmp_path):
    (tmp_path / "m.mod").write_text(MODEL)
    (tmp_path / "paths.csv").write_text("y;e\n1;0\n1,500;0\n0;1\n")
    with pytest.raises(modc.ModelError, match="ambiguous") as caught:
        modc.load(tmp_path / "m.mod")
    assert caught.value.line == 3 and caught.value.file.endswith("paths.csv")


@pytest.mark.parametrize(
    ("label", "encoding", "told"), [("Fæhn", "cp1252", True), ("Fæhn", "utf-8", False), ("Bye", "cp1252", False)]
)
def test_a_guessed_encoding_is_named_when_a_label_depends_on_it(cli, tmp_path, label, encoding, told):
    (tmp_path / "m.mod").write_text("var y; parameters a; a = 1; model; y = a; end; steady;")
    (tmp_path / "p.csv").write_text(f"Scénarios\nlabel,a\n{label},2\n", encoding=encoding)
    status, _, errors = cli("sweep", tmp_path / "m.mod", "--points", tmp_path / "p.csv", "--out", tmp_path, "--jobs", 1)
    assert status == 0 and ("Windows-1252 was assumed" in errors) == told


def test_so_is_that_of_a_model_file(cli, tmp_path):
    (tmp_path / "m.mod").write_text("var y (long_name = 'dépense'); model; y = 1; end; steady;", encoding="cp1252")
    assert "Windows-1252 was assumed: if 'dépense' looks wrong" in cli("solve", tmp_path / "m.mod")[2]
