"""The JSON of results, with arrays long enough for the fast writer."""

import json
import sys

import numpy as np
import pytest

from modc.core.json_text import json_pieces


@pytest.mark.parametrize("with_orjson", [True, False])
def test_every_digit_is_kept_and_what_is_not_finite_is_null(monkeypatch, with_orjson):
    if not with_orjson:
        monkeypatch.setitem(sys.modules, "orjson", None)
    draws = np.random.default_rng(0)
    table = draws.normal(size=(20_000, 2)) * 10.0 ** draws.integers(-300, 300, (20_000, 2))
    table[:3, 0] = np.nan, np.inf, -np.inf
    document = {"paths": [{"time": np.arange(20_000), 'a "name"': table[:, 0]}, {}], "short": [np.nan, table[5]]}

    column = [None] * 3 + table[3:, 0].tolist()
    assert json.loads("".join(json_pieces(document)), parse_constant=pytest.fail) == {
        "paths": [{"time": list(range(20_000)), 'a "name"': column}, {}],
        "short": [None, table[5].tolist()],
    }
