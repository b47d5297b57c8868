"""The subcommands and their arguments."""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from modc.compiler.syntax.first_line import CHANGING_THE_MODEL, OUTSIDE_OPTION, is_dynare_option
from modc.core.errors import ModelError

#: Dynare's options that end its run before it solves, with what to add to `modc check` in their place.
_ENDING_EARLY = {"onlymacro": " --savemacro", "onlymodel": "", "onlyjson": ""}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise ModelError(f"{message}\n{self.format_usage().strip()}")


def read_arguments(words: Sequence[str]) -> argparse.Namespace:
    """Dynare's own options, which have no dashes, may follow the file's name."""
    parser = _argument_parser()
    arguments, rest = parser.parse_known_args(words)
    arguments.words = option_words(getattr(arguments, "options", []))
    for word in rest:
        name, _, value = word.partition("=")
        if name in _ENDING_EARLY:
            parser.error(f"for what {name} does, run modc check FILE{_ENDING_EARLY[name]}")
        if "file" not in arguments or not is_dynare_option(word):
            parser.error(f"unrecognized arguments: {word}")
        if name == "savemacro":
            arguments.savemacro = value
        elif name in CHANGING_THE_MODEL:
            arguments.words.append(word)
    return arguments


def option_words(options: Sequence[str]) -> list[str]:
    return [OUTSIDE_OPTION + text for text in options]


def macro_values(defines: Sequence[str]) -> dict[str, str]:
    pairs = (text.partition("=") for text in defines)
    return {name: value if sign else "true" for name, sign, value in pairs}


def cell_parser() -> argparse.ArgumentParser:
    """For the words after %%modc in a notebook."""
    parser = _Parser(prog="%%modc", allow_abbrev=False, add_help=False)
    parser.add_argument("name", nargs="?", default="results", type=_identifier, metavar="NAME")
    parser.add_argument("-D", dest="defines", action="append", default=[], metavar="NAME=VALUE")
    _add_settings(parser)
    _add_command_options(parser)
    _add_sensitivity(parser)
    parser.add_argument("--seed", type=int, metavar="N")
    parser.add_argument("--vars", type=_names, action="extend", metavar="A,B")
    parser.add_argument("--percent", action="store_true")
    parser.add_argument("--no-plot", action="store_true")
    return parser


def _argument_parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="modc", description="Compile and solve economic model files.", allow_abbrev=False)
    parser.add_argument("--version", action=_Version, nargs=0, help="print the version")
    commands = parser.add_subparsers(required=True, metavar="COMMAND", dest="command")

    def command(name: str, summary: str) -> argparse.ArgumentParser:
        return commands.add_parser(
            name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.", allow_abbrev=False
        )

    solve = command("solve", "run a model file's commands")
    _add_model_options(solve)
    _add_result_options(solve)
    _add_sensitivity(solve)
    _add_workers(solve, "sample")

    fit = command("fit", "find the parameters that come nearest the file's targets")
    _add_model_options(fit)
    fit.add_argument("--data", type=Path, metavar="FILE", help="a table of observed series by date")
    _add_result_options(fit)

    sweep = command("sweep", "solve a model for many sets of parameters")
    _add_model_options(sweep)
    sweep.add_argument(
        "--over",
        action="append",
        default=[],
        metavar="NAME=START:STOP:COUNT",
        help="a parameter's values, evenly spaced or listed as NAME=A,B,C; several make a grid",
    )
    sweep.add_argument("--points", type=Path, metavar="CSV", help="a table with a set of parameters in each row")
    sweep.add_argument(
        "--at", type=float, action="append", default=[], metavar="TIME", help="add the paths' values then"
    )
    _add_workers(sweep, "solve")
    _add_folder(sweep, "the table and the plot")
    _add_plot_options(sweep)

    check = command("check", "report the faults in a model file without solving it")
    _add_model_options(check)
    _add_strict(check)
    check.add_argument(
        "--conditions", nargs="?", const="text", choices=("text", "latex"), help="print the derived conditions"
    )

    compile_ = command("compile", "write a model's Python module")
    compile_.add_argument("files", type=Path, nargs="+", metavar="FILE")
    _add_macro_options(compile_)
    _add_command_options(compile_)
    _add_folder(compile_, "NAME.py")
    compile_.add_argument("--standalone", action="store_true", help="make it run without modc")

    example = command("example", "list the shipped models, or copy one out")
    example.add_argument("name", nargs="?", metavar="NAME")
    _add_folder(example, "the copy")
    return parser


