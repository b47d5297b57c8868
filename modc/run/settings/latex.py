"""The write_latex commands. They only note what is asked for: the files are written with the results."""

from __future__ import annotations

import math

from modc.core.compiled_model import At
from modc.run.state import RunState


def write_latex(state: RunState, kind: str, at: At = None, write_equation_tags: bool = False) -> None:
    """The table of parameters shows the values that they have here."""
    values = zip(state.model.parameters, state.parameters.array.tolist(), strict=True)
    rounded = {name: None if math.isnan(value) else float(f"{value:.6g}") for name, value in values}
    state.latex[kind] = {"tags": write_equation_tags, "values": rounded}
