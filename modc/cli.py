"""The `modc` command: arguments in, exit status out."""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from modc._api import Model, load
from modc._results import Results
from modc.report.script import parameter_settings, print_outcome, tell
from modc.runtime.errors import ModcError, ModelError, Place
from modc.runtime.results import Run
from modc.runtime.runner import with_results
from modc.syntax.files import write_atomically


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise ModelError(f"{message}\n{self.format_usage().strip()}")


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    try:
        try:
            arguments = _parser().parse_args(words)
            status = arguments.run(arguments)
        except BrokenPipeError:
            raise
        except (ModcError, OSError) as fault:
            error = _as_modc_error(fault)
            run = error.results._run if isinstance(error.results, Results) else Run("")
            with_results(error, run)
            status = print_outcome(run, error, "--json" in words)
        sys.stdout.flush()
        return status
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except KeyboardInterrupt:
        tell("interrupted")
        return 130


def _as_modc_error(fault: ModcError | OSError) -> ModcError:
    if isinstance(fault, ModcError):
        return fault
    file = fault.filename2 or fault.filename
    return ModelError(f"cannot write here: {fault.strerror}", Place(str(file)) if file else None)


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="modc", description="Compile and solve economic model files.", allow_abbrev=False)
    parser.add_argument("--version", action=_Version, nargs=0, help="print the version")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, summary: str, settings: bool = True) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=summary, description=summary.capitalize() + ".", allow_abbrev=False)
        added.add_argument(
            "-D", dest="defines", action="append", default=[], metavar="NAME=VALUE", help="define a macro variable"
        )
        if settings:
            added.add_argument("file", type=Path, metavar="FILE")
            added.add_argument(
                "--set", action="append", default=[], metavar="NAME=VALUE", help="replace a parameter's value"
            )
            added.add_argument("--scenario", action="append", metavar="NAME", help="run only this scenario")
        return added

    solve = command("solve", "run a model file's commands")
    solve.add_argument("--json", action="store_true", help="print the results as one JSON document")
    solve.add_argument("--out", type=Path, metavar="DIR", help="write the JSON and CSV files there")
    solve.add_argument("--relative-to", metavar="SCENARIO", help="give percentage changes from this scenario")
    solve.set_defaults(run=_solve)

    compile_ = command("compile", "write a model's Python module", settings=False)
    compile_.add_argument("files", type=Path, nargs="+", metavar="FILE")
    compile_.add_argument(
        "--out", type=Path, default=Path(), metavar="DIR", help="where to write NAME.py (default: here)"
    )
    compile_.add_argument("--standalone", action="store_true", help="make it run without modc")
    compile_.set_defaults(run=_compile)

    check = command("check", "report the faults in a model file without solving it")
    check.add_argument(
        "--conditions", nargs="?", const="text", choices=("text", "latex"), help="print the derived conditions"
    )
    check.set_defaults(run=_check)
    return parser


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *ignored: object, **also_ignored: object) -> None:
        from importlib.metadata import version

        print(f"modc {version('modc')}")
        parser.exit()


def _load(file: Path, defines: list[str]) -> Model:
    model = load(
        file, {name: value if sign else "true" for name, sign, value in (text.partition("=") for text in defines)}
    )
    for message in model._compiled.messages:
        tell(message)
    return model


def _solve(arguments: argparse.Namespace) -> int:
    settings = parameter_settings(arguments.set)
    model, error = _load(arguments.file, arguments.defines), None
    base = arguments.relative_to
    scenarios = [base, *(arguments.scenario or model.scenarios)] if base else arguments.scenario
    try:
        results = model._run(settings, scenarios)
        results = results.relative_to(base) if base else results
    except ModcError as fault:
        if fault.results is None:
            raise
        results, error = fault.results, fault
    try:
        for path in results.save(arguments.out) if arguments.out and len(results) else ():
            tell(f"wrote {path}")
    except OSError as fault:
        error = error or with_results(_as_modc_error(fault), results._run)
    return print_outcome(results._run, error, arguments.json)


def _compile(arguments: argparse.Namespace) -> int:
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
        tell(f"wrote {target}")
    return 0


def _check(arguments: argparse.Namespace) -> int:
    model = _load(arguments.file, arguments.defines)
    run = model._run(parameter_settings(arguments.set), arguments.scenario, dry=True)._run
    print_outcome(run, None, as_json=False, notices_only=True)
    if arguments.conditions:
        from modc.report.conditions import conditions_text

        print(conditions_text(model._checked(), latex=arguments.conditions == "latex"))
    else:
        print(f"{arguments.file}: no faults; {len(model.variables)} variables, scenarios {', '.join(model.scenarios)}")
    return 0
