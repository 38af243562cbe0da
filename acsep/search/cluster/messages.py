"""What travels between the client and a worker. Atoms and problems go by number."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from dataclasses import dataclass, field

from acsep.core.graph import Graph
from acsep.core.minor import BranchSets
from acsep.core.options import Options
from acsep.state.measure import Measure
from acsep.state.record import Record

Key = tuple[str, int, int, int, int]
"""A job: its question, with the atom's number."""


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
    steps: array[int] | None = None
    ended: list[Key] = field(default_factory=list)
    stopped: str | None = None
    """The limit that the worker has met."""
