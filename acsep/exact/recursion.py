"""Deciding "is the treewidth at most k?" by recursion on contractions, after Tamaki (2023).

A no for a contraction is a no for the graph. A yes comes with bags that are most of a decomposition
of the graph, and the block search, given them as hints, usually finds the rest at once. If it does
not within a budget, another edge is tried. The recursion is as deep as the graph is large, so the
minors lie on an explicit stack.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator

from acsep import kernel
from acsep.bits import Rows
from acsep.exact.scheduler import SLICE
from acsep.minor import BranchSets, contracted

SPARE_VERTICES = 10
"""A minor with so few vertices more than a bag holds is searched directly."""
QUICK_BUDGET = 200_000
LEAST_BUDGET, MOST_BUDGET = 2_000_000, 10_000_000
UNLIMITED = 2**62


class Recursion:
    """Run `steps` to its end. Then either `bags` holds a yes, or `minor` gives the no.

    `patience` scales the budgets. More of it finds a hard yes sooner, and less a hard no.
    """

    def __init__(self, rows: Rows, k: int, seed: int, patience: float = 1) -> None:
        self.n = len(rows)
        self.k = k
        self.seed = seed << 24
        self.patience = patience
        self.stack = kernel.MinorStack(rows, k)
        self.bags: list[int] | None = None
        self.unsettled: list[tuple[int, int, int]] = []
        """Each level that waits for another edge: its depth, the edges tried, the work so far."""

    @property
    def work(self) -> int:
        return self.stack.work

    def minor(self) -> BranchSets:
        return list(contracted(range(self.n), self.stack.edges()).values())

    def steps(self) -> Iterator[None]:
        stack = self.stack
        answer: bool | None = None
        while answer is not False:
            if answer is None:
                self.seed += 1
                stack.descend(stack.size - self.k - 1 - SPARE_VERTICES, self.seed)
                answer = yield from self.search(UNLIMITED)
            elif stack.depth == 0:
                self.bags = stack.bags()
                return
            elif (answer := stack.climb(QUICK_BUDGET, SLICE)) is None:
                answer = yield from self.repair()
            while answer and self.unsettled and self.unsettled[-1][0] >= stack.depth:
                self.unsettled.pop()
            yield

    def repair(self) -> Generator[None, None, bool | None]:
        """Search the level at which a climb has stopped."""
        stack, unsettled = self.stack, self.unsettled
        while unsettled and unsettled[-1][0] > stack.depth:
            unsettled.pop()
        tries, since = 0, stack.work
        if unsettled and unsettled[-1][0] == stack.depth:
            _, tries, since = unsettled.pop()
        # The budget grows with what giving up would cost: the hardness met so far, the way back
        # up to a minor of this size, and the work that the last edge took.
        budget = min(max(stack.work // 10, LEAST_BUDGET), MOST_BUDGET) * (tries + 1)
        scale = self.patience * max(1, stack.size / (4 * max(self.k, 1))) ** 2
        last_edge = (stack.work - since) // (1 if stack.stalled else 3)
        answer = stack.tighten() or (yield from self.search(int(scale * budget) + last_edge))
        if answer is None:
            unsettled.append((stack.depth, tries + 1, stack.work))
        return answer

    def search(self, budget: int) -> Generator[None, None, bool | None]:
        stack = self.stack
        end = stack.work + budget
        while (answer := stack.search(min(SLICE, end - stack.work))) is None and stack.work < end:
            yield
        return answer
