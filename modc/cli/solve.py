"""`modc solve`: runs a file's commands, then prints and writes the results."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from modc.api.model import Model
from modc.api.results import Results
from modc.cli.common import as_modc_error, check_variables, load_model, tell_written
from modc.core.errors import ModcError, ModelError, counted, listing
from modc.core.files import write_atomically
from modc.core.results import MOST_FIGURES
from modc.report.progress import Progress
from modc.report.script import parameter_settings, print_outcome, tell
from modc.run.runner import with_results
from modc.run.state import RunState

#: Takes the model, the settings, the scenarios, what shows a line of progress, and what takes each last state.
Solver = Callable[
    [Model, dict[str, float], list[str] | None, Callable[[str], None], Callable[[RunState], None]], Results
]


def run(arguments: Namespace) -> int:
    if arguments.sensitivity and arguments.relative_to:
        raise ModelError("--sensitivity gives derivatives of levels, so it does not go with --relative-to")

    def solve(
        model: Model,
        settings: dict[str, float],
        scenarios: list[str] | None,
        say: Callable[[str], None],
        finished: Callable[[RunState], None],
    ) -> Results:
        how: dict[str, Any] = {"seed": arguments.seed, "announce": lambda name: say(f"solving scenario {name}")}
        if not arguments.sensitivity:
            how |= {"say": say, "resources": model._resources(arguments.out, arguments.jobs, arguments.scheduler)}
        return model._run(settings, scenarios, arguments.sensitivity, arguments.strict, finished=finished, **how)

    return solve_and_report(arguments, solve)


def solve_and_report(arguments: Namespace, solve: Solver) -> int:
    if (arguments.percent or arguments.format) and not (arguments.plot or arguments.report):
        raise ModelError("--percent and --format are options for plots: add --plot or --report")
    if arguments.mat and arguments.relative_to:
        raise ModelError("--mat saves levels, as Dynare does, so it does not go with --relative-to")
    settings = parameter_settings(arguments.set)
    model, error = load_model(arguments.file, arguments), None
    if arguments.mat and model._model.continuous:
        raise ModelError("Dynare's layout has no place for continuous time: use --out, and load the CSV files")
    if arguments.vars:
        check_variables(model, arguments.vars)
    base = arguments.relative_to
    scenarios = [base, *(arguments.scenario or model.scenarios)] if base else arguments.scenario
    states: list[RunState] = []
    levels = None
    try:
        with Progress("solving") as progress:
            results = levels = solve(
                model, settings, scenarios, progress.say, states.append if arguments.mat else lambda _: None
            )
        results = results.relative_to(base) if base else results
    except ModcError as fault:
        if fault.results is None:
            raise
        results, error = fault.results, fault
    written: list[Path] = []
    try:
        with Progress("writing the results"):
            written.extend(_write_files(results, arguments) if len(results) else ())
            if arguments.xlsx and len(results):
                written.append(_write_workbook(levels or results, arguments))
            written.extend(_write_structures(model, states, arguments.out or Path()))
    except (ModcError, OSError) as fault:
        error = error or with_results(as_modc_error(fault), results._run)
    status = print_outcome(results._run, error, arguments.json, variables=arguments.vars)
    if arguments.plot and any(scenario.has_estimation_results for scenario in results.values()):
        if not any(path.suffix == f".{arguments.format or 'png'}" for path in written) and not error:
            tell("notice: the file's options turn the plots off: add --option nograph=0, or use --report")
    elif arguments.plot and not any(
        scenario.paths or scenario.steady_states or scenario.stochastic or scenario.figures
        for scenario in results.values()
    ):
        tell("notice: there is no path or steady state to plot")
    elif not (arguments.plot or arguments.report) and any(scenario.plots for scenario in results.values()):
        tell("notice: rplot draws only with --plot or --report")
    _tell_what_is_kept_back(results, arguments)
    if results._run.latex and not arguments.out:
        tell("notice: the LaTeX files are written only with --out")
    tell_written(written)
    return status


def _tell_what_is_kept_back(results: Results, arguments: Namespace) -> None:
    figure_count = max((len(scenario.figures) for scenario in results.values()), default=0)
    if figure_count and not (arguments.plot or arguments.report):
        tell(f"notice: the file makes {counted(figure_count, 'figure')}: add --plot or --report to draw them")
    elif figure_count > MOST_FIGURES:
        tell(f"notice: only the first {MOST_FIGURES} of the file's {figure_count} figures are drawn")
    files = list(dict.fromkeys(name for scenario in results.values() for name in scenario.files))
    if files and not arguments.out:
        tell(f"notice: the file's own output is written only with --out: {listing(files)}")


def _write_files(results: Results, arguments: Namespace) -> Iterator[Path]:
    folder = arguments.out or Path()
    if arguments.out:
        yield from results.save(folder)
    if arguments.plot:
        yield from results.plot(arguments.vars, percent=arguments.percent).save(folder, arguments.format or "png")
    if arguments.report:
        from modc.report.saving import file_stem

        yield results.report(folder / f"{file_stem(results._run)}.html", arguments.vars, percent=arguments.percent)


def _write_workbook(levels: Results, arguments: Namespace) -> Path:
    file = (arguments.out or Path()) / f"{levels._run.model}_results.xlsx"
    return levels.to_excel(file, relative_to=arguments.relative_to if arguments.relative_to in list(levels) else None)


def _write_structures(model: Model, states: list[RunState], folder: Path) -> Iterator[Path]:
    """A file for each scenario that ran to its end."""
    if not states:
        return
    from modc.report.mat_file import results_file

    declarations = model._source.checked().declarations
    folder.mkdir(parents=True, exist_ok=True)
    for state in states:
        scenario = f"_{state.results.name}" if len(model.scenarios) > 1 else ""
        target = folder / f"{model.name}{scenario}_results.mat"
        write_atomically(target, results_file(state, declarations))
        yield target
