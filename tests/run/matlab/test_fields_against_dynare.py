"""M_, oo_ and options_ against Dynare 5.3's, field by field, after each kind of command."""

import json
import re
from pathlib import Path

import numpy as np
import pytest

import modc
from modc.core.errors import ModelError
from modc.matlab.values import StructArray, as_array, is_cell, is_empty
from modc.run.matlab.fields.access import TABLE
from modc.run.matlab.fields.kinds import Kind
from modc.run.runner import run_model
from modc.run.stochastic import extended_path, simulation

DATA = Path(__file__).parents[2] / "data/dynare_structures"
MODELS = sorted(file.stem for file in DATA.glob("*.mod"))

#: Dynare's search for a mode stops at about four digits, and its Hessian is by differences.
SEARCHED = ("estimated", "likelihood")
EXACT, AT_A_MODE = {"rtol": 2e-6, "atol": 1e-7}, {"rtol": 5e-4, "atol": 2e-5}
#: Where modc is not held to Dynare's value: the model, the records from 1, the fields, and the reason.
EXCEPTIONS = [
    (".*", None, r"oo_\.deterministic_simulation\.(error|iterations)", "they tell of each one's own solver"),
    ("plain", range(5, 11), r"oo_\.forecast\.HPD.*", "from period 2, Dynare's band is not the sum of the responses"),
    ("announced", [3], r"oo_\.forecast\.HPD.*", "and with varexo_det it swaps the ends too"),
    ("plain", [10], r"oo_\.(autocorr|gamma_y)", "at order 3, Dynare's are not those of the pruned system"),
    ("filters", [5], r"oo_\.(autocorr|gamma_y)", "Dynare transposes them under a filter; see the test below"),
    ("sampled", None, r"oo_\.variance_decomposition(_ME)?", "Dynare simulates once more for them, with other draws"),
    ("long", [6, 7], r"oo_\.variance_decomposition", "Dynare's simulations for it do not start from histval"),
    ("logs", [3], r"oo_\.steady_state", "Dynare takes the exponential of the lagged shock"),
    ("logs", [4], r"options_\.logged_steady_state", "Dynare still takes the levels that steady finds for logs"),
    ("discretion", None, r"options_\.order", "Dynare solves at order 1 and leaves 2 there"),
    (".*", None, r"oo_\.Smoother\.occbin", "modc lacks OccBin's filters"),
    (
        "estimated|likelihood",
        None,
        r"oo_\.forecast\.HPD.*",
        "from period 2, Dynare's band is not the sum of the responses",
    ),
    ("smoothed", [7], r"M_\.exo_histval", "under invars Dynare keeps the earlier values, which no equation reads"),
    ("likelihood", None, r"options_\.first_obs", "after a search Dynare leaves NaN for the first row"),
    ("smoothed_leads", None, r".*\.AUX_(ENDO_LEAD|EXPECT).*", "these have other numbers in their names"),
    ("smoothed_leads", [2], r"M_\.endo_histval", "Dynare gives a lead's variable a history, which no equation reads"),
    ("extended", [2], r"oo_\.exo_simul", "Dynare pads it to the length of a plan"),
]


def dynares(name):
    """The fields at each record."""
    fields = {}
    for changes in json.loads((DATA / f"{name}.json").read_text()):
        fields = {path: value for path, value in (fields | changes).items() if value is not None}
        yield fields


def with_dynares_draws(name, monkeypatch):
    """Each simulation gets the shocks that Dynare drew for it."""
    changes = json.loads((DATA / f"{name}.json").read_text())
    drawn = (entry["oo_.exo_simul"] for entry in changes if entry.get("oo_.endo_simul", {}).get("numbers"))

    def draws(state, factor, replications, periods):
        shocks = np.reshape(next(drawn)["numbers"], (periods, -1))
        return np.linalg.solve(factor, shocks.T)[:, None]

    for module in (simulation, extended_path):
        monkeypatch.setattr(module, "draw_shocks", draws)


def modcs(name):
    states = []
    run_model(modc.load(DATA / f"{name}.mod")._model, finished=states.append)
    assert not [text for text in states[0].results.notices if "not run" in text]
    return states[0].workspace.variables["recorded"].ravel()


def at(record, path):
    for name in path.split("."):
        record = record.get(name) if isinstance(record, dict) else None
    return record


