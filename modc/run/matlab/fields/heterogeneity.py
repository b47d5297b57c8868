"""The fields of oo_ that hold households with risk. The commands put their values there."""

from __future__ import annotations

from modc.run.matlab.fields.kinds import Field, result

_STEADY_STATES = frozenset({"heterogeneity_load_steady_state", "heterogeneity_compute_steady_state"})

FIELDS: dict[str, Field] = {
    "oo_.heterogeneity.steady_state": result(renewed_by=_STEADY_STATES),
    "oo_.heterogeneity.dr.G": result(renewed_by=frozenset({"heterogeneity_solve"})),
}
