"""Results as files: the JSON document, and CSV for a spreadsheet."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Collection, Container, Iterable, Iterator, Mapping
from itertools import chain
from pathlib import Path
from typing import Any

from modc.core.files import clear_out, write_atomically
from modc.core.results import ESTIMATION_RESULTS, HOUSEHOLD_RESULTS, STOCHASTIC_TABLES, Run, Scenario
from modc.report.life_cycle_tables import LIFE_CYCLE_TABLES, path_tables, steady_profile_table
from modc.report.regime_files import regime_rows, regime_workbook

#: Patterns for the names of a scenario's tables.
_TABLES: tuple[str, ...] = (
    "steady",
    "path",
    r"path_by_\w+",
    "forecast",
    *STOCHASTIC_TABLES,
    *chain(*ESTIMATION_RESULTS.values(), *HOUSEHOLD_RESULTS.values()),
)
_TABLES += LIFE_CYCLE_TABLES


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
    return csv_text([[*(_unlike(key, table.columns) for key in table.keys), *table.columns], *rows])


def _path_csv(path: Any, series: Mapping[str, Any]) -> str:
    clocks = {"time": path.time.tolist()} | ({"date": path.dates} if path.dates else {})
    header = [*(_unlike(name, series) for name in clocks), *series]
    return csv_text([header, *zip(*clocks.values(), *(values.tolist() for values in series.values()), strict=True)])


def file_stem(run: Run, *parts: str) -> str:
    """Names that were read from a saved document must not lead out of the folder."""
    return re.sub(
        r"[/\\:\0]", "_", "_".join([run.model, *(["vs", run.relative_to] if run.relative_to else []), *parts])
    )


def save_run(run: Run, folder: Path, inputs: Collection[Path] = ()) -> list[Path]:
    """What an earlier run wrote for the same scenarios goes, since it would pass for a result of this one."""
    files: dict[str, str] = {}
    for scenario in run.scenarios:
        files |= {file_stem(run, scenario.name, f"{name}.csv"): text for name, text in _tables_of(run, scenario)}
    if run.fit:
        rows = [list(target.values()) for target in run.fit["targets"]]
        files[file_stem(run, "fit.csv")] = csv_text([list(run.fit["targets"][0]), *rows])
    stems = "|".join(re.escape(file_stem(run, scenario.name)) for scenario in run.scenarios)
    own = re.compile(rf"(({stems})_({'|'.join(_TABLES)})\d*|{re.escape(file_stem(run, 'fit'))})\.csv")
    of_the_model = _save_own_files(run, folder, inputs, own)
    files = {f"{file_stem(run)}.json": run.to_json() + "\n"} | files
    written = save_files(files, folder) + _save_modes(run, folder) + list(_save_regimes(run, folder))
    clear_out(folder, stale=lambda name: name not in files and own.fullmatch(name))
    return written + of_the_model


def _save_own_files(run: Run, folder: Path, inputs: Collection[Path], tables: re.Pattern[str]) -> list[Path]:
    if not any(scenario._file_contents for scenario in run.scenarios):
        return []
    from modc.report.own_files import save_own_files

    documents = [f"{file_stem(run)}.{suffix}" for suffix in ("json", "html")]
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


def _tables_of(run: Run, scenario: Scenario) -> Iterator[tuple[str, str]]:
    """The name and the text of each CSV file."""
    if states := scenario.steady_states:
        header = ["variable", "long_name", *(f"steady_state_{number + 1}" for number in range(len(states)))]
        rows = [[name, run.long_names.get(name, ""), *(state[name] for state in states)] for name in states[0]]
        yield "steady", csv_text([header, *rows])
    if scenario.profiles:
        yield "steady_profiles", _table_csv(steady_profile_table(scenario))
    for number, path in enumerate(scenario.paths, 1):
        yield _numbered("path", number), _path_csv(path, path)
        if path.linear:
            yield _numbered("linear_path", number), _path_csv(path, path.linear)
            yield _numbered("regimes", number), csv_text(regime_rows(path))
        yield from ((_numbered(name, number), _table_csv(table())) for name, table in path_tables(path).items())
        for parameter, slopes in path.sensitivities.items():
            yield (
                _numbered(f"path_by_{parameter}", number, "_"),
                _path_csv(path, slopes["series"] | slopes["exogenous"]),
            )
    for kind in ("stochastic", *ESTIMATION_RESULTS, *HOUSEHOLD_RESULTS):
        for number, result in enumerate(getattr(scenario, kind), 1):
            for name, table in result._tables().items():
                yield _numbered(name, number), _table_csv(table())
    for number, forecast in enumerate(scenario.forecasts, 1):
        yield _numbered("forecast", number), _table_csv(forecast._table())
        if hasattr(forecast, "shocks"):
            yield _numbered("controlled_shocks", number), _table_csv(forecast._shock_table())
    for number, rule in enumerate(scenario.simple_rules, 1):
        rows = [[name, rule["initial"]["parameters"][name], value] for name, value in rule["parameters"].items()]
        losses = ["(loss)", rule["initial"]["loss"], rule["loss"]]
        yield _numbered("simple_rule", number), csv_text([["parameter", "initial", "best"], *rows, losses])


def _numbered(name: str, number: int, separator: str = "") -> str:
    return f"{name}{separator}{number}" if number > 1 else name


def _unlike(heading: str, taken: Container[str]) -> str:
    return f"{heading}_" if heading in taken else heading


def save_files(files: Mapping[str, str], folder: Path) -> list[Path]:
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        write_atomically(folder / name, text)
    return [folder / name for name in files]
