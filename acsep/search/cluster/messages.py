"""What travels between the client and a worker. Atoms and problems go by number."""

from __future__ import annotations

from array import array
from collections.abc import Container, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from acsep.core.graph import Graph
from acsep.core.minor import BranchSets
from acsep.core.options import Options
from acsep.state.measure import Measure
from acsep.state.record import Record

Key = tuple[str, int, int, int, int]
"""A job: its question, with the atom's number."""


class Minor(NamedTuple):
    """One that a recursion has handed over, and the width in question."""

    atom: int
    k: int
    branch_sets: tuple[tuple[int, ...], ...]


@dataclass
class News:
    """What the client knows of an atom."""

    lower: int
    order: Sequence[int]
    width: int
    records: dict[str, Record]
    recent: list[Sequence[int]]
    cuts: list[int]
    steps: tuple[array[int], int] | None
    """Of a contraction: the best steps, and their cost."""
    atom: tuple[Graph, int, Measure] | None
    """Its graph, its offset and its measure, unless the worker has them."""


@dataclass
class Round:
    session: str
    options: Options
    threads: int
    memory_bytes: int | None
    news: dict[int, News]
    jobs: dict[Key, float]
    """With their shares. Any other job is dropped."""
    workers: int = 1
    solved: dict[Minor, Sequence[int]] = field(default_factory=dict)
    """The orders that have been found for this worker's minors."""
    forgotten: set[int] = field(default_factory=set)
    """The numbers of minors that no longer matter."""


@dataclass
class Findings:
    work: int = 0
    orders: dict[int, Sequence[int]] = field(default_factory=dict)
    proofs: list[tuple[int, int, BranchSets, str]] = field(default_factory=list)
    parts: list[tuple[int, int, str, int, int]] = field(default_factory=list)
    """Of proofs: the atom, the width, the method, the part, and the number of parts."""
    trials: list[tuple[int, str, Sequence[int], int, int]] = field(default_factory=list)
    """The atom, the strategy, its order, its work, and the width known before it."""
    cuts: dict[int, list[int]] = field(default_factory=dict)
    """The new ones. They only steer, so they need no check."""
    minors: list[Minor] = field(default_factory=list)
    """All that still wait for an answer."""
    steps: array[int] | None = None
    ended: list[Key] = field(default_factory=list)
    stopped: str | None = None
    """The limit that the worker has met."""

    def keep_to(self, numbers: Container[int]) -> None:
        """Drop what has come too late, on minors that the client has forgotten."""
        self.orders = {x: order for x, order in self.orders.items() if x in numbers}
        self.cuts = {x: cuts for x, cuts in self.cuts.items() if x in numbers}
        self.parts = [part for part in self.parts if part[0] in numbers]
