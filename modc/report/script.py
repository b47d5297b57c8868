"""Prints a run and gives its exit status, for the `modc` command and for a generated module run as a script."""

from __future__ import annotations

import argparse
import io
import sys

from modc.core.compiled_model import CompiledModel
from modc.core.errors import ModcError, ModelError
from modc.core.json_text import json_pieces
from modc.core.results import Run
from modc.report.terminal import run_notices, run_summary
from modc.run.runner import run_model, with_results


def printable(text: str) -> str:
    """Text from a model file must not steer the terminal."""
    return "\n".join(
        line if line.isprintable() else "".join(c if c.isprintable() else " " for c in line)
        for line in text.split("\n")
    )


def tell(text: str) -> None:
    print(printable(text), file=sys.stderr)


def print_outcome(
    run: Run, error: ModcError | None, as_json: bool, notices_only: bool = False, variables: list[str] | None = None
) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    if as_json:
        sys.stdout.writelines(json_pieces(run.document()))
        print()
    elif not notices_only and (summary := run_summary(run, variables)):
        print(printable(summary))
    elif not (notices_only or error or any(each.stochastic or each.has_estimation_results for each in run.scenarios)):
        tell("notice: nothing was solved: the file runs no steady, check, stoch_simul or perfect-foresight command")
    sys.stdout.flush()
    for notice in run_notices(run):
        tell(f"notice: {notice}")
    if error:
        tell(f"error: {error}")
    return error.exit_status if error else 0


def parameter_settings(texts: list[str]) -> dict[str, float]:
    settings = {}
    for text in texts:
        name, _, value = text.partition("=")
        try:
            settings[name.strip()] = float(value)
        except ValueError:
            raise ModelError(f"--set {text}: write NAME=NUMBER, with a decimal point, as in --set beta=0.99") from None
    return settings


def script_main(model: CompiledModel) -> int:
    parser = argparse.ArgumentParser(description="Run the model file's commands.")
    parser.add_argument("--json", action="store_true", help="print the results as one JSON document")
    parser.add_argument("--set", action="append", default=[], metavar="NAME=VALUE", help="replace a parameter's value")
    parser.add_argument("--scenario", action="append", metavar="NAME", help="run only this scenario")
    parser.add_argument("--seed", type=int, metavar="N", help="choose the random draws of simulations")
    arguments = parser.parse_args()
    try:
        run = run_model(model, parameter_settings(arguments.set), arguments.scenario, seed=arguments.seed)
        if any(scenario.figures or scenario.files for scenario in run.scenarios):
            tell("notice: the file's own figures and files are written only by modc solve, with --plot and --out")
        return print_outcome(run, None, arguments.json)
    except ModcError as error:
        return print_outcome(with_results(error, error.results or Run(model.name)).results, error, arguments.json)
