"""`--strict`: a run in which anything that computes was skipped is an error."""

from __future__ import annotations

from modc.compiler.syntax.statement_table import STATEMENTS
from modc.core.errors import ModelError, Place, listing
from modc.core.results import Run
from modc.matlab.library import charts
from modc.matlab.library.outside import WITHOUT_RESULTS

#: The scanner lists NAME.prior, NAME.options and NAME.subsamples all as "prior".
_HARMLESS = {"prior", *WITHOUT_RESULTS, *charts.FUNCTIONS}
_HARMLESS |= {keyword for keyword, entry in STATEMENTS.items() if not entry.computes}


def refuse_skipped(run: Run) -> None:
    """The error carries the run's results."""
    missed = [entry for entry in run.skipped if entry["what"] not in _HARMLESS]
    if missed:
        what = listing([f"{entry['what']} (line {entry['line']})" for entry in missed])
        error = ModelError(f"this run is strict, and modc skipped {what}", Place(missed[0]["file"], missed[0]["line"]))
        error.results = run
        raise error
