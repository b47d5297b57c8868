"""The HTML report. `pytest -m browser` opens it in Chromium."""

import re
import shutil
from pathlib import Path
from xml.etree import ElementTree

import pytest

import modc

HARVEST = (Path(__file__).parents[1] / "data" / "harvest.mod").read_text()
MARKUP = "<script>document.title = 1</script>"


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    text = HARVEST.replace("Stock", MARKUP).replace("'price'", f"'{MARKUP}'").replace("beta*p(+1)", "p(+1)/(1/beta)")
    return modc.loads(text).solve().report(tmp_path_factory.mktemp("report") / "page.html", ["x", "p"])


def equations(page):
    """Each as a tree, which also shows that it is well formed."""
    found = re.findall(r'<div class="equation">.*?</div>', page.read_text(encoding="utf-8"))
    return [ElementTree.fromstring(text.replace("<wbr>", "")) for text in found]


def linear(node):
    """MathML in one line, with braces for its structure."""
    parts = [linear(child) for child in node]
    shapes = {"mfrac": "{%s}/{%s}", "msup": "%s^{%s}", "msub": "%s_{%s}", "msubsup": "%s_{%s}^{%s}", "msqrt": "√{%s}"}
    return shapes[node.tag] % tuple(parts) if node.tag in shapes else (node.text or "") + "".join(parts)


def test_the_page_has_every_part_and_needs_no_other_file(page):
    text = page.read_text(encoding="utf-8")
    for part in ("Parameters", "Steady state", "Eigenvalues", "largest residual", "<td>+50.000%</td>", "Scenario fall"):
        assert part in text
    assert {
        address[:1] if address[0] == "#" else address[:5] for address in re.findall(r'(?:src|href)="(.*?)"', text)
    } == {"#", "data:"}
    assert "<script" not in text and text.count("&lt;script&gt;") >= 2


@pytest.mark.parametrize(
    ("written", "typeset"),
    [
        ("x(-1)^alpha - (alpha - 1)", "x_{t−1}^{α}−(α−1)"),
        ("-(x(+2) + 1)*alpha/(1 + lambda_2)", "{(−(x_{t+2}+1))α}/{1+λ_{2}}"),
        ("2*3^alpha + (alpha^2)^3", "2·3^{α}+(α^{2})^{3}"),
        ("(alpha < 1)*max(alpha, 1e-7) + sqrt(alpha)", "(α<1)max(α,(1×10^{−7}))+√{α}"),
    ],
)
def test_equations_are_typeset_as_they_are_meant(tmp_path, written, typeset):
    text = f"var x; parameters alpha lambda_2; alpha = 0.5; lambda_2 = 1; model; x = {written}; end;"
    page = modc.loads(text).solve().report(tmp_path / "page.html")
    assert linear(equations(page)[0]) == "x_{t}=" + typeset


def test_a_failed_run_says_so(cli, tmp_path):
    (tmp_path / "m.mod").write_text("var x; model; x^2 = -1; end; initval; x = 1; end; steady;")
    assert cli("solve", tmp_path / "m.mod", "--report", "--out", tmp_path)[0] == 1
    assert "The run failed" in (tmp_path / "m.html").read_text(encoding="utf-8")


def test_the_equations_are_those_that_were_solved(tmp_path):
    (tmp_path / "m.mod").write_text('var x;\n@#include "m.inc"\n')
    (tmp_path / "m.inc").write_text("model; x = 1; end;")
    results = modc.load(tmp_path / "m.mod").solve()
    (tmp_path / "m.inc").write_text("model; x = 2; end;")
    with pytest.raises(modc.ModelError, match="has changed"):
        results.report(tmp_path / "m.html")


@pytest.mark.browser
def test_in_a_browser_without_a_network(page):
    from playwright.sync_api import sync_playwright

    program = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    assert program, "this test needs Chromium on the PATH"
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=["--disable-gpu", "--disable-quic"])
        tab, requests, complaints = browser.new_context(offline=True).new_page(), [], []
        tab.on("request", lambda request: requests.append(request.url))
        tab.on("console", lambda message: complaints.append(message.text))
        tab.goto(page.as_uri())
        assert [address for address in requests if not address.startswith("data:")] == [page.as_uri()]
        assert (complaints, tab.title()) == ([], "model")
        assert MARKUP in tab.inner_text("body")
        assert tab.locator("img").evaluate("image => image.naturalWidth") > 300
        above, below = (tab.locator("mfrac").first.locator("xpath=*").nth(part).bounding_box() for part in (0, 1))
        assert above["y"] + above["height"] <= below["y"]
        tab.set_viewport_size({"width": 400, "height": 700})
        assert tab.evaluate("document.documentElement.scrollWidth") <= 400
        tab.get_by_role("link", name="Scenario fall").click()
        assert 0 <= tab.get_by_role("heading", name="Scenario fall").bounding_box()["y"] + 1 < 700
