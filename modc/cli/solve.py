"""`modc solve`: runs a file's commands, then prints and writes the results."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path

from modc.api.results import Results
from modc.cli.common import as_modc_error, check_variables, load_model, tell_written
from modc.report.progress import Progress
from modc.report.script import parameter_settings, print_outcome, tell
from modc.runtime.errors import ModcError, ModelError
from modc.runtime.runner import with_results


def run(arguments: Namespace) -> int:
    if (arguments.vars or arguments.percent or arguments.format) and not (arguments.plot or arguments.report):
        raise ModelError("--vars, --percent and --format are options for plots: add --plot or --report")
    settings = parameter_settings(arguments.set)
    model, error = load_model(arguments.file, arguments), None
    if arguments.vars:
        check_variables(model, arguments.vars)
    base = arguments.relative_to
    scenarios = [base, *(arguments.scenario or model.scenarios)] if base else arguments.scenario
    try:
        with Progress("solving") as progress:
            results = model._run(
                settings, scenarios, seed=arguments.seed, announce=lambda name: progress.say(f"solving scenario {name}")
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
    except (ModcError, OSError) as fault:
        error = error or with_results(as_modc_error(fault), results._run)
    status = print_outcome(results._run, error, arguments.json)
    if arguments.plot and not any(
        scenario.paths or scenario.steady_states or scenario.stochastic for scenario in results.values()
    ):
        tell("notice: there is no path or steady state to plot")
    elif not (arguments.plot or arguments.report) and any(scenario.plots for scenario in results.values()):
        tell("notice: rplot draws only with --plot or --report")
    tell_written(written)
    return status


def _write_files(results: Results, arguments: Namespace) -> Iterator[Path]:
    folder = arguments.out or Path()
    if arguments.out:
        yield from results.save(folder)
    if arguments.plot:
        yield from results.plot(arguments.vars, percent=arguments.percent).save(folder, arguments.format or "png")
    if arguments.report:
        from modc.report.saving import file_stem

        yield results.report(folder / f"{file_stem(results._run)}.html", arguments.vars, percent=arguments.percent)
