import pytest

import modc
from modc.run.runner import run_model

TWO_SERIES = """var y x; varexo e u; parameters rho a; rho = 0.5; a = 2;
model; y = rho*y(-1) + e; x = a*y + u; end; shocks; var e = 1; var u = 1; end;
"""


@pytest.fixture
def state_after(write):
    """The state that some statements leave, below a model of y and x. They start on line 3."""

    def run(text, files=()):
        states = []
        run_model(modc.load(write(TWO_SERIES + text, files))._model, finished=states.append)
        return states[0]

    return run
