"""All that a sampler has done so far, and its file.

The file is NumPy's .npz, without pickles. Its entry "header" is JSON with all but the arrays.
"""

from __future__ import annotations

import hashlib
import json
import zipfile
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from modc.core.errors import ModelError, Place
from modc.core.files import written_atomically
from modc.estimation.inputs import Sample
from modc.estimation.posterior import Posterior
from modc.estimation.sampling.chain import Chain
from modc.estimation.sampling.particles import Population
from modc.numerics.arrays import Array

#: Of the files of chains.
FORMAT = 1
# Two log posteriors are those of one model if they differ by less than this. The filter's rounding is far below it.
_SAME_HEIGHT = 1e-6
_MOST_WITNESSES = 8
_PLAIN_FIELDS = ("method", "names", "fingerprint", "settings", "length", "lead", "first_kept", "added", "is_reported")


@dataclass(eq=False)
class Sampling:
    method: str
    names: list[str]
    #: A digest of the data and the priors. The model itself is checked by `witnesses`.
    fingerprint: str
    #: A row for each of a few points, with its log posterior last.
    witnesses: Array
    #: All else that the draws depend on, as JSON data: the options and the seed.
    settings: dict[str, Any]
    #: For Markov chains: (chains, kept draws, quantities + 1), with the log posterior last. Later rows are not yet set.
    draws: Array
    chains: list[Chain] = field(default_factory=list)
    #: Each chain is to have `length` draws, after `lead` steps that only tune. Those from `first_kept` on are kept.
    length: int = 0
    lead: int = 0
    first_kept: int = 0
    #: How many of them the last load_mh_file added, and whether that estimation has run to its end.
    added: int = 0
    is_reported: bool = False
    #: For sequential Monte Carlo.
    populations: list[Population] = field(default_factory=list)

    def rows_filled(self, chain: Chain) -> int:
        return max(0, chain.steps - self.lead - self.first_kept)

    def is_for(self, posterior: Posterior, fingerprint: str) -> bool:
        """A model is the same if its posterior is, so comments, order and new releases of modc make no difference."""
        if fingerprint != self.fingerprint:
            return False
        return all(abs(posterior(row[:-1]) - row[-1]) < _SAME_HEIGHT for row in self.witnesses)


def fingerprint_of(posterior: Posterior, sample: Sample) -> str:
    """Numbers are rounded, since their last digits may differ between machines."""

    def rounded(numbers: Iterable[float]) -> list[str]:
        return [f"{number:.9g}" for number in numbers]

    unknowns = posterior.unknowns
    priors = [[row.shape, *rounded([row.mean, row.deviation, row.third, row.fourth])] for row in unknowns.rows]
    restrictions = [
        [each.is_response, each.first, each.second, each.periods, *rounded([each.lower, each.upper])]
        for each in posterior.restrictions
    ]
    bounds = [f"{bound:.5g}" for bound in (*unknowns.lower, *unknowns.upper)]
    parts = [unknowns.names, priors, bounds, restrictions, list(sample.names), rounded(sample.values.ravel().tolist())]
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()


def save_sampling(sampling: Sampling, path: Path) -> None:
    reached = [np.append(chain.point, chain.log_posterior) for chain in sampling.chains]
    arrays = {"witnesses": np.vstack([sampling.witnesses[:_MOST_WITNESSES], *reached])}
    header: dict[str, Any] = {"format": FORMAT, "chains": [], "populations": []} | {
        key: getattr(sampling, key) for key in _PLAIN_FIELDS
    }
    for number, chain in enumerate(sampling.chains):
        arrays[f"draws_{number}"] = sampling.draws[number, : sampling.rows_filled(chain)]
        fields = vars(chain) | {
            "generator": chain.generator.bit_generator.state,
            "memory": _without_arrays(chain.memory, f"memory_{number}", arrays),
        }
        header["chains"].append(_without_arrays(fields, f"chain_{number}", arrays))
    for number, population in enumerate(sampling.populations):
        header["populations"].append(_without_arrays(vars(population), f"population_{number}", arrays))
    path.parent.mkdir(parents=True, exist_ok=True)
    # Another run that ends in this folder may take the partial file for a leftover. The next save makes up for that.
    with suppress(FileNotFoundError), written_atomically(path) as stream:
        np.savez(stream, header=np.array(json.dumps(header)), **arrays)  # type: ignore[arg-type]


def _without_arrays(fields: dict[str, Any], prefix: str, arrays: dict[str, Array]) -> dict[str, Any]:
    """It moves the arrays to `arrays`, and leaves their names in their place."""
    plain = {}
    for name, value in fields.items():
        if isinstance(value, np.ndarray):
            arrays[f"{prefix}_{name}"] = value
            value = f"{prefix}_{name}"
        plain[name] = value
    return plain


def _with_arrays(plain: dict[str, Any], arrays: Any) -> dict[str, Any]:
    return {name: arrays[value] if isinstance(value, str) else value for name, value in plain.items()}


def load_sampling(path: Path) -> Sampling:
    """Raises ModelError."""
    try:
        with np.load(path, allow_pickle=False) as arrays:
            header = json.loads(arrays["header"].item())
            if header["format"] > FORMAT:
                formats = f"these chains are in format {header['format']}, and this modc reads up to {FORMAT}"
                raise ModelError(f"{formats}: upgrade modc", Place(str(path)))
            return _sampling(header, arrays)
    except (OSError, ValueError, KeyError, TypeError, EOFError, zipfile.BadZipFile):
        advice = "move it away to start new chains"
        raise ModelError(f"this file does not hold modc's chains, or is damaged: {advice}", Place(str(path))) from None


def _sampling(header: dict[str, Any], arrays: Any) -> Sampling:
    shape = len(header["chains"]), header["length"] - header["first_kept"], len(header["names"]) + 1
    plain = {key: header[key] for key in _PLAIN_FIELDS}
    sampling = Sampling(witnesses=arrays["witnesses"], draws=np.empty(shape), **plain)
    for number, entry in enumerate(header["chains"]):
        generator = np.random.Generator(np.random.PCG64())
        generator.bit_generator.state = entry["generator"]
        restored: dict[str, Any] = {"generator": generator, "memory": _with_arrays(entry["memory"], arrays)}
        chain = Chain(**_with_arrays(entry, arrays) | restored)
        sampling.chains.append(chain)
        sampling.draws[number, : sampling.rows_filled(chain)] = arrays[f"draws_{number}"]
    sampling.populations = [Population(**_with_arrays(entry, arrays)) for entry in header["populations"]]
    return sampling
