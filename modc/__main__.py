"""Starts the `modc` command."""

import gc
import os
import signal
import sys
from typing import NoReturn


def start() -> int:
    # An interrupt in the middle of an import comes out as any kind of error, and there is nothing to clear up yet.
    is_interruptible = signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if is_interruptible:
        signal.signal(signal.SIGINT, _leave)
    # The matrices are small enough that threads only wait for each other, ten times over on a busy machine.
    if "OMP_NUM_THREADS" not in os.environ:
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ["MODC_COMMAND_PID"] = str(os.getpid())
    # Importing makes many objects and no garbage; the collector would go through them again and again.
    gc.set_threshold(200_000)
    _anticipate_compiling(sys.argv[1:])
    from modc.cli import main

    try:
        if is_interruptible:
            signal.signal(signal.SIGINT, signal.default_int_handler)
        status = main()
    except KeyboardInterrupt:
        _leave()
    if is_interruptible:
        signal.signal(signal.SIGINT, _leave)
    gc.freeze()
    return status


def _leave(*_: object) -> NoReturn:
    # The process that loads SymPy has closed its standard error.
    try:
        os.write(2, b"interrupted\n")
    finally:
        os._exit(130)


def _anticipate_compiling(words: list[str]) -> None:
    """Loading SymPy is the longest part of a first run, so it begins before anything else is loaded."""
    from modc.compiler.codegen.cache import is_new_to_cache

    if len(words) > 1 and words[0] in ("solve", "check", "compile", "fit") and is_new_to_cache(words[1]):
        from modc.compiler.symbolic.worker import load_sympy_meanwhile

        load_sympy_meanwhile()


if __name__ == "__main__":
    raise SystemExit(start())
