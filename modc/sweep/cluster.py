"""Solves chains on a Dask cluster."""

from __future__ import annotations

from concurrent.futures import CancelledError

from modc.core.cluster import cluster_client
from modc.core.errors import ModcError, SolveError
from modc.sweep.chains import Chain
from modc.sweep.processes import Finished
from modc.sweep.solving import Job, solve_chain


def solve_on_cluster(job: Job, chains: list[Chain], address: str) -> Finished:
    with cluster_client(address) as client:
        from distributed import KilledWorker, as_completed

        # The job is sent once, as a task: scattered data would be lost with the worker that holds it.
        shared = client.submit(Job, *job, pure=False)
        futures = dict(zip(client.map(_solve, chains, job=shared, pure=False), chains, strict=True))
        for future in as_completed(futures, loop=client.loop):
            try:
                outcomes = future.result()
            except KilledWorker:
                outcomes = None
            except ModcError:
                raise
            except (CancelledError, OSError):
                raise SolveError(f"the cluster at {address} is gone: the same command resumes the sweep") from None
            except Exception as fault:
                advice = "the scheduler and every worker need the same modc as this machine"
                raise SolveError(f"the cluster could not run the sweep ({fault!r}): {advice}") from None
            yield futures.pop(future), outcomes


def _solve(chain: Chain, job: Job) -> object:
    return solve_chain(job, chain)
