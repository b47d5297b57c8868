"""Measures a whole process, under a cap on memory and time, and runs the parts of a benchmark."""

import argparse
import os
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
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


def run_parts(description: str, parts: dict[str, Callable[[int, Path], None]]) -> None:
    """Runs those that the command line names. Each takes the number of repeats and a folder to work in."""
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--parts", nargs="+", choices=parts, default=list(parts))
    arguments = parser.parse_args()
    if "dynare" in arguments.parts and not shutil.which("octave-cli"):
        sys.exit("the comparison needs Octave and Dynare; on Debian: apt-get install dynare octave octave-dev")
    for part in arguments.parts:
        with tempfile.TemporaryDirectory() as folder:
            parts[part](arguments.repeats, Path(folder))
        print()
