"""A compact summary of a run, for a person at a terminal."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np

from modc.core.errors import listing
from modc.core.results import Check, Path, Run, Scenario
from modc.report.bounds import at_their_bounds
from modc.report.relative import percentage_change

MOST_ROWS = 60
MOST_STEADY_STATES = 6


def run_summary(run: Run) -> str:
    parts = [_scenario_summary(run, scenario) for scenario in run.scenarios]
    return "\n\n".join(filter(None, [*parts, _fit_summary(run.fit) if run.fit else ""]))


def _fit_summary(fit: dict[str, Any]) -> str:
    from modc.report.analysis_tables import fit_cells, fit_remarks

    title = f"Fit of scenario {fit['scenario']}, in {fit['trials']} trials"
    return "\n\n".join([f"{title}\n{'=' * len(title)}", text_table(fit_cells(fit)), "\n".join(fit_remarks(fit))])


def run_notices(run: Run) -> list[str]:
    counts = Counter(notice for scenario in run.scenarios for notice in scenario.notices)
    notices = [
        notice if counts[notice] == len(run.scenarios) else f"scenario {scenario.name}: {notice}"
        for scenario in run.scenarios
        for notice in scenario.notices
    ]
    return list(dict.fromkeys(notices)) + skipped_notice(run)


def skipped_notice(run: Run) -> list[str]:
    lines: dict[str, list[str]] = {}
    for entry in run.skipped:
        lines.setdefault(entry["what"], []).append(str(entry["line"]))
    skipped = [f"{what} (line{'s' * (len(found) > 1)} {listing(found, 4)})" for what, found in lines.items()]
    return [f"skipped {', '.join(skipped)}"] * bool(skipped)


def _scenario_summary(run: Run, scenario: Scenario) -> str:
    parts = [*map(_residual_table, scenario.residuals), *scenario.reports]
    values = [value for state in scenario.steady_states for value in state.values()]
    # Scenarios that part only after the steady state would get a table of zeros.
    if values and (not run.relative_to or any(abs(value) > 1e-9 for value in values)):
        parts.append(_steady_state_table(scenario, changes=not run.relative_to))
    parts += [_check_summary(check, run.continuous) for check in scenario.checks]
    # A simulation with random draws is told by its moments.
    parts += [_path_summary(path, scenario) for path in scenario.paths if "replication" not in path.details]
    if scenario.stochastic or scenario.forecasts or scenario.planner_welfare:
        parts += _stochastic_summaries(scenario)
    if scenario.sensitivities:
        from modc.report.analysis_tables import elasticity_cells

        parts.append(text_table(elasticity_cells(scenario)))
    title = f"{run.model}: scenario {scenario.name}" + f", in % change from {run.relative_to}" * bool(run.relative_to)
    return "\n\n".join([f"{title}\n{'=' * len(title)}", *parts]) if parts else ""


def _steady_state_table(scenario: Scenario, changes: bool) -> str:
    """A loop may find hundreds. Then the first few are shown, and the last."""
    cells, hidden = steady_state_cells(scenario, changes), len(scenario.steady_states) - MOST_STEADY_STATES
    if hidden <= 0:
        return text_table(cells)
    width = 1 + changes
    kept = [row[: 2 + (MOST_STEADY_STATES - 2) * width] + row[-width:] for row in cells]
    return f"{text_table(kept)}\n... and {hidden} more before the last: --out or --json gives them all"


def _stochastic_summaries(scenario: Scenario) -> Iterator[str]:
    from modc.report.stochastic_tables import forecast_table, stochastic_tables, stochastic_title, welfare_text

    for result in scenario.stochastic:
        if tables := [f"{caption}\n{text_table(cells)}" for caption, cells in stochastic_tables(result, True)]:
            yield "\n\n".join([f"{stochastic_title(result)}\n{'-' * len(stochastic_title(result))}", *tables])
    for caption, cells in map(forecast_table, scenario.forecasts):
        yield f"{caption}\n{text_table(cells)}"
    yield from (welfare_text(welfare) for welfare in scenario.planner_welfare if welfare.get("printed", True))


def number_text(value: float | None, digits: int = 6) -> str:
    return "-" if value is None or value != value else f"{value + 0.0:.{digits}g}"


def text_table(cells: list[list[str]], rest: str = "--out or --json gives them all") -> str:
    shown = cells if len(cells) <= MOST_ROWS + 1 else cells[: MOST_ROWS // 2 + 1]
    widths = [max(map(len, column)) for column in zip(*shown, strict=True)]
    lines = [
        "  ".join(
            [row[0].ljust(widths[0]), *(cell.rjust(width) for cell, width in zip(row[1:], widths[1:], strict=True))]
        )
        for row in shown
    ]
    more = [f"... and {len(cells) - len(shown)} more: {rest}"] * (len(shown) < len(cells))
    return "\n".join([line.rstrip() for line in lines] + more)


def steady_state_cells(scenario: Scenario, changes: bool = True) -> list[list[str]]:
    """The steady states side by side, each with its percentage change from the first."""
    first, *later = scenario.steady_states
    titles = {1: ["value"], 2: ["initial", "terminal"]}.get(len(later) + 1, [str(n + 1) for n in range(len(later) + 1)])
    cells = [["Steady state", titles[0], *(text for title in titles[1:] for text in [title, "change"][: 1 + changes])]]
    for name, base in first.items():
        cells.append([name, number_text(base)])
        for state in later:
            percent = percentage_change(state[name], base)
            change = "-" if np.isnan(percent) else f"{round(percent, 3) + 0.0:+.3f}%"
            cells[-1] += [number_text(state[name]), change][: 1 + changes]
    return cells


def path_cells(path: Path, scenario: Scenario) -> list[list[str]]:
    """A few periods of each variable: the first ones, some along the way, and the last."""
    end = float(path.time[-2 if path.details.get("finite_horizon") else -1])
    wanted = [0, 1, 2, 3, 5, 10, end // 1 - 1, end] if end <= 25 else [0, 1, 2, 5, 10, 25, end // 2, end]
    columns = sorted({int(np.abs(path.time - time).argmin()) for time in wanted if 0 <= time <= end})
    cells = [[time_title(path), *(_time_text(path, path.time[column], 6) for column in columns)]]
    names = [*path.details.get("instruments", ()), *path.series]
    rows = at_their_bounds(path, scenario.parameters)
    return cells + [
        [name, *(number_text(value, 5) for value in rows.get(name, path.shown(name))[columns])] for name in names
    ]


def time_title(path: Path) -> str:
    return "Date" if path.dates else "Time" if path.continuous else "Period"


def _time_text(path: Path, time: float, digits: int = 4) -> str:
    return path.dates[int(time - path.time[0])] if path.dates else f"{time:.{digits}g}"


def path_facts(path: Path) -> list[str]:
    if "replication" in path.details:
        return [f"Simulated by {path.details.get('method')}, with NumPy's random draws, which are not MATLAB's"]
    facts = [f"Objective: {path.objective:.8g}"] if path.objective is not None else []
    facts += [f"Chosen: {name} = {value:.8g}" for name, value in path.details.get("chosen", {}).items()]
    for constraint, spells in path.binding.items():
        spans = [" to ".join(dict.fromkeys(_time_text(path, time) for time in spell)) for spell in spells]
        plural = "s" * (len(spells) > 1 or spells[0][0] != spells[0][1])
        when = f"at time{plural}" if path.continuous else "in" if path.dates else f"in period{plural}"
        facts.append(f"{constraint} binds {when} {listing(spans)}")
    how = [f"{path.iterations} iteration{'s' * (path.iterations != 1)}"]
    how += [f"{path.details['segments']} segments"] if "segments" in path.details else []
    how += [f"largest residual {path.max_residual:.1e}"]
    how += [f"estimated error {path.details['error_estimate']:.1e}"] if path.details.get("error_estimate") else []
    return [*facts, f"Solved by {path.details.get('method', 'Newton')}: {', '.join(how)}"]


def _path_summary(path: Path, scenario: Scenario) -> str:
    return "\n".join([text_table(path_cells(path, scenario)), "", *path_facts(path)])


def _check_summary(check: Check, continuous: bool) -> str:
    """Stability is a matter of the real part in continuous time, and of the modulus in discrete time."""
    if continuous:
        roots = np.sort_complex(check.eigenvalues)
        title, stable = "Eigenvalues", int((roots.real < 0).sum())
        words = [f"{root.real:.4g}" + f"{root.imag:+.4g}i" * bool(root.imag) for root in roots]
    else:
        title, stable = "Moduli of the eigenvalues", int((check.moduli < 1).sum())
        words = [f"{modulus:.4g}" if modulus > 1e-9 else "0" for modulus in check.moduli]
    if len(words) > 16:
        middle = min(max(stable, 8), len(words) - 8)
        words = ["..."] * (middle > 8) + words[middle - 8 : middle + 8] + ["..."] * (middle + 8 < len(words))
    return f"{title}: {' '.join(words) or 'none'}\n{check.verdict[:1].upper()}{check.verdict[1:]}"


def _residual_table(residuals: dict[str, float]) -> str:
    rows = [[label, f"{value:.6g}"] for label, value in residuals.items() if not abs(value) < 1e-10]
    zero = len(residuals) - len(rows)
    if not rows:
        return f"Static residuals: all {zero} are zero"
    return text_table([["Static residuals", ""], *rows]) + f"\nThe other {zero} are zero" * bool(zero)
