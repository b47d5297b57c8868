"""`modc sweep`: solves a file at many sets of parameters."""

from __future__ import annotations

from argparse import Namespace

from modc.cli.common import check_variables, load_model, tell_written
from modc.core.errors import ModelError, Place
from modc.report.progress import Progress
from modc.report.script import parameter_settings, printable, tell
from modc.sweep.points import sweep_points
from modc.sweep.running import prepared_job, run_sweep


def run(arguments: Namespace) -> int:
    model, settings = load_model(arguments.file, arguments), parameter_settings(arguments.set)
    points = sweep_points(arguments.over, arguments.points, model.parameters)
    if arguments.vars:
        check_variables(model, arguments.vars)
    job = prepared_job(model, points, settings, arguments.scenario, arguments.vars, arguments.at)
    target = arguments.out / f"{model.name}_sweep.csv"
    if arguments.points and target.exists() and target.samefile(arguments.points):
        raise ModelError("the table would replace this file of points: choose another --out", Place(str(target)))
    table = run_sweep(job, points, target, arguments.jobs, arguments.scheduler)
    print(printable(table.summary(arguments.percent)), flush=True)
    for notice in [*points.notices, *table.notices(arguments.percent)]:
        tell(f"notice: {notice}")
    tell_written([target])
    with Progress("drawing the plot"):
        from modc.sweep.plot import sweep_figures

        figures = sweep_figures(table, target.stem, model._model.long_names, arguments.percent)
        written = figures.save(arguments.out, arguments.format or "png")
    tell_written(written)
    if failure := table.failure():
        tell(f"error: {failure}")
    return int(bool(failure))
