"""The `modc` command: arguments in, exit status out. Each subcommand is the `run` of the file with its name."""

from __future__ import annotations

import os
import sys
from collections.abc import Sequence
from importlib import import_module

from modc.api.results import Results
from modc.cli.common import as_modc_error
from modc.cli.parser import read_arguments
from modc.core.errors import ModcError
from modc.core.results import Run
from modc.report.script import print_outcome, tell
from modc.run.runner import with_results


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    try:
        try:
            arguments = read_arguments(words)
            status = import_module(f"modc.cli.{arguments.command}").run(arguments)
        except BrokenPipeError:
            raise
        except (ModcError, OSError) as fault:
            error = as_modc_error(fault)
            run = error.results._run if isinstance(error.results, Results) else Run("")
            with_results(error, run)
            status = print_outcome(run, error, "--json" in words, notices_only=True)
        sys.stdout.flush()
        return status
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except KeyboardInterrupt as interrupt:
        hints = (
            ["the same command resumes the sweep"] if words[:1] == ["sweep"] else getattr(interrupt, "__notes__", [])
        )
        tell(": ".join(["interrupted", *hints]))
        return 130
