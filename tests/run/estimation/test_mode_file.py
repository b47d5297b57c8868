"""Mode files: Dynare's, modc's own, and the mode of an earlier estimation."""

import io
from pathlib import Path

import numpy as np
import pytest
from scipy.io import loadmat, savemat

import modc
from modc.estimation.results import Estimation
from modc.report.mode_file import save_mode
from modc.run.estimation.mode_file import mode_file_values, remember_mode

DATA = Path(__file__).parents[2] / "data" / "estimation"
MODE = {"a": 1.5, "stderr y": 0.1, "corr e,u": 0.25, "stderr u": 2.0}


def estimation():
    mode = {"values": MODE, "log_posterior": -7.0, "covariance": np.diag([1, 0.5, 0.25, 0.125])}
    return Estimation(4, {}, mode, measured=["y", "x"])


def mat_file(values, names=None):
    stream = io.BytesIO()
    savemat(stream, {"xparam1": values} | ({"parameter_names": names} if names is not None else {}))
    return stream.getvalue()


@pytest.fixture
def values_in(state_after):
    def read(contents, names=tuple(MODE), **options):
        # Any statement that names the file has the module carry it.
        state = state_after("data(file = saved);", {"saved.mat": contents})
        return mode_file_values(state, {"mode_file": "saved", **options}, names, None)

    return read


def test_a_file_of_dynare_5(values_in):
    names = ["a", "corr x,y", "stderr x", "corr e,u", "stderr y", "stderr u"]
    found = values_in((DATA / "dynare_5_mode.mat").read_bytes(), names)
    assert [found["a"], found["corr x,y"], found["corr e,u"]] == pytest.approx([0.92827, 3.6251e-4, -0.08564], 1e-4)


def test_a_file_of_the_first_release_that_wrote_one(values_in):
    assert values_in((DATA / "format_1_mode.mat").read_bytes()) == MODE


@pytest.mark.parametrize(
    "names", [None, ["SE_u", "SE_EOBS_y", "CC_e_u", "a"], np.array(["u", "y", "corr u, e", "a"], object)]
)
def test_older_names_or_none(values_in, names):
    assert values_in(mat_file([2, 0.1, 0.25, 1.5], names)) == MODE


def test_a_file_of_other_quantities_only_starts_a_search(values_in):
    contents = mat_file([1.5, 0.9], ["a", "rho"])
    assert values_in(contents) == {"a": 1.5}
    with pytest.raises(modc.ModelError, match="no value for 'stderr y', 'corr e,u' and 'stderr u'"):
        values_in(contents, mode_compute=0)


@pytest.mark.parametrize(
    ("contents", "words"),
    [
        (mat_file([1, 2]), "2 values and no names"),
        (mat_file([1, 2], ["a"]), "not a name for each"),
        (mat_file([np.nan], ["a"]), "not a finite number"),
        (mat_file("text"), "no mode file"),
    ],
)
def test_a_bad_file(values_in, contents, words):
    with pytest.raises(modc.ModelError, match=words):
        values_in(contents)


def test_what_modc_writes_is_in_dynares_order(tmp_path):
    saved = loadmat(save_mode(estimation(), tmp_path / "m_mode.mat"), squeeze_me=True)
    assert saved["parameter_names"].tolist() == ["u", "y", "corr e, u", "a"]
    assert (saved["xparam1"].tolist(), saved["fval"]) == ([2, 0.1, 0.25, 1.5], 7)
    np.testing.assert_allclose(saved["hh"], np.diag([8, 2, 4, 1]))


@pytest.mark.parametrize("name", ["m_mode", "m/Output/m_mode", "./m/Output/m_mode.mat"])
def test_an_earlier_estimation_wins_over_the_file(state_after, name):
    state = state_after(f"varobs y x; data(file = '{name}');", {name.removesuffix(".mat") + ".mat": mat_file([0] * 4)})
    state.estimation.options["mode_file"] = name
    remember_mode(state, estimation())
    assert "mode_file" not in state.estimation.options
    assert mode_file_values(state, {"mode_file": name}, list(MODE), None) == MODE
