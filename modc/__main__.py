"""Starts the `modc` command."""

import gc
import os
import sys


def start() -> int:
    # The matrices are small enough that threads only wait for each other, ten times over on a busy machine.
    if "OMP_NUM_THREADS" not in os.environ:
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ["MODC_COMMAND_PID"] = str(os.getpid())
    # Importing makes many objects and no garbage; the collector would go through them again and again.
    gc.set_threshold(200_000)
    _anticipate_compiling(sys.argv[1:])
    from modc.cli import main

    status = main()
    gc.freeze()
    return status


def _anticipate_compiling(words: list[str]) -> None:
    """Loading SymPy is the longest part of a first run, so it begins before anything else is loaded."""
    from modc.compiler.codegen.cache import is_new_to_cache

    if len(words) > 1 and words[0] in ("solve", "check", "compile", "fit") and is_new_to_cache(words[1]):
        from modc.compiler.symbolic.worker import load_sympy_meanwhile

        load_sympy_meanwhile()


if __name__ == "__main__":
    raise SystemExit(start())
