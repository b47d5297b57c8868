"""A compact summary of a run, for a person at a terminal."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from modc.core.errors import counted, listing
from modc.core.results import Check, Path, Run, Scenario
from modc.report.bounds import at_their_bounds
from modc.report.ends import ends_of, last_planned_path
from modc.report.relative import percentage_change
from modc.report.sections import Section
from modc.report.selection import chosen_results, chosen_rows

MOST_ROWS = 60
MOST_STEADY_STATES = 6
# So many roots are shown on each side of the last stable one.
_ROOTS_EACH_SIDE = 8
# A percentage or a modulus below the first of these is shown as zero, and a residual below the second.
_ZERO, _ZERO_RESIDUAL = 1e-9, 1e-10


def run_summary(run: Run, variables: Sequence[str] | None = None) -> str:
    """`variables` are the names or patterns of the only variables to show."""
    parts = [_scenario_summary(run, scenario, variables) for scenario in run.scenarios]
    if run.fit:
        parts.append(_fit_summary(run.fit))
    return "\n\n".join(filter(None, parts))


def _underlined(title: str, mark: str = "=") -> str:
    return f"{title}\n{mark * len(title)}"


def _fit_summary(fit: dict[str, Any]) -> str:
    from modc.report.analysis_tables import fit_cells, fit_remarks

    title = _underlined(f"Fit of scenario {fit['scenario']}, in {fit['trials']} trials")
    return "\n\n".join([title, text_table(fit_cells(fit)), "\n".join(fit_remarks(fit))])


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
    skipped = [f"{what} ({'lines' if len(found) > 1 else 'line'} {listing(found, 4)})" for what, found in lines.items()]
    return [f"skipped {', '.join(skipped)}"] if skipped else []


def _scenario_summary(run: Run, scenario: Scenario, variables: Sequence[str] | None) -> str:
    parts = [*map(_residual_table, scenario.residuals), *scenario.reports]
    if scenario.calibrations and not run.relative_to:
        parts.append(text_table(calibration_cells(scenario)))
    if scenario.steady_states:
        values = [value for state in _steady_state_columns(scenario)[1].values() for value in state.values()]
        # Scenarios that part only after the steady state would get a table of zeros.
        if not run.relative_to or any(abs(value) > _ZERO for value in values):
            parts.append(_steady_state_table(scenario, not run.relative_to, variables))
    if scenario.profiles and not run.relative_to:
        from modc.report.life_cycle_tables import steady_profile_cells

        parts.append(f"By age, in the last steady state\n{text_table(steady_profile_cells(scenario))}")
    parts += [_check_summary(check, run.continuous) for check in scenario.checks]
    # A simulation with random draws is told by its moments.
    parts += [
        _path_summary(run, path, scenario, variables) for path in scenario.paths if "replication" not in path.details
    ]
    if scenario.distributions or scenario.incidence:
        from modc.report.distribution_tables import distribution_sections

        parts += map(_section_text, distribution_sections(scenario, in_full=False))
    if scenario.has_estimation_results:
        parts += _estimation_summaries(scenario)
    parts += [text_table(simple_rule_cells(rule)) for rule in scenario.simple_rules]
    if scenario.stochastic or scenario.forecasts or scenario.planner_welfare:
        parts += _stochastic_summaries(scenario, variables)
    if scenario.sensitivities:
        from modc.report.analysis_tables import elasticity_cells

        parts.append(text_table(elasticity_cells(scenario)))
    title = f"{run.model}: scenario {scenario.name}"
    if run.relative_to:
        title += f", in % change from {run.relative_to}"
    return "\n\n".join([_underlined(title), *parts]) if parts else ""


def _steady_state_table(scenario: Scenario, changes: bool, variables: Sequence[str] | None) -> str:
    """A loop may find hundreds. Then the first few are shown, and the last."""
    cells = chosen_rows(steady_state_cells(scenario, changes), variables)
    hidden = len(_steady_state_columns(scenario)[1]) - MOST_STEADY_STATES
    if hidden <= 0:
        return _chosen_table(cells, variables)
    width = 2 if changes else 1
    kept = [row[: 2 + (MOST_STEADY_STATES - 2) * width] + row[-width:] for row in cells]
    return f"{text_table(kept)}\n... and {hidden} more before the last: --out or --json gives them all"


def _estimation_summaries(scenario: Scenario) -> Iterator[str]:
    from modc.report.estimation_tables import estimation_sections

    return map(_section_text, estimation_sections(scenario, heed_options=True))


def _section_text(section: Section) -> str:
    # Its rows are what was asked for, so none is left out.
    table = text_table(section.cells, most=len(section.cells)) if section.cells else ""
    return "\n\n".join(filter(None, [_underlined(section.title, "-"), table, "\n".join(section.remarks)]))


def _stochastic_summaries(scenario: Scenario, variables: Sequence[str] | None) -> Iterator[str]:
    from modc.report.stochastic_tables import forecast_table, stochastic_tables, stochastic_title, welfare_text

    for result in filter(None, (chosen_results(each, variables) for each in scenario.stochastic)):
        if tables := [f"{caption}\n{text_table(cells)}" for caption, cells in stochastic_tables(result, True)]:
            yield "\n\n".join([_underlined(stochastic_title(result), "-"), *tables])
    quiet = {each.display.get("forecast") for each in scenario.smoothed if each.display.get("noprint")}
    printed = [forecast for position, forecast in enumerate(scenario.forecasts) if position not in quiet]
    for caption, cells in map(forecast_table, printed):
        yield f"{caption}\n{_chosen_table(chosen_rows(cells, variables), variables)}"
    yield from (welfare_text(welfare) for welfare in scenario.planner_welfare if welfare.get("printed", True))


def number_text(value: float | None, digits: int = 6) -> str:
    return "-" if value is None or value != value else f"{value + 0.0:.{digits}g}"


def text_table(cells: list[list[str]], rest: str = "--out or --json gives them all", most: int = MOST_ROWS) -> str:
    shown = cells if len(cells) <= most + 1 else cells[: most // 2 + 1]
    label_width, *widths = (max(map(len, column)) for column in zip(*shown, strict=True))
    lines = []
    for label, *numbers in shown:
        aligned = [number.rjust(width) for number, width in zip(numbers, widths, strict=True)]
        lines.append("  ".join([label.ljust(label_width), *aligned]).rstrip())
    if len(shown) < len(cells):
        lines.append(f"... and {len(cells) - len(shown)} more: {rest}")
    return "\n".join(lines)


def _chosen_table(cells: list[list[str]], variables: Sequence[str] | None) -> str:
    """Rows that were asked for are all shown."""
    return text_table(cells, most=len(cells) if variables else MOST_ROWS)


def calibration_cells(scenario: Scenario) -> list[list[str]]:
    rows = [[name, number_text(value)] for found in scenario.calibrations for name, value in found.items()]
    return [["Calibrated", "value"], *rows]


def simple_rule_cells(rule: Mapping[str, Any]) -> list[list[str]]:
    marks = {name: f"at its {side} bound" for name, side in rule.get("at_bound", {}).items()}
    marks |= dict.fromkeys(rule.get("unbounded", ()), "no finite best value")
    cells = [["Optimal simple rule", "initial", "best", ""]]
    for name, value in rule["parameters"].items():
        cells.append([name, number_text(rule["initial"]["parameters"][name]), number_text(value), marks.get(name, "")])
    return [*cells, ["Loss", number_text(rule["initial"]["loss"]), number_text(rule["loss"]), ""]]


def _steady_state_columns(scenario: Scenario) -> tuple[str, dict[str, Mapping[str, float]]]:
    """The table's heading, and its columns by their titles: the ends of a single path, or else every steady state."""
    states, path = scenario.steady_states, last_planned_path(scenario)
    ends = ends_of(scenario, path)
    has_own_ends = path is not None and path.initial is not None and path is scenario.paths[0]
    if has_own_ends and ends.initial is not None and ends.terminal is not None:
        heading = "Steady state" if ends.starts_at_rest else "Ends of the path"
        if ends.differ:
            return heading, {"initial": ends.initial, "terminal": ends.terminal}
        if ends.starts_at_rest:
            return heading, {"value": ends.initial}
    if len(states) == 1:
        return "Steady state", {"value": states[0]}
    if len(states) == 2 and not scenario.calibrations:
        return "Steady state", {"initial": states[0], "terminal": states[1]}
    return "Steady state", {str(number): state for number, state in enumerate(states, 1)}


