"""What each subcommand of `modc` does with its arguments. Each returns the exit status."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path

from modc._api import Model, load_quietly
from modc._results import Results
from modc.report.progress import Progress
from modc.report.script import parameter_settings, print_outcome, printable, tell
from modc.runtime.errors import ModcError, ModelError, Place
from modc.runtime.runner import with_results
from modc.syntax.files import write_atomically


def as_modc_error(fault: ModcError | OSError) -> ModcError:
    if isinstance(fault, ModcError):
        return fault
    file = fault.filename2 or fault.filename
    return ModelError(f"cannot write here: {fault.strerror}", Place(str(file)) if file else None)


def _load(file: Path, defines: list[str]) -> Model:
    values = {name: value if sign else "true" for name, sign, value in (text.partition("=") for text in defines)}
    with Progress(f"compiling {file}"):
        model = load_quietly(file, values)
    for message in model._compiled.messages:
        tell(message)
    return model


def _check_variables(model: Model, wanted: list[str]) -> None:
    """Before solving, so that a slip of the pen costs no time. Costates get their names only from the solver."""
    from modc.report.selection import chosen_variables

    costates = [f"shadow_{name}" for name in model.variables] if model._model.continuous else []
    chosen_variables(wanted, [*model.variables, *model._model.exogenous, *costates])


def solve(arguments: Namespace) -> int:
    if (arguments.vars or arguments.percent or arguments.format) and not (arguments.plot or arguments.report):
        raise ModelError("--vars, --percent and --format are options for plots: add --plot or --report")
    settings = parameter_settings(arguments.set)
    model, error = _load(arguments.file, arguments.defines), None
    if arguments.vars:
        _check_variables(model, arguments.vars)
    base = arguments.relative_to
    scenarios = [base, *(arguments.scenario or model.scenarios)] if base else arguments.scenario
    try:
        with Progress("solving") as progress:
            results = model._run(settings, scenarios, announce=lambda name: progress.say(f"solving scenario {name}"))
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
    if arguments.plot and not any(scenario.paths or scenario.steady_states for scenario in results.values()):
        tell("notice: there is no path or steady state to plot")
    elif not (arguments.plot or arguments.report) and any(scenario.plots for scenario in results.values()):
        tell("notice: rplot draws only with --plot or --report")
    _tell_written(written)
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


def _tell_written(paths: list[Path]) -> None:
    for path in paths:
        tell(f"wrote {path}")


def compile_(arguments: Namespace) -> int:
    from modc.codegen.standalone import standalone_source

    sources: dict[Path, str] = {}
    for file in arguments.files:
        model = _load(file, arguments.defines)
        target = arguments.out / f"{model.name}.py"
        if target in sources:
            raise ModelError(f"two of these files would both be written to {target}", Place(str(file)))
        if target.exists() and not target.read_bytes().startswith(b"# Compiled by modc"):
            raise ModelError(
                "this file was not written by modc, so it is not replaced: choose another --out", Place(str(target))
            )
        sources[target] = standalone_source(model._compiled.source) if arguments.standalone else model._compiled.source
    arguments.out.mkdir(parents=True, exist_ok=True)
    for target, source in sources.items():
        write_atomically(target, source)
    _tell_written(list(sources))
    return 0


def check(arguments: Namespace) -> int:
    model = _load(arguments.file, arguments.defines)
    run = model._run(parameter_settings(arguments.set), arguments.scenario, dry=True)._run
    print_outcome(run, None, as_json=False, notices_only=True)
    if arguments.conditions:
        from modc.report.conditions import conditions_text

        print(conditions_text(model._checked(), latex=arguments.conditions == "latex"))
    else:
        print(f"{arguments.file}: no faults; {len(model.variables)} variables, scenarios {', '.join(model.scenarios)}")
    return 0


def example(arguments: Namespace) -> int:
    from modc._examples import copy_example, example_summaries

    if arguments.name:
        _tell_written(copy_example(arguments.name, arguments.out))
        return 0
    summaries = example_summaries()
    for name, summary in summaries.items():
        print(f"{name:{max(map(len, summaries))}}  {summary}")
    return 0


def sweep(arguments: Namespace) -> int:
    from modc.sweep.points import sweep_points
    from modc.sweep.running import prepared_job, run_sweep

    model, settings = _load(arguments.file, arguments.defines), parameter_settings(arguments.set)
    points = sweep_points(arguments.over, arguments.points, model.parameters)
    if arguments.vars:
        _check_variables(model, arguments.vars)
    job = prepared_job(model, points, settings, arguments.scenario, arguments.vars, arguments.at)
    target = arguments.out / f"{model.name}_sweep.csv"
    if arguments.points and target.exists() and target.samefile(arguments.points):
        raise ModelError("the table would replace this file of points: choose another --out", Place(str(target)))
    table = run_sweep(job, points, target, arguments.jobs, arguments.scheduler)
    print(printable(table.summary(arguments.percent)), flush=True)
    for notice in table.notices(arguments.percent):
        tell(f"notice: {notice}")
    _tell_written([target])
    with Progress("drawing the plot"):
        from modc.sweep.plot import sweep_figures

        figures = sweep_figures(table, target.stem, model._model.long_names, arguments.percent)
        written = figures.save(arguments.out, arguments.format or "png")
    _tell_written(written)
    if failure := table.failure():
        tell(f"error: {failure}")
    return int(bool(failure))
