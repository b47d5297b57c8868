"""Results as files: the JSON document, and CSV for a spreadsheet."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from modc.core.files import write_atomically
from modc.core.results import Run


def csv_text(rows: Iterable[Iterable[Any]]) -> str:
    stream = io.StringIO()
    csv.writer(stream, lineterminator="\n").writerows([_cell(value) for value in row] for row in rows)
    return stream.getvalue()


def _cell(value: Any) -> Any:
    # A spreadsheet would take such text for a formula.
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return "'" + value
    return "" if value != value else value


def _table_csv(table: Any) -> str:
    rows = ([*label, *values] for label, values in zip(table.labels, table.values.tolist(), strict=True))
    return csv_text([[*(key + "_" * (key in table.columns) for key in table.keys), *table.columns], *rows])


def _path_csv(path: Any, series: Mapping[str, Any]) -> str:
    clocks = {"time": path.time.tolist()} | ({"date": path.dates} if path.dates else {})
    header = [*(name + "_" * (name in series) for name in clocks), *series]
    return csv_text([header, *zip(*clocks.values(), *(values.tolist() for values in series.values()), strict=True)])


def file_stem(run: Run, *parts: str) -> str:
    """Names that were read from a saved document must not lead out of the folder."""
    return re.sub(
        r"[/\\:\0]", "_", "_".join([run.model, *(["vs", run.relative_to] if run.relative_to else []), *parts])
    )


def save_run(run: Run, folder: Path) -> list[Path]:
    files = {f"{file_stem(run)}.json": run.to_json() + "\n"}
    for scenario in run.scenarios:
        if states := scenario.steady_states:
            header = ["variable", "long_name", *(f"steady_state_{number + 1}" for number in range(len(states)))]
            rows = [[name, run.long_names.get(name, ""), *(state[name] for state in states)] for name in states[0]]
            files[file_stem(run, scenario.name, "steady.csv")] = csv_text([header, *rows])
        for number, path in enumerate(scenario.paths, 1):
            ending = f"{number if number > 1 else ''}.csv"
            files[file_stem(run, scenario.name, f"path{ending}")] = _path_csv(path, path)
            for parameter, slopes in path.sensitivities.items():
                name = file_stem(run, scenario.name, "path", "by", f"{parameter}{'_' * (number > 1)}{ending}")
                files[name] = _path_csv(path, slopes["series"] | slopes["exogenous"])
        for number, result in enumerate(scenario.stochastic, 1):
            for name, table in result._tables().items():
                files[file_stem(run, scenario.name, f"{name}{number if number > 1 else ''}.csv")] = _table_csv(table())
        for number, forecast in enumerate(scenario.forecasts, 1):
            files[file_stem(run, scenario.name, f"forecast{number if number > 1 else ''}.csv")] = _table_csv(
                forecast._table()
            )
    if run.fit:
        rows = [list(target.values()) for target in run.fit["targets"]]
        files[file_stem(run, "fit.csv")] = csv_text([list(run.fit["targets"][0]), *rows])
    return save_files(files, folder)


def save_files(files: Mapping[str, str], folder: Path) -> list[Path]:
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        write_atomically(folder / name, text)
    return [folder / name for name in files]
