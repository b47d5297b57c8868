"""Answers the solves of a run from those of a run with nearly the same parameters, by one linear step each."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

from modc.numerics.tangent import Tangent


@dataclass
class Tape:
    #: For each solve of the recorded run, in their order. None is for a solve that has to be done again.
    tangents: list[Tangent | None] = field(default_factory=list)
    #: None while recording.
    position: int | None = None

    def rewound(self) -> Tape:
        return Tape(self.tangents, 0)

    def record(self, tangent: Callable[[], Tangent | None]) -> None:
        if self.position is None:
            self.tangents.append(tangent())

    def next_tangent(self) -> Tangent | None:
        if self.position is None or self.position >= len(self.tangents):
            return None
        self.position += 1
        return self.tangents[self.position - 1]
