"""A file's own figures: what is recorded, and what Matplotlib then draws."""

import json

import numpy as np
import pytest

import modc

HEAD = """var y; varexo e; parameters rho; rho = 0.5;
model; y = rho*y(-1) + e; end;
shocks; var e; stderr 2; end;
stoch_simul(order = 1, irf = 6, nograph, noprint);
"""
RESPONSE = 2 * 0.5 ** np.arange(6)


@pytest.fixture
def drawn():
    """The file's own Matplotlib figures."""

    def draw(lines):
        results = modc.loads(HEAD + lines).solve()
        assert json.loads(results.to_json())["skipped"] == []
        return [figure for figure in results.plot() if "_figure" in figure.get_label()]

    return draw


def test_a_file_that_plots_its_responses_gives_its_figure(cli, write, tmp_path):
    lines = "figure; plot(0:5, y_e, 'r--o'); title('Output'); legend('y');\nprint('-depsc', 'figs/irf.eps');"
    status, _, err = cli("solve", write(HEAD + lines), "--plot", "--report", "--out", tmp_path / "out")
    assert status == 0 and "notice" not in err
    assert (tmp_path / "out/m_figure_irf.png").read_bytes().startswith(b"\x89PNG")
    assert "m_figure_irf" in (tmp_path / "out/m.html").read_text(encoding="utf-8")
    [axes] = modc.load_results(tmp_path / "out/m.json").plot()[0].axes
    [line] = axes.lines
    assert line.get_xydata() == pytest.approx(np.c_[np.arange(6), RESPONSE])
    assert (line.get_color(), line.get_linestyle(), line.get_marker()) == ("#ff0000", "--", "o")
    assert axes.get_title() == "Output" and [text.get_text() for text in axes.get_legend().get_texts()] == ["y"]


def test_hold_decides_whether_a_plot_replaces_the_last(drawn):
    [figure] = drawn("subplot(1,2,1); plot(1:2); plot(1:3); subplot(122); plot(1:2); hold on; plot(1:4, [1:4; 2:5]);")
    assert [[len(line.get_xdata()) for line in axes.lines] for axes in figure.axes] == [[3], [2, 4, 4]]


def test_a_figure_is_kept_as_it_was_printed(drawn):
    figures = drawn("for k = 1:2\nclf; plot(k*y_e); saveas(gcf, ['f' num2str(k)], 'pdf');\nend\nfigure; plot(1); close")
    assert [figure.get_label() for figure in figures] == ["model_figure_f1", "model_figure_f2"]
    assert [figure.axes[0].lines[0].get_ydata()[0] for figure in figures] == pytest.approx([2, 4])


def test_properties_are_set_by_name_and_after_a_dot(drawn):
    [figure] = drawn(
        """h = plot([y_e -y_e]); set(h(1), 'Color', [0 1 0]); h(2).LineStyle = ':';
        ax = gca; ax.XTick = [1 3]; ax.XTickLabel = {'a', 'b'}; ax.YAxis.Exponent = 0; ax.Title.String = 'T';
        ylim([-3 inf]); set(gca, 'FontName', 'Times'); legend(h(2), {'_second'}, 'Location', 'SouthEast');"""
    )
    [axes] = figure.axes
    assert (axes.lines[0].get_color(), axes.lines[1].get_linestyle(), axes.get_title()) == ("#00ff00", ":", "T")
    assert [label.get_text() for label in axes.get_xticklabels()] == ["a", "b"] and axes.get_ylim()[0] == -3
    assert axes.get_legend().get_lines()[0].get_linestyle() == ":"
    assert axes.get_legend().get_texts()[0].get_text() == "_second"


def test_relabelled_ticks_stay_at_the_values_that_they_name(drawn):
    [figure] = drawn("plot(y_e/100); set(gca, 'YTickLabel', num2str(100*get(gca, 'YTick')'));")
    labels = [float(label.get_text()) for label in figure.axes[0].get_yticklabels()]
    assert len(labels) > 2 and labels == pytest.approx(100 * figure.axes[0].get_yticks())