def mismatches(path, ours, theirs, is_searched):
    """The paths, down to the innermost field, at which the two differ."""
    if ours is None or isinstance(ours, ModelError):
        yield path
    elif isinstance(theirs, str):
        # The number in the name of a lead is that of a node in Dynare's syntax tree.
        unnumbered = {re.sub(r"(_LEAD|_EXPECT).*", r"\1", text.replace("\\", "")) for text in (ours, theirs)}
        if len(unnumbered) > 1:
            yield path
    elif "struct" in theirs:
        # modc has no text for what an auxiliary variable stands for.
        for name in (theirs["struct"].keys() | ours.keys()) - {"orig_expr"}:
            yield from mismatches(
                f"{path}.{name}", ours.get(name), theirs["struct"].get(name, {"shape": None}), is_searched
            )
    elif theirs["shape"] and 0 in theirs["shape"]:
        if not is_empty(ours):
            yield path
    elif list(as_array(ours).shape) != theirs["shape"] or is_cell(ours) != ("cells" in theirs):
        yield path
    elif isinstance(ours, StructArray) or is_cell(ours):
        parts = theirs.get("cells") or [{"struct": struct} for struct in theirs["structs"]]
        for own, other in zip(ours.flat, parts, strict=True):
            yield from mismatches(path, own, other, is_searched)
    else:
        own, other = as_array(ours).ravel(), np.array(theirs["numbers"])
        if path == "oo_.dr.eigval":
            # Dynare has them as its QZ leaves them, with huge numbers for some that are infinite.
            own, other = (np.sort(np.minimum(np.abs(roots), 1e6)) for roots in (own, other))
        if not np.allclose(own, other, **(AT_A_MODE if is_searched else EXACT), equal_nan=True):
            yield path


def is_excepted(name, number, path):
    return any(
        re.fullmatch(model, name) and (records is None or number in records) and re.fullmatch(fields, path)
        for model, records, fields, _ in EXCEPTIONS
    )


def may_be_missing(path, ours):
    """Before any command has computed it, Dynare has a placeholder in these."""
    return ours is None and path in ("oo_.exo_simul", "oo_.exo_det_simul")


@pytest.mark.parametrize("name", MODELS)
def test_every_field_that_is_shown_is_dynares(name, monkeypatch):
    with_dynares_draws(name, monkeypatch)
    wrong = []
    for number, (record, fields) in enumerate(zip(modcs(name), dynares(name), strict=True), 1):
        for path, theirs in fields.items():
            ours = at(record, path)
            if theirs != "not shown" and not may_be_missing(path, ours):
                found = [
                    inner
                    for inner in mismatches(path, ours, theirs, name in SEARCHED)
                    if not is_excepted(name, number, inner)
                ]
                wrong += [(number, inner, ours, theirs) for inner in dict.fromkeys(found)]
    assert not wrong, "\n".join(" ".join(str(each).split())[:400] for each in wrong)


@pytest.mark.parametrize("name", MODELS)
def test_a_result_is_gone_where_it_is_in_dynare(name, monkeypatch):
    with_dynares_draws(name, monkeypatch)
    # modc has these whatever the options and the order.
    more = r"oo_\.(contemporaneous_correlation|dr\.(g_\d|state_var|eigval))"
    results = [path for path, field in TABLE.items() if field.kind is Kind.RESULT and not re.fullmatch(more, path)]
    for number, (record, fields) in enumerate(zip(modcs(name), dynares(name), strict=True), 1):
        assert not [path for path in results if path not in fields and at(record, path) is not None], number


def test_the_table_says_of_each_of_dynares_fields_what_a_write_does():
    paths = {path for name in MODELS for fields in dynares(name) for path in fields}
    assert len(paths) > 400
    groups = {".".join(path.split(".")[:2]) for path in TABLE}
    assert sorted(paths - TABLE.keys() - groups) == []


def test_dynare_transposes_filtered_autocorrelations(monkeypatch):
    """z follows x(-1), so their correlation is large, and stands in z's row as it does without a filter."""
    plain, filtered = list(dynares("filters"))[3:5]
    ours = modcs("filters")[4]["oo_"]["autocorr"][0, 0]
    assert np.reshape(plain["oo_.autocorr"]["cells"][0]["numbers"], (2, 2))[1, 0] > 0.9 and ours[1, 0] > 0.9
    assert ours.T.ravel() == pytest.approx(filtered["oo_.autocorr"]["cells"][0]["numbers"])
