"""Deciding "is the treewidth at most k?" by recursion on contractions, after Tamaki (2023).

A no for a contraction is a no for the graph. A yes comes with bags that are most of a decomposition
of the graph, and the block search, given them as hints, usually finds the rest at once. If it does
not within a budget, another edge is tried. The recursion is as deep as the graph is large, so the
minors lie on an explicit stack.
"""

from __future__ import annotations

import os
from collections.abc import Generator, Iterator

from acsep import kernel
from acsep.bits import Rows
from acsep.exact.scheduler import SLICE
from acsep.minor import BranchSets, contracted

P = lambda n, d: float(os.environ.get(n, d))
QUICK_BUDGET = int(P("FIRST", 2e5))
BUDGET = int(P("BUDGET", 3e6))
SPARE_VERTICES = int(P("SPARE", 10))
CHILD = P("CHILD", .3)
STRIDE = int(P("STRIDE", 10000))
TRACE=P("TRACE",0)


class Recursion:
    """Run `steps` to its end. Then either `bags` holds a yes, or `minor` gives the no."""

    def __init__(self, rows: Rows, k: int, seed: int) -> None:
        self.n = len(rows)
        self.k = k
        self.seed = seed << 24
        self.stack = kernel.MinorStack(rows, k)
        self.bags: list[int] | None = None
        self.method = "blocks"

    @property
    def work(self) -> int:
        return self.stack.work

    def minor(self) -> BranchSets:
        return list(contracted(range(self.n), self.stack.edges()).values())

    def steps(self) -> Iterator[None]:
        stack = self.stack
        failures: list[tuple[int, int, int]] = []  # depth, edges tried, work at the last descent
        answer: bool | None = None
        while answer is not False:
            if answer is None:
                self.seed += 1
                count = stack.size - self.k - 1 - SPARE_VERTICES
                if failures and count > STRIDE and stack.descend(STRIDE, self.seed) == STRIDE:
                    answer = stack.search(int(P("PEEK",2e5)))
                    yield
                    continue
                stack.descend(stack.size - self.k - 1 - SPARE_VERTICES, self.seed)
                answer = yield from self.search(2**62)
            elif stack.depth == 0:
                self.bags = stack.bags()
                return
            elif (answer := stack.climb(QUICK_BUDGET, SLICE)) is None:
                while failures and failures[-1][0] > stack.depth:
                    failures.pop()
                tries, budget = 1, BUDGET
                if failures and failures[-1][0] == stack.depth:
                    _, tries, since = failures.pop()
                    tries += 1
                    budget = BUDGET * tries + int(CHILD * (stack.work - since))
                answer = stack.tighten() or (yield from self.search(budget))
                if TRACE: print("k",self.k,"size",stack.size,"tries",tries,"ans",answer,"work",budget//10**6,"stalled",stack.stalled,"total",self.work//10**6)
                if answer is None:
                    failures.append((stack.depth, tries, stack.work))
            if answer:
                while failures and failures[-1][0] >= stack.depth:
                    failures.pop()
            yield

    def search(self, budget: int) -> Generator[None, None, bool | None]:
        stack = self.stack
        end = stack.work + budget
        while (answer := stack.search(min(SLICE, end - stack.work))) is None and stack.work < end:
            yield
        return answer
