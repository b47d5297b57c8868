"""Results as a Python user holds them."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from pathlib import Path

from modc.runtime.results import ByName, Run, Scenario


class Results(Mapping[str, Scenario]):
    """The scenarios of a run by name: `results["tuition"].path["y"]` is a NumPy array."""

    def __init__(self, run: Run) -> None:
        self._run = run

    def __getitem__(self, name: str) -> Scenario:
        return ByName((scenario.name, scenario) for scenario in self._run.scenarios)[name]

    def __iter__(self) -> Iterator[str]:
        return (scenario.name for scenario in self._run.scenarios)

    def __len__(self) -> int:
        return len(self._run.scenarios)

    def relative_to(self, scenario: str) -> Results:
        """The other scenarios' steady states, paths and objectives, as percentage changes from this one's."""
        from modc.report.relative import relative_run

        return Results(relative_run(self._run, self[scenario]))

    def to_json(self) -> str:
        """What `modc solve --json` prints."""
        return self._run.to_json()

    def save(self, folder: str | os.PathLike[str]) -> list[Path]:
        """Write the JSON and the CSV files, as `modc solve --out` does, and return their paths."""
        from modc.report.saving import save_run

        return save_run(self._run, Path(folder))

    def __str__(self) -> str:
        from modc.report.terminal import run_summary

        return run_summary(self._run)

    def __repr__(self) -> str:
        return f"<modc.Results of {self._run.model}: {', '.join(self)}>"
