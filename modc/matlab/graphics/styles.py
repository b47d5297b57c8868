"""Colours and line specifications, such as 'r--o', as MATLAB writes them."""

from __future__ import annotations

import re

import numpy as np

from modc.matlab.values import Value, flat, is_numeric

_LETTERS = dict(zip("rgbcmykw", "red green blue cyan magenta yellow black white".split(), strict=True))
_CODES = "#ff0000 #00ff00 #0000ff #00ffff #ff00ff #ffff00 #000000 #ffffff".split()
_COLOURS = dict(zip(_LETTERS.values(), _CODES, strict=True))
LINE_STYLES = ("--", "-.", "-", ":")
MARKERS = {"square": "s", "diamond": "d", "pentagram": "p", "hexagram": "h"} | {mark: mark for mark in "o+*.xsd^v><ph"}
_TOKEN = re.compile("|".join(map(re.escape, [*LINE_STYLES, *_COLOURS, *MARKERS, *_LETTERS])))


def line_specification(word: Value) -> dict[str, str] | None:
    """The properties that it sets. None if the value is no such specification."""
    if not isinstance(word, str):
        return None
    word = word.replace(" ", "")
    tokens = _TOKEN.findall(word)
    found = {_property_of(token): token for token in tokens}
    if "".join(tokens) != word or len(found) < len(tokens):
        return None
    return {"linestyle": "none"} | found if "marker" in found else found


def _property_of(token: str) -> str:
    if token in LINE_STYLES:
        return "linestyle"
    return "marker" if token in MARKERS else "color"


def colour_code(value: Value) -> str | None:
    """As "#rrggbb" or "none". None if the colour is left to the program that draws."""
    if isinstance(value, str):
        word = value.lower()
        if word == "none" or re.fullmatch("#[0-9a-f]{6}", word):
            return word
        return _COLOURS.get(_LETTERS.get(word, word))
    if is_numeric(value) and np.size(value) in (3, 4):
        shares = flat(value).real[:3]
        if ((shares >= 0) & (shares <= 1)).all():
            return "#" + "".join(f"{round(255 * share):02x}" for share in shares)
    return None
