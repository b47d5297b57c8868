"""The connection to a Dask cluster, which sweeps and samplers share."""

from __future__ import annotations

import hashlib
import logging
from functools import cache
from pathlib import Path
from typing import Any

from modc.core.errors import ModelError

CONNECT_SECONDS = 10
#: The packages whose code decides what a worker computes.
_SOLVING = ("numerics", "core", "solvers", "estimation", "matlab", "run", "sweep")


def cluster_client(address: str) -> Any:
    """A `distributed.Client`, for use in a `with` statement."""
    try:
        from distributed import Client
    except ImportError:
        raise ModelError('--scheduler needs Dask: in modc\'s folder, run pip install ".[cluster]"') from None
    # Dask logs a page of tracebacks when it loses the scheduler, which an error of ours says in a line.
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
    try:
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as fault:
        raise ModelError(f"cannot reach a Dask scheduler at {address}: {fault}") from None


@cache
def solver_digest() -> str:
    package = Path(__file__).parent.parent
    files = [file for part in _SOLVING for file in sorted((package / part).rglob("*.py"))]
    return hashlib.sha256("".join(file.read_text(encoding="utf-8") for file in files).encode()).hexdigest()


def require_same_solvers(digest: str) -> None:
    """A worker calls this with the digest of the machine that sent the work."""
    if digest != solver_digest():
        raise ModelError("a worker has another version of modc: install the same one everywhere, and start it again")
