"""A long simulation goes in stretches, which change nothing but its need of memory."""

import tracemalloc

import numpy as np
import pytest
from pytest import approx

import modc
from modc.solvers.perturbation import sample_moments, simulation

MODEL = """var y x; varexo e u;
model; x = 0.9*x(-1) + 0.1*x(-1)^2 + e; y = 0.5*y(+1) + x + u; end;
shocks; var e; stderr 0.02; var u; stderr 0.1; corr e, u = 0.5; end;
"""


@pytest.mark.parametrize("options", ["order = 1", "order = 2", "order = 3, pruning", "order = 1, hp_filter = 10"])
def test_short_stretches_give_the_same_results(options, monkeypatch):
    model = modc.loads(f"{MODEL}stoch_simul({options}, periods = 150, simul_replic = 3, irf = 0);")
    whole = model.solve()["baseline"]
    monkeypatch.setattr(simulation, "_STRETCH", 100)
    monkeypatch.setattr(sample_moments, "_STRETCH", 14)
    parted = model.solve()["baseline"]
    for one, other in zip(whole.paths, parted.paths, strict=True):
        assert one["y"] == approx(other["y"], abs=1e-14) and np.array_equal(one["u"], other["u"])
    for table in ("moments", "variance_decomposition"):
        assert parted.stochastic[0].to_frame(table).values == approx(
            whole.stochastic[0].to_frame(table).values, abs=1e-10
        )


def test_the_memory_stays_near_the_size_of_the_results(monkeypatch):
    names = [f"x{number}" for number in range(20)]
    laws = "".join(f"{name} = 0.5*{name}(-1) + e;" for name in names)
    text = f"var {' '.join(names)}; varexo e; model; {laws} end; shocks; var e = 1; end;"
    model = modc.loads(text + "stoch_simul(order = 1, irf = 0, periods = 100000);")
    for module in (simulation, sample_moments):
        monkeypatch.setattr(module, "_STRETCH", 50_000)
    model.solve()
    tracemalloc.start()
    model.solve()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1.5 * 8 * 21 * 100_000
