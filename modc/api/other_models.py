"""Finds what model_comparison needs to know of another model: in saved results, or by estimating it."""

from __future__ import annotations

import math
from collections.abc import Callable
from pathlib import Path

from modc.core.errors import Place
from modc.core.results import Run
from modc.estimation.results import Evidence, evidence_of
from modc.matlab.data_files.saved_variables import read_mat_file
from modc.report.loading import parse_run


def find_evidence(name: str, home: Path, out: Path | None, solve: Callable[[Path], Run]) -> Evidence | None:
    """`home` is the folder of the file that names the model. Results that are older than the model's file are stale."""
    model_file, stem = home / f"{name}.mod", Path(name).name
    changed = model_file.stat().st_mtime if model_file.is_file() else -math.inf
    saved = [out / f"{stem}.json"] if out else []
    saved += [home / f"{name}.json", home / name / "Output" / f"{stem}_results.mat", home / f"{name}_results.mat"]
    for file in saved:
        if file.is_file() and file.stat().st_mtime >= changed:
            read = _from_json if file.suffix == ".json" else _from_mat
            if evidence := read(file):
                return evidence
    return _of_run(solve(model_file), f"a run of {model_file.name}") if model_file.is_file() else None


def _of_run(run: Run, source: str) -> Evidence | None:
    estimations = run.scenarios[0].estimations if run.scenarios else []
    return evidence_of(estimations[-1], source) if estimations else None


def _from_json(file: Path) -> Evidence | None:
    return _of_run(parse_run(file.read_bytes(), str(file)), file.name)


def _from_mat(file: Path) -> Evidence | None:
    results = read_mat_file(file.read_bytes(), str(file), Place(str(file))).get("oo_")
    densities = results.get("MarginalDensity") if isinstance(results, dict) else None
    if not isinstance(densities, dict):
        return None
    numbers = {field: value for field, value in densities.items() if isinstance(value, float)}
    from_draws = numbers.get("ModifiedHarmonicMean", numbers.get("hssmc", math.nan))
    return Evidence(file.name, numbers.get("LaplaceApproximation", math.nan), from_draws)
