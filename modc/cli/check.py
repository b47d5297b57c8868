"""`modc check`: finds a file's faults without solving it."""

from __future__ import annotations

from argparse import Namespace

from modc.cli.common import load_model
from modc.report.progress import Progress
from modc.report.script import parameter_settings, print_outcome


def run(arguments: Namespace) -> int:
    model = load_model(arguments.file, arguments)
    with Progress(f"checking {arguments.file}"):
        run = model._run(parameter_settings(arguments.set), arguments.scenario, strict=arguments.strict, dry=True)._run
    print_outcome(run, None, as_json=False, notices_only=True)
    if arguments.conditions:
        from modc.compiler.typesetting.conditions import conditions_text

        print(conditions_text(model._source.checked(), latex=arguments.conditions == "latex"))
    else:
        print(f"{arguments.file}: no faults; {len(model.variables)} variables, scenarios {', '.join(model.scenarios)}")
    return 0
