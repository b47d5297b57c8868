"""The chains that an unfinished sweep has solved, kept beside the table to come."""

from __future__ import annotations

import hashlib
import json
from contextlib import suppress
from pathlib import Path

from modc.sweep.chains import Chain
from modc.sweep.solving import Job, Outcome


class Journal:
    """A line for each chain, under a digest of the job and the chain: no other sweep can take it for its own."""

    def __init__(self, table: Path, job: Job) -> None:
        self._file = table.with_name(f".{table.stem}.journal")
        self._job = hashlib.sha256(json.dumps(job).encode()).hexdigest()

    def _key(self, chain: Chain) -> str:
        return hashlib.sha256(f"{self._job}{chain}".encode()).hexdigest()

    def recall(self, chains: list[Chain]) -> dict[Chain, list[list[Outcome]]]:
        wanted, found = {self._key(chain): chain for chain in chains}, {}
        # Opened for writing too, so that a read-only folder shows before anything is solved.
        with self._file.open("a+b") as stream:
            stream.seek(0)
            for line in stream:
                # A power cut can leave half a line.
                with suppress(ValueError, TypeError, KeyError):
                    key, outcomes = json.loads(line)
                    found[wanted[key]] = outcomes
            empty = not stream.tell()
        if empty:
            self.discard()
        return found

    def record(self, chain: Chain, outcomes: list[list[Outcome]]) -> None:
        with self._file.open("ab", buffering=0) as stream:
            stream.write(f"\n{json.dumps([self._key(chain), outcomes])}\n".encode())

    def discard(self) -> None:
        self._file.unlink(missing_ok=True)
