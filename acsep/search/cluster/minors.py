"""The minors that recursions hand over. All workers search parts of each one's separators."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from functools import partial

from acsep import kernel
from acsep.check.minor import check_minor
from acsep.core.minor import compose
from acsep.search.cluster.messages import Key, Minor
from acsep.search.exact.blocks import exhaust
from acsep.search.strategy import Question, Steps
from acsep.state.bounds import Bounds
from acsep.state.piece import Piece

PARTS_PER_WORKER = 2
"""So that a worker with less else to do can take more of them."""
MEANWHILE = 0.125
"""So much of its share is left to the recursion. At full pace it would often go on to another minor
just before the answer came."""
LARGER = 0.05
"""A no is cheapest on a recursion's smallest minor. Its next gets so much of that one's share."""


class DividedMinor:
    """The client's record of one. It is a piece of its own, so its answers are checked as usual."""

    def __init__(self, minor: Minor, atom: Piece, number: int, workers: int) -> None:
        sets = list(map(list, minor.branch_sets))
        self.piece = atom.inner(check_minor(atom.graph, sets), partial(compose, outer=sets))
        self.number, self.k = number, minor.k
        self.asker = ("exact.recursion", minor.atom, minor.k)
        self.parts = PARTS_PER_WORKER * workers
        self.taken: dict[str, int] = {}
        """By the worker's address."""

    @property
    def order(self) -> Sequence[int] | None:
        """That of a yes."""
        return self.piece.order if self.piece.width - self.piece.offset <= self.k else None

    def jobs(self, workers: Collection[str]) -> dict[str, Key]:
        """Each worker keeps its part until that has ended, and then gets the next."""
        done = self.piece.parts_done.get((self.k + 1, self.parts), set())
        left = set(range(self.parts)) - done
        self.taken = {x: part for x, part in self.taken.items() if x in workers and part in left}
        idle = [x for x in workers if x not in self.taken]
        self.taken.update(zip(idle, sorted(left - set(self.taken.values())), strict=False))
        return {
            x: (f"cluster.minors/{part}/{self.parts}", self.number, self.k, 0, 1)
            for x, part in self.taken.items()
        }


def deal(
    minors: list[DividedMinor], own: dict[Key, float], plans: dict[str, dict[Key, float]]
) -> None:
    """Add the parts of one worker's minors to the jobs of all. `own` are that worker's jobs.

    A main search stands for two workers, so the parts have twice the recursion's share in all.
    """
    minors = sorted((minor for minor in minors if not minor.order), key=lambda minor: minor.piece.n)
    for asker, share in own.copy().items():
        for rank, minor in enumerate(x for x in minors if x.asker == asker[:3]):
            own[asker] = MEANWHILE * share
            for address, key in minor.jobs(plans).items():
                plans[address][key] = 2 * share / len(plans) * LARGER ** min(rank, 2)


def steps(bounds: Bounds, question: Question) -> Steps:
    part, parts = map(int, question.variant.split("/"))
    search = kernel.separator_search(question.atom.rows, question.k, [], [], part, parts)
    yield from exhaust(bounds, question, search, "separators", part, parts)
