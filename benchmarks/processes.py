"""Measures a whole process, under a cap on memory and time."""

import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple


class Cost(NamedTuple):
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:.0f} MB"


class ProcessFailed(RuntimeError):
    pass


def measure(command: list[str], folder: Path, gigabytes: float = 8, seconds: float = 600) -> tuple[str, Cost]:
    """The output, with the wall time and the peak memory. modc's cache is in `folder`."""

    def cap() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (int(seconds),) * 2)
        if sys.platform == "linux":
            resource.setrlimit(resource.RLIMIT_AS, (int(gigabytes * 2**30),) * 2)

    environment = os.environ | {"MODC_CACHE_DIR": str(folder / "cache")}
    # An installed package has its bytecode; a checkout has to be allowed to keep it.
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as messages:
        began = time.perf_counter()
        process = subprocess.Popen(command, stdout=output, stderr=messages, env=environment, cwd=folder, preexec_fn=cap)
        _, status, usage = os.wait4(process.pid, 0)
        cost = Cost(time.perf_counter() - began, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        messages.seek(0)
        if process.returncode:
            raise ProcessFailed(f"{' '.join(command)} failed after {cost}:\n{messages.read()}")
        return output.read(), cost
