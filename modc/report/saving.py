"""Results as files: the JSON document, and CSV for a spreadsheet."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from modc.core.files import clear_out, write_atomically
from modc.core.results import Run
from modc.report.regime_files import regime_workbook
from modc.report.tables import TABLE_NAMES, Rows, fit_table, scenario_tables


def csv_text(rows: Iterable[Iterable[Any]]) -> str:
    stream = io.StringIO()
    csv.writer(stream, lineterminator="\n").writerows([_cell(value) for value in row] for row in rows)
    return stream.getvalue()


def _cell(value: Any) -> Any:
    # A spreadsheet would take such text for a formula.
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return "'" + value
    return "" if value != value else value


def _table_csv(table: Rows) -> str:
    return csv_text([table.headings, *table.rows])


def file_stem(run: Run, *parts: str) -> str:
    """Names that were read from a saved document must not lead out of the folder."""
    return re.sub(
        r"[/\\:\0]", "_", "_".join([run.model, *(["vs", run.relative_to] if run.relative_to else []), *parts])
    )


def save_run(run: Run, folder: Path, inputs: Collection[Path] = ()) -> list[Path]:
    """What an earlier run wrote for the same scenarios goes, since it would pass for a result of this one."""
    files: dict[str, str] = {}
    for scenario in run.scenarios:
        for name, table in scenario_tables(run, scenario):
            files[file_stem(run, scenario.name, f"{name}.csv")] = _table_csv(table)
    if run.fit:
        files[file_stem(run, "fit.csv")] = _table_csv(fit_table(run.fit))
    stems = "|".join(re.escape(file_stem(run, scenario.name)) for scenario in run.scenarios)
    own = re.compile(rf"(({stems})_({'|'.join(TABLE_NAMES)})\d*|{re.escape(file_stem(run, 'fit'))})\.csv")
    of_the_model = _save_own_files(run, folder, inputs, own)
    files = {f"{file_stem(run)}.json": run.to_json() + "\n"} | files
    written = save_files(files, folder) + _save_modes(run, folder) + list(_save_regimes(run, folder))
    clear_out(folder, stale=lambda name: name not in files and own.fullmatch(name))
    return written + of_the_model


def _save_own_files(run: Run, folder: Path, inputs: Collection[Path], tables: re.Pattern[str]) -> list[Path]:
    if not any(scenario._file_contents for scenario in run.scenarios):
        return []
    from modc.report.own_files import save_own_files

    documents = [f"{file_stem(run)}.{suffix}" for suffix in ("json", "html")] + [f"{run.model}_results.xlsx"]
    return save_own_files(run, folder, inputs, lambda name: name in documents or tables.fullmatch(name))


def _save_modes(run: Run, folder: Path) -> list[Path]:
    """The last mode of each scenario. The baseline's file has the name that Dynare gives it."""
    estimated = [scenario for scenario in run.scenarios if scenario.estimations]
    if not estimated:
        return []
    from modc.report.mode_file import save_mode

    labels = [() if scenario.name == "baseline" else (scenario.name,) for scenario in estimated]
    paths = [folder / file_stem(run, *label, "mode.mat") for label in labels]
    return [save_mode(scenario.estimations[-1], path) for scenario, path in zip(estimated, paths, strict=True)]


def _save_regimes(run: Run, folder: Path) -> Iterator[Path]:
    """The workbooks that occbin_write_regimes asks for."""
    for scenario in run.scenarios:
        label = () if scenario.name == "baseline" else (scenario.name,)
        for path in scenario.paths:
            for wanted in path.details.get("regime_files", ()):
                stem = file_stem(Run(wanted["name"] or f"{run.model}_occbin_regimes"), *label)
                write_atomically(folder / f"{stem}.xlsx", regime_workbook(path, wanted["periods"]))
                yield folder / f"{stem}.xlsx"


def save_files(files: Mapping[str, str], folder: Path) -> list[Path]:
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        write_atomically(folder / name, text)
    return [folder / name for name in files]
