"""The doubling methods, for matrices so small that NumPy's calls would take most of the time."""

from __future__ import annotations

from modc.estimation.compiled import compiled
from modc.numerics import doubling

contracts = compiled(doubling.contracts)
finite_stein_sum = compiled(doubling.finite_stein_sum)
stable_policy = compiled(doubling.stable_policy)
stein_solution = compiled(doubling.stein_solution)
