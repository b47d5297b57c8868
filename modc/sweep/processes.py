"""Solves chains on this machine's cores."""

from __future__ import annotations

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Generator, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager

from modc.core.workers import THREAD_LIMITS, core_count
from modc.sweep.chains import Chain
from modc.sweep.solving import Job, Outcome, solve_chain

#: Each chain with its outcomes, as it is finished. None stands for a chain that kept killing its worker.
Finished = Generator[tuple[Chain, list[list[Outcome]] | None], None, None]


def solve_locally(job: Job, chains: list[Chain], jobs: int | None) -> Finished:
    count = min(jobs or core_count(), len(chains))
    if count == 1:
        yield from ((chain, solve_chain(job, chain)) for chain in chains)
        return
    waiting = deque(chains)
    while waiting:
        suspects = yield from _until_a_worker_dies(job, waiting, count)
        # Alone, a chain has all the memory, and only itself to blame.
        for chain in suspects:
            if (yield from _until_a_worker_dies(job, deque([chain]), 1)):
                yield chain, None


def _until_a_worker_dies(
    job: Job, waiting: deque[Chain], count: int
) -> Generator[tuple[Chain, list[list[Outcome]]], None, list[Chain]]:
    """Returns the chains that were under way if one did."""
    running: dict[Future[list[list[Outcome]]], Chain] = {}
    others = set(multiprocessing.active_children())
    with ProcessPoolExecutor(count, multiprocessing.get_context("spawn"), _start_worker) as pool:
        try:
            while waiting or running:
                with _as_workers_should_start():
                    while waiting and len(running) <= count:
                        running[pool.submit(solve_chain, job, waiting[0])] = waiting[0]
                        waiting.popleft()
                for future in wait(running, return_when=FIRST_COMPLETED).done:
                    yield running[future], future.result()
                    del running[future]
        except BrokenProcessPool:
            return list(running.values())
        except BaseException:
            # Leaving the pool would wait for the solves. Before Python 3.14 it has no way of its own to end them.
            for process in set(multiprocessing.active_children()) - others:
                process.terminate()
            raise
    return []


@contextmanager
def _as_workers_should_start() -> Iterator[None]:
    """With one thread of linear algebra each, and deaf to Ctrl-C from their first instruction on."""
    added = [name for name in THREAD_LIMITS if name not in os.environ]
    os.environ.update(dict.fromkeys(added, "1"))
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT]) if hasattr(signal, "pthread_sigmask") else None
    try:
        yield
    finally:
        for name in added:
            del os.environ[name]
        if mask is not None:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
