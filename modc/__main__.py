"""Starts the `modc` command."""

import gc
import os


def start() -> int:
    # The matrices are small enough that threads only wait for each other, ten times over on a busy machine.
    if "OMP_NUM_THREADS" not in os.environ:
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ["MODC_COMMAND_PID"] = str(os.getpid())
    # Importing makes many objects and no garbage; the collector would go through them again and again.
    gc.set_threshold(200_000)
    from modc.cli import main

    status = main()
    gc.freeze()
    return status


if __name__ == "__main__":
    raise SystemExit(start())