def steady_state_cells(scenario: Scenario, changes: bool = True) -> list[list[str]]:
    """The steady states side by side, each with its percentage change from the first."""
    heading, columns = _steady_state_columns(scenario)
    (title, first), *later = columns.items()
    cells = [[heading, title], *([name, number_text(base)] for name, base in first.items())]
    for title, state in later:
        cells[0] += [title, "change"] if changes else [title]
        for row, (name, base) in zip(cells[1:], first.items(), strict=True):
            row.append(number_text(state[name]))
            if changes:
                percent = percentage_change(state[name], base)
                row.append("-" if np.isnan(percent) else f"{round(percent, 3) + 0.0:+.3f}%")
    return cells


def path_cells(path: Path, scenario: Scenario, with_exogenous: bool = False) -> list[list[str]]:
    """A few periods of each variable: the first ones, some along the way, and the last."""
    end = float(path.time[-2 if path.details.get("finite_horizon") else -1])
    wanted = [0, 1, 2, 3, 5, 10, end // 1 - 1, end] if end <= 25 else [0, 1, 2, 5, 10, 25, end // 2, end]
    columns = sorted({int(np.abs(path.time - time).argmin()) for time in wanted if 0 <= time <= end})
    cells = [[time_title(path), *(_time_text(path, path.time[column], 6) for column in columns)]]
    bounded = at_their_bounds(path, scenario.parameters)
    for name in path if with_exogenous else [*path.details.get("instruments", ()), *path.series]:
        values = bounded[name] if name in bounded else path.shown(name)
        cells.append([name, *(number_text(value, 5) for value in values[columns])])
    return cells


def time_title(path: Path) -> str:
    if path.dates:
        return "Date"
    return "Time" if path.continuous else "Period"


def _time_text(path: Path, time: float, digits: int = 4) -> str:
    return path.dates[int(time - path.time[0])] if path.dates else f"{time:.{digits}g}"


def path_facts(path: Path) -> list[str]:
    if "replication" in path.details:
        return [f"Simulated by {path.details.get('method')}, with NumPy's random draws, which are not MATLAB's"]
    facts = [f"Objective: {path.objective:.8g}"] if path.objective is not None else []
    facts += [f"Chosen: {name} = {value:.8g}" for name, value in path.details.get("chosen", {}).items()]
    facts += [f"{constraint} binds {_spells_text(path, spells)}" for constraint, spells in path.binding.items()]
    if "expected_binding" in path.details:
        return [
            *(facts or ["No constraint binds"]),
            f"Solved by OccBin: {counted(path.iterations, 'trial')} of regimes",
        ]
    how = [counted(path.iterations, "iteration")]
    if "segments" in path.details:
        how.append(f"{path.details['segments']} segments")
    how.append(f"largest residual {path.max_residual:.1e}")
    if path.details.get("error_estimate"):
        how.append(f"estimated error {path.details['error_estimate']:.1e}")
    return [*facts, f"Solved by {path.details.get('method', 'Newton')}: {', '.join(how)}"]


def _spells_text(path: Path, spells: list[list[float]]) -> str:
    spans = listing([" to ".join(dict.fromkeys(_time_text(path, time) for time in spell)) for spell in spells])
    is_once = len(spells) == 1 and spells[0][0] == spells[0][1]
    if path.continuous:
        return f"at time {spans}" if is_once else f"at times {spans}"
    if path.dates:
        return f"in {spans}"
    return f"in period {spans}" if is_once else f"in periods {spans}"


def _path_summary(run: Run, path: Path, scenario: Scenario, variables: Sequence[str] | None) -> str:
    tables = [_chosen_table(chosen_rows(path_cells(path, scenario, bool(variables)), variables), variables)]
    if path.welfare:
        from modc.report.life_cycle_tables import welfare_cells

        tables += [f"{caption}\n{text_table(cells)}" for caption, cells in welfare_cells(path, run.relative_to)]
    return "\n\n".join([*tables, "\n".join(path_facts(path))])


def _check_summary(check: Check, continuous: bool) -> str:
    """Stability is a matter of the real part in continuous time, and of the modulus in discrete time."""
    if continuous:
        roots = np.sort_complex(check.eigenvalues)
        title, stable = "Eigenvalues", int((roots.real < 0).sum())
        words = [f"{root.real:.4g}{root.imag:+.4g}i" if root.imag else f"{root.real:.4g}" for root in roots]
    else:
        title, stable = "Moduli of the eigenvalues", int((check.moduli < 1).sum())
        words = [f"{modulus:.4g}" if modulus > _ZERO else "0" for modulus in check.moduli]
    first = max(0, min(stable - _ROOTS_EACH_SIDE, len(words) - 2 * _ROOTS_EACH_SIDE))
    end = first + 2 * _ROOTS_EACH_SIDE
    shown = " ".join(words[first:end]) or "none"
    before, after = "... " if first else "", " ..." if end < len(words) else ""
    return f"{title}: {before}{shown}{after}\n{check.verdict[:1].upper()}{check.verdict[1:]}"


def _residual_table(residuals: dict[str, float]) -> str:
    rows = [[label, f"{value:.6g}"] for label, value in residuals.items() if not abs(value) < _ZERO_RESIDUAL]
    zero = len(residuals) - len(rows)
    if not rows:
        return f"Static residuals: all {zero} are zero"
    table = text_table([["Static residuals", ""], *rows])
    return f"{table}\nThe other {zero} are zero" if zero else table
