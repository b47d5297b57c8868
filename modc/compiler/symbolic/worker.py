"""Where SymPy runs: in this process, or in a child that loads it while this one parses.

Loading SymPy takes as long as loading all the rest and parsing, and neither needs the other.
"""

from __future__ import annotations

import atexit
import gc
import os
import pickle
import signal
import sys
from contextlib import suppress
from typing import TYPE_CHECKING, BinaryIO

if TYPE_CHECKING:
    from modc.compiler.syntax.expressions import Expr

#: The pipe of requests, the pipe of replies, and the process.
_child: tuple[BinaryIO, BinaryIO, int] | None = None


def load_sympy_meanwhile() -> None:
    global _child
    # Only the `modc` command forks: a program that imports modc may have threads that hold locks.
    is_command = os.environ.get("MODC_COMMAND_PID") == str(os.getpid())
    if (
        not is_command
        or _child
        or "sympy" in sys.modules
        or sys.platform != "linux"
        or len(os.sched_getaffinity(0)) < 2
    ):
        return
    with suppress(OSError):
        requests, replies = os.pipe(), os.pipe()
        if (process := os.fork()) == 0:
            try:
                # Whoever reads the command's output must not wait for this process to close it.
                for descriptor in (0, 1, 2, requests[1], replies[0]):
                    os.close(descriptor)
                _serve(os.fdopen(requests[0], "rb"), os.fdopen(replies[1], "wb"))
            finally:
                os._exit(0)
        os.close(requests[0])
        os.close(replies[1])
        _child = os.fdopen(requests[1], "wb"), os.fdopen(replies[0], "rb"), process
        atexit.register(dismiss_child)


def _serve(requests: BinaryIO, replies: BinaryIO) -> None:
    """Ends with the first exception: that of a closed pipe, or one that the parent then meets for itself."""
    sys.setrecursionlimit(12_000)
    gc.disable()
    from modc.compiler.symbolic.with_sympy import slopes_of, warm_up

    warm_up()
    while True:
        pickle.dump(slopes_of(*pickle.load(requests)), replies)
        replies.flush()


def dismiss_child() -> None:
    global _child
    if _child:
        streams, process = _child[:2], _child[2]
        with suppress(OSError):
            os.kill(process, signal.SIGKILL)
            os.waitpid(process, 0)
        for stream in streams:
            with suppress(OSError):
                stream.close()
    _child = None


def slopes_by_sympy(shape: Expr, guard_powers: bool) -> dict[int, Expr]:
    if _child:
        try:
            _child[0].write(pickle.dumps((shape, guard_powers)))
            _child[0].flush()
            return pickle.load(_child[1])
        except (OSError, EOFError, pickle.PickleError, RecursionError):
            dismiss_child()
    from modc.compiler.symbolic.with_sympy import slopes_of

    return slopes_of(shape, guard_powers)