def _add_workers(command: argparse.ArgumentParser, verb: str) -> None:
    command.add_argument("--jobs", type=_count, metavar="N", help=f"{verb} in N processes (default: one for each core)")
    command.add_argument("--scheduler", metavar="ADDRESS", help=f"{verb} on this Dask cluster instead")


def _add_sensitivity(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--sensitivity",
        type=_names,
        action="extend",
        default=[],
        metavar="A,B",
        help="add the derivatives by these parameters",
    )


def _add_result_options(command: argparse.ArgumentParser) -> None:
    _add_strict(command)
    command.add_argument("--json", action="store_true", help="print the results as one JSON document")
    command.add_argument("--seed", type=int, metavar="N", help="choose the random draws of simulations")
    command.add_argument("--out", type=Path, metavar="DIR", help="write JSON and CSV files, and any plots, there")
    command.add_argument("--xlsx", action="store_true", help="write NAME_results.xlsx, with a sheet for each table")
    command.add_argument("--mat", action="store_true", help="write NAME_results.mat, with M_, oo_ and options_")
    command.add_argument("--relative-to", metavar="SCENARIO", help="give percentage changes from this scenario")
    command.add_argument("--plot", action="store_true", help="draw a panel for each variable")
    command.add_argument("--report", action="store_true", help="write one self-contained HTML page")
    _add_plot_options(command)


def _names(text: str) -> list[str]:
    return text.replace(",", " ").split()


def _add_macro_options(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "-D", dest="defines", action="append", default=[], metavar="NAME=VALUE", help="define a macro variable"
    )
    command.add_argument(
        "-I", dest="include", action="append", default=[], metavar="DIR", help="look for included files there too"
    )
    command.add_argument(
        "--savemacro", nargs="?", const="", metavar="FILE", help="write the text as it is after the macro processor"
    )


def _add_model_options(command: argparse.ArgumentParser) -> None:
    command.add_argument("file", type=Path, metavar="FILE")
    _add_macro_options(command)
    _add_command_options(command)
    _add_settings(command)


def _add_command_options(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--option",
        dest="options",
        action="append",
        default=[],
        metavar="NAME[=VALUE]",
        help="set an option of every command that has it",
    )


def _add_strict(command: argparse.ArgumentParser) -> None:
    command.add_argument("--strict", action="store_true", help="fail if anything that computes is skipped")


def _add_settings(command: argparse.ArgumentParser) -> None:
    command.add_argument("--set", action="append", default=[], metavar="NAME=VALUE", help="replace a parameter's value")
    command.add_argument("--scenario", action="append", metavar="NAME", help="run only this scenario")


def _add_folder(command: argparse.ArgumentParser, what: str) -> None:
    command.add_argument(
        "--out", type=Path, default=Path(), metavar="DIR", help=f"where to write {what} (default: here)"
    )


def _add_plot_options(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--vars",
        type=_names,
        action="extend",
        metavar="A,B",
        help="only these variables; * matches any letters",
    )
    command.add_argument("--percent", action="store_true", help="plot percentage deviations, not levels")
    command.add_argument("--format", type=str.lower, choices=("png", "pdf", "svg"), help="of the plots (default: png)")


def _identifier(text: str) -> str:
    if not text.isidentifier():
        raise argparse.ArgumentTypeError(f"'{text}' cannot name a Python variable")
    return text


def _count(text: str) -> int:
    if not (text.isdecimal() and int(text)):
        raise argparse.ArgumentTypeError(f"it takes a whole number from 1, not '{text}'")
    return int(text)


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *ignored: object, **also_ignored: object) -> None:
        from importlib.metadata import version

        print(f"modc {version('modc')}")
        parser.exit()
