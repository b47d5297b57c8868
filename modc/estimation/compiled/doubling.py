"""The doubling methods, for matrices so small that NumPy's calls would take most of the time."""

from __future__ import annotations

from modc.estimation.compiled import compiled
from modc.numerics import doubling

contracts = compiled(doubling.contracts)
stable_policy = compiled(doubling.stable_policy)
stein_solution = compiled(doubling.stein_solution)