def test_stacked_bars_part_by_sign(drawn):
    [figure] = drawn("bar([1 -2 3; 1 1 -1], 'stacked');")
    spans = [(bar.get_y(), bar.get_height()) for bar in figure.axes[0].patches]
    assert spans == [(0, 1), (0, 1), (0, -2), (1, 1), (1, 3), (0, -1)]


@pytest.mark.parametrize(
    "line",
    [
        "area([1 2; 3 4; 2 1]);",
        "fill([1 2 2], [0 0 1], [.8 .8 .8], 'EdgeColor', 'none');",
        "scatter(1:3, [2 1 3], 20, [1 2 3], 'filled'); colorbar;",
        "hist(y_e, 3);",
        "histogram(y_e, 'Normalization', 'pdf');",
        "barh([1 2; 3 4]);",
        "surf(1:3, 1:2, [1 2 3; 2 3 5]); zlabel('z'); view(20, 30);",
        "contourf([1 2 3; 2 3 5], [2 2]);",
        "[c, h] = contour(1:3, 1:2, [1 2 3; 2 3 5], 'ShowText', 'on');",
        "imagesc(eye(3));",
        "errorbar(1:2, [1 2], [.1 .2]); yline(0, 'k--', 'zero'); text(1, 1, {'a', 'b'});",
        "tiledlayout('flow'); nexttile; semilogy(y_e); nexttile; stem(y_e); sgtitle('all');",
        "yyaxis left; stairs(y_e); yyaxis right; plot(-y_e); ylabel('right');",
    ],
)
def test_each_kind_of_chart_is_drawn(drawn, line, tmp_path):
    [figure] = drawn(line)
    axes = figure.axes[0]
    assert axes.lines or axes.patches or axes.collections
    assert "incomplete" not in [text.get_text() for each in figure.axes for text in each.texts]
    figure.savefig(tmp_path / "figure.svg")


def test_hist_counts_as_octave_does(solve):
    lines = "[n, x] = hist([1 2 2 3 5], 4); fprintf('%g ', n, x, hist([1 2 2 3 5], [1 3 5]));"
    assert solve(HEAD + lines).reports[0].split() == "3 1 0 1 1.5 2.5 3.5 4.5 3 1 1".split()


def test_a_curve_that_is_unknown_is_marked_and_stops_no_solve():
    lines = "plot(mystery(1)); hold on; plot(y_e); legend('lost', 'kept'); title(mystery(2));\nsteady;"
    with pytest.warns(modc.ModcWarning, match="not drawn: modc has no function 'mystery'"):
        results = modc.loads(HEAD + lines).solve(strict=True)
    assert [entry["what"] for entry in json.loads(results.to_json())["skipped"]] == ["plot"]
    [axes] = results.plot()[0].axes
    assert [text.get_text() for text in axes.texts] == ["incomplete"]
    assert axes.get_legend().get_lines()[1].get_color() == axes.lines[0].get_color()


@pytest.mark.parametrize(
    ("label", "is_typeset"),
    [
        (r"'\pi_t^{e}'", True),
        (r"'$\hat{y}_t$ in \%', 'Interpreter', 'latex'", True),
        ("'y_obs in $ and $'", False),
        (r"'$\input{/etc/passwd}$', 'Interpreter', 'latex'", False),
        (r"'\alpha_t', 'Interpreter', 'none'", False),
        ("'$" + "{" * 200 + "}" * 200 + "$', 'Interpreter', 'latex'", False),
    ],
)
def test_tex_is_typeset_only_where_it_can_be_read(drawn, label, is_typeset, tmp_path):
    [figure] = drawn(f"plot(1:2); title({label});")
    assert figure.axes[0].title.get_parse_math() == is_typeset
    figure.savefig(tmp_path / "figure.svg")


@pytest.mark.parametrize(
    "line",
    ["plot([-1e308 1e308]); ylim([0 1e308]);", "surf(eye(2)); hold on; bar(1:2);", "h = plot(1:3); h.YData = 1:2;"],
)
def test_what_matplotlib_cannot_draw_still_gives_a_figure(drawn, line, tmp_path):
    [figure] = drawn(line)
    figure.savefig(tmp_path / "figure.svg")
    assert (tmp_path / "figure.svg").stat().st_size
