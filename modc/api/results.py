"""Results as a Python user holds them."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from modc.core.errors import ModelError, Place
from modc.core.files import clear_out, write_atomically
from modc.core.results import ESTIMATION_RESULTS, HOUSEHOLD_RESULTS, STOCHASTIC_TABLES, ByName, Run, Scenario

if TYPE_CHECKING:
    import pandas

    from modc.api.source import ModelSource
    from modc.report.panels import Figures


def load_results(path: str | os.PathLike[str]) -> Results:
    """Read the JSON document that `Results.save`, `--out` or `--json` wrote."""
    from modc.report.loading import parse_run

    try:
        data = Path(path).read_bytes()
    except OSError as fault:
        raise ModelError(f"cannot read the file: {fault.strerror}", Place(str(path))) from None
    return Results(parse_run(data, str(path)))


class Results(Mapping[str, Scenario]):
    """The scenarios of a run by name: `results["tuition"].path["y"]` is a NumPy array."""

    def __init__(self, run: Run, source: ModelSource | None = None) -> None:
        self._run, self._source = run, source

    def __getitem__(self, name: str) -> Scenario:
        return ByName((scenario.name, scenario) for scenario in self._run.scenarios)[name]

    def __iter__(self) -> Iterator[str]:
        return (scenario.name for scenario in self._run.scenarios)

    def __len__(self) -> int:
        return len(self._run.scenarios)

    @property
    def fit(self) -> dict[str, Any] | None:
        """After `Model.fit`: the fitted "parameters", the "targets" with what was reached, and what is "undetermined"."""
        return self._run.fit

    def relative_to(self, scenario: str) -> Results:
        """The other scenarios' steady states, paths and objectives, as percentage changes from this one's."""
        from modc.report.relative import relative_run

        return Results(relative_run(self._run, self[scenario]), self._source)

    def to_json(self) -> str:
        """What `modc solve --json` prints."""
        return self._run.to_json()

    def save(self, folder: str | os.PathLike[str]) -> list[Path]:
        """Write the JSON, the CSV files, and the LaTeX and other files that the model asks for. Return their paths."""
        from modc.report.saving import file_stem, save_files, save_run

        written = save_run(self._run, Path(folder), self._source.inputs() if self._source else ())
        if self._run.latex and self._source:
            from modc.compiler.typesetting.latex_files import latex_files

            files = latex_files(self._run, self._source.checked(), file_stem(Run(self._run.model)))
            written += save_files(files, Path(folder))
        return written

    def to_frame(self, what: str | None = None) -> pandas.DataFrame:
        """A column for each variable. The rows are each scenario's last path, or if there is none its steady states.

        `what` may be "paths", "steady_states", "forecast", or a table of each scenario's last `stoch_simul`: "moments",
        "irfs", "rule", "correlation", "variance_decomposition", "conditional_variance_decomposition",
        "spectral_density" or "accuracy". From data there are "estimates", "smoothed", "decomposition", "identification"
        and the like, each of the last command that has it. A life cycle has "profiles" by period and age, "cohorts",
        "cohort_welfare" and "steady_profiles". Households with risk have "inequality", "wealth", "policies", "mpc" and
        "euler_errors", of the last steady state, and "winners".
        """
        import pandas

        from modc.report.life_cycle_tables import LIFE_CYCLE_TABLES, last_table

        kind_of = {table: kind for kind, tables in (ESTIMATION_RESULTS | HOUSEHOLD_RESULTS).items() for table in tables}
        if what not in (None, "paths", "steady_states", "forecast", *STOCHASTIC_TABLES, *kind_of, *LIFE_CYCLE_TABLES):
            raise ValueError(f"to_frame takes 'paths', 'steady_states', 'moments', 'irfs' and the like, not {what!r}")
        frames = {name: scenario.path.to_frame() for name, scenario in self.items() if scenario.paths}
        if what == "steady_states" or not (what or frames):
            frames = {
                name: pandas.DataFrame(states, index=pandas.RangeIndex(1, len(states) + 1, name="steady_state"))
                for name, scenario in self.items()
                if (states := scenario.steady_states)
            }
        if what in STOCHASTIC_TABLES or not (what or frames):
            frames = {
                name: each.stochastic[-1].to_frame(what or "moments") for name, each in self.items() if each.stochastic
            }
        if what == "forecast":
            frames = {name: each.forecasts[-1].to_frame() for name, each in self.items() if each.forecasts}
        if what in LIFE_CYCLE_TABLES:
            frames = {name: table.to_frame() for name, each in self.items() if (table := last_table(each, what))}
        if what in kind_of:
            frames = self._last_frames(kind_of[what], what)
        for kind, tables in ESTIMATION_RESULTS.items():
            if not (what or frames):
                frames = self._last_frames(kind, tables[0])
        if not frames:
            raise LookupError(f"these results have no {(what or 'paths or steady states').replace('_', ' ')}")
        return pandas.concat(frames, names=["scenario"])

    def _last_frames(self, kind: str, table: str) -> dict[str, pandas.DataFrame]:
        last = {name: each for name in self for each in getattr(self[name], kind) if table in each._tables()}
        return {name: each.to_frame(table) for name, each in last.items()}

    def to_excel(self, file: str | os.PathLike[str], *, relative_to: str | None = None) -> Path:
        """Write the workbook of `modc solve --xlsx`. With `relative_to`, it has the differences from that scenario too."""
        from modc.report.workbook import workbook_bytes

        target = Path(file)
        if self._source and target.exists() and any(map(target.samefile, filter(Path.exists, self._source.inputs()))):
            raise ModelError("the model reads this file, so the results are not written over it", Place(str(file)))
        workbook = workbook_bytes(self._run, self[relative_to] if relative_to else None)
        target.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(target, workbook)
        return target

    def plot(self, variables: Iterable[str] | None = None, *, percent: bool = False) -> Figures:
        """The Matplotlib figures of `modc solve --plot`, in a list that has `save(folder, format)`."""
        from modc.report.plots import run_figures

        return run_figures(self._run, variables, percent)

    def report(
        self, file: str | os.PathLike[str], variables: Iterable[str] | None = None, *, percent: bool = False
    ) -> Path:
        """Write the HTML page of `modc solve --report`. Results from `load_results` come without their equations."""
        from modc.report.html import report_html

        equations = {}
        if self._source:
            from modc.compiler.typesetting.equation_groups import equation_groups

            equations = equation_groups(self._source.checked())
        page = report_html(self._run, equations, variables, percent)
        Path(file).parent.mkdir(parents=True, exist_ok=True)
        write_atomically(Path(file), page)
        clear_out(Path(file).parent)
        return Path(file)

    def _repr_html_(self) -> str:
        from html import escape

        run = self._run
        title = f"{run.model}, in % change from {run.relative_to}" if run.relative_to else run.model
        failure = f"<pre>The run failed: {escape(run.error['message'])}</pre>" if run.error else ""
        return f"<h3>{escape(title)}</h3>{failure}" + "".join(scenario._repr_html_() for scenario in run.scenarios)

    def __str__(self) -> str:
        from modc.report.terminal import run_summary

        return run_summary(self._run)

    def __repr__(self) -> str:
        return f"<modc.Results of {self._run.model}: {', '.join(self)}>"
