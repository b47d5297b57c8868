"""The `%%modc` cell magic of IPython and Jupyter."""

from __future__ import annotations

import shlex
from html import escape
from typing import Any

from modc.api.model import loads_quietly
from modc.cli.parser import cell_parser, macro_values, option_words
from modc.core.errors import ModcError, ModelError
from modc.report.script import parameter_settings
from modc.report.terminal import skipped_notice


def register(shell: Any) -> None:
    def modc(line: str, cell: str) -> None:
        """Solve the model in this cell, and show its tables and plots.

        %%modc [NAME] [--set NAME=VALUE] [-D NAME=VALUE] [--scenario NAME] [--vars A,B] [--percent] [--no-plot]

        The results are kept as NAME, by default `results`, and the model as NAME_model.
        """
        from IPython.core.error import UsageError

        try:
            _solve_cell(shell, line, cell)
        except ModcError as error:
            # IPython shows this kind without a traceback, and still counts the cell as failed.
            raise UsageError(str(error)) from None

    shell.register_magic_function(modc, "cell")


def _solve_cell(shell: Any, line: str, cell: str) -> None:
    from IPython.display import HTML, display

    try:
        arguments = cell_parser().parse_args(shlex.split(line))
    except ValueError as fault:
        raise ModelError(f"cannot read the words after %%modc: {fault}") from None
    # Results from an earlier run of the cell must not outlive a failure.
    for name in (arguments.name, f"{arguments.name}_model"):
        shell.user_ns.pop(name, None)
    # The empty line stands for the magic's own, so that messages count lines as the cell does.
    model = loads_quietly("\n" + cell, macro_values(arguments.defines), "cell", option_words(arguments.options))
    settings = parameter_settings(arguments.set)
    how = {} if arguments.sensitivity else {"resources": model._resources(None, 1, None)}
    results = model._run(settings, arguments.scenario, arguments.sensitivity, False, seed=arguments.seed, **how)
    shell.push({arguments.name: results, f"{arguments.name}_model": model})
    display(results)
    remarks = [*model._compiled.messages, *skipped_notice(results._run)]
    if remarks:
        display(HTML("".join(f"<pre>{escape(remark)}</pre>" for remark in remarks)))
    if not arguments.no_plot and (figures := results.plot(arguments.vars, percent=arguments.percent)):
        display(figures)
