"""What the plots draw, read back from the figures."""

import os
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import modc

HARVEST = (Path(__file__).parents[1] / "data" / "harvest.mod").read_text()
TIME = np.arange(62)


def drawn(axes):
    return [line.get_ydata() for line in axes.lines]


def legend(figure):
    return [text.get_text() for text in figure.legends[0].get_texts()]


@pytest.fixture(scope="module")
def results():
    return modc.loads(HARVEST).solve()


def test_a_panel_for_each_variable_with_scenarios_and_steady_states(results):
    [figure] = results.plot()
    assert [axes.get_title() for axes in figure.axes] == ["Stock (x)", "Price (p)", "gap", "a"]
    assert legend(figure) == ["rise", "fall", "steady state", "initial steady state"]
    rise, fall = (values for values in drawn(figure.axes[0]) if len(values) > 2)
    assert_allclose([rise, fall], [3 - 0.5**TIME, 3**0.5 + (2 - 3**0.5) * 0.5**TIME])
    assert {round(values[0], 6) for values in drawn(figure.axes[0]) if len(values) == 2} == {2, 3, 1.732051}


def test_percentage_deviations_and_a_steady_state_of_zero(results):
    gap, stock = results.plot(["g*", "x"], percent=True)[0].axes
    assert_allclose(drawn(stock)[0], 50 * (1 - 0.5**TIME))
    assert_allclose(drawn(gap)[0][1:], 0.5 ** TIME[1:], atol=1e-12)
    assert "difference, not %" in gap.get_title()


def test_a_variable_without_history_starts_in_period_1():
    text = HARVEST.split("steady;")[0] + "steady; histval; x(0) = 1; end; simul(periods = 40);"
    stock, price = modc.loads(text).solve().plot(["x", "p"])[0].axes
    assert drawn(stock)[0][0] == 1
    assert np.isnan(drawn(price)[0][0]) and np.isfinite(drawn(price)[0][1:]).all()


def test_rplot_shares_one_pair_of_axes(cli, tmp_path):
    _, figure = modc.loads(HARVEST + "rplot x a;").solve(scenarios=["rise"]).plot(["gap"])
    assert (figure.get_label(), legend(figure)) == ("model_rplot1", ["Stock (x)", "a"])
    assert_allclose([values[1] for values in drawn(figure.axes[0])], [2.5, 3])
    (tmp_path / "model.mod").write_text(HARVEST + "rplot x a;")
    assert "only with --plot" in cli("solve", tmp_path / "model.mod")[2]


def test_dsample_chooses_the_periods_of_a_later_rplot():
    _, whole, part = modc.loads(HARVEST + "rplot x; dsample 1 2; rplot x a;").solve(scenarios=["rise"]).plot(["gap"])
    assert_allclose(drawn(part.axes[0])[0], drawn(whole.axes[0])[0][1:3])


def test_steady_states_alone_become_bars():
    results = modc.loads(HARVEST.split("perfect_foresight_setup")[0]).solve(scenarios=["rise"])
    assert [bar.get_width() for bar in results.plot(["x", "p"])[0].axes[0].patches] == pytest.approx([2, 4, 3, 6])
    assert [bar.get_width() for bar in results.plot(["x"], percent=True)[0].axes[0].patches] == pytest.approx([50])


def test_a_saddle_path_gets_its_phase_diagram():
    text = """var k c; model(continuous); dot(k) = k^0.3 - c - 0.1*k; dot(c) = c*(0.3*k^(-0.7) - 0.15); end;
        initval; k = 3; c = 1; end; histval; k(0) = 1; end; saddle_path(horizon = 20);"""
    results = modc.loads(text).solve()
    assert "Eigenvalues: -" in str(results)
    _, phase = results.plot()
    assert (phase.get_label(), phase.axes[0].get_xlabel()) == ("model_baseline_phase", "k")


def test_a_hundred_variables_fill_five_pages():
    loop = "@#for i in 1:100\n{}\n@#endfor\n".format
    text = f"{loop('var x@{i};')}model;\n{loop('x@{i} = 0.5*x@{i}(-1) + @{i};')}end; simul(periods = 3);"
    figures = modc.loads(text).solve().plot()
    assert [len(figure.axes) for figure in figures] == [20] * 5
    assert [axes.get_title() for figure in figures for axes in figure.axes] == [f"x{i}" for i in range(1, 101)]


@pytest.mark.parametrize(("format", "mark"), [("png", b"\x89PNG"), ("pdf", b"%PDF"), ("svg", b"<?xml")])
def test_plot_writes_into_the_current_folder_and_labels_stay_text(cli, tmp_path, monkeypatch, format, mark):
    monkeypatch.chdir(tmp_path)
    # As mathematics, this label would not parse.
    Path("model.mod").write_text(HARVEST.replace("Stock", r"$ or \frac{ <b> $"))
    status, _, err = cli("solve", "model.mod", "--plot", "--vars", "x", "--format", format)
    assert (status, err, len(os.listdir())) == (0, f"wrote model.{format}\n", 2)
    assert Path(f"model.{format}").read_bytes().startswith(mark)


def test_pages_are_numbered_files_or_one_pdf(results, tmp_path):
    figures = results.plot(["x"])
    figures += results.plot(["p"])
    assert [file.name for file in figures.save(tmp_path, "svg")] == ["model_page1.svg", "model_page2.svg"]
    [document] = figures.save(tmp_path, "pdf")
    assert b"/Count 2" in document.read_bytes()
