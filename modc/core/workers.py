"""Workers that each hold a copy of one large object, and call functions on it.

They are this process, processes on this machine, or the workers of a Dask cluster. The processes are started here and
not by `multiprocessing`, which would run a user's script again in each of them.
"""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from functools import lru_cache
from queue import SimpleQueue
from typing import Any, NamedTuple

from modc.core.cluster import cluster_client, require_same_solvers, solver_digest
from modc.core.errors import SolveError

#: Each of these keeps a library of linear algebra to so many threads.
THREAD_LIMITS = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


class Workers(NamedTuple):
    #: `submit(function, *arguments)` has a worker call `function(shared, *arguments)`.
    submit: Callable[..., Future[Any]]
    #: Whether `submit` only returns once the call has been made.
    is_serial: bool = False

    def map(self, function: Callable[..., Any], tasks: Iterable[tuple[Any, ...]]) -> Iterator[Any]:
        """The results in the order of the tasks, each of which is the arguments of one call."""
        futures = (self.submit(function, *task) for task in tasks)
        if self.is_serial:
            yield from (future.result() for future in futures)
            return
        waiting = list(futures)[::-1]
        while waiting:
            yield waiting.pop().result()


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def this_process(shared: Any) -> Workers:
    def submit(function: Callable[..., Any], *arguments: Any) -> Future[Any]:
        future: Future[Any] = Future()
        future.set_result(function(shared, *arguments))
        return future

    return Workers(submit, is_serial=True)


@contextmanager
def local_processes(shared: bytes, count: int) -> Iterator[Workers]:
    children = [_Child(shared) for _ in range(count)]
    idle: SimpleQueue[_Child] = SimpleQueue()
    for child in children:
        idle.put(child)

    def call(function: Callable[..., Any], *arguments: Any) -> Any:
        child = idle.get()
        try:
            return child.call(function, arguments)
        finally:
            idle.put(child)

    threads = ThreadPoolExecutor(count)
    try:
        yield Workers(lambda *task: threads.submit(call, *task))
    finally:
        threads.shutdown(wait=False, cancel_futures=True)
        for child in children:
            child.process.kill()
        threads.shutdown()
        for child in children:
            child.close()


class _Child:
    """It has a session of its own, so Ctrl-C reaches only its parent. It ends when its pipe does."""

    def __init__(self, shared: bytes) -> None:
        environment = dict.fromkeys(THREAD_LIMITS, "1") | os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
        self._unsent = shared
        self.process: Any = subprocess.Popen(
            [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=environment,
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )

    def call(self, function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
        try:
            self.process.stdin.write(self._unsent + pickle.dumps((function, arguments)))
            self.process.stdin.flush()
            self._unsent = b""
            has_failed, answer = pickle.load(self.process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            raise SolveError("a worker process has died, perhaps for lack of memory: --jobs 1 uses none") from None
        if has_failed:
            raise answer
        return answer

    def close(self) -> None:
        self.process.wait()
        self.process.stdout.close()
        with suppress(OSError):
            self.process.stdin.close()


def serve() -> None:
    """All that a child process does."""
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    with suppress(EOFError, BrokenPipeError, pickle.UnpicklingError):
        shared = pickle.load(sys.stdin.buffer)
        while True:
            function, arguments = pickle.load(sys.stdin.buffer)
            try:
                outcome = False, function(shared, *arguments)
            except Exception as fault:
                outcome = True, fault
            pickle.dump(outcome, answers)
            answers.flush()
    os._exit(0)


@contextmanager
def cluster(shared: bytes, address: str) -> Iterator[Workers]:
    with cluster_client(address) as client:
        # It is sent once, as a task: scattered data would be lost with the worker that holds it.
        sent = client.submit(bytes, shared, pure=False)
        executor = client.get_executor(pure=False)

        def submit(function: Callable[..., Any], *arguments: Any) -> Future[Any]:
            return executor.submit(_call_on_cluster, solver_digest(), sent, pickle.dumps((function, arguments)))

        from distributed import KilledWorker

        try:
            yield Workers(submit)
        except KilledWorker:
            raise SolveError(f"the workers at {address} keep dying, perhaps for lack of memory") from None
        except (CancelledError, ConnectionError):
            raise SolveError(f"the cluster at {address} is gone") from None
        except ImportError as fault:
            raise SolveError(f"the workers at {address} need the same modc as this machine: {fault}") from None


def _call_on_cluster(digest: str, shared: bytes, task: bytes) -> Any:
    require_same_solvers(digest)
    function, arguments = pickle.loads(task)
    return function(_unpacked(shared, threading.get_ident()), *arguments)


@lru_cache(maxsize=64)
def _unpacked(shared: bytes, thread: int) -> Any:
    """Each thread has a copy of its own."""
    return pickle.loads(shared)
