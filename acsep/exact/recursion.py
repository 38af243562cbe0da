"""Deciding "is the treewidth at most k?" by recursion on contractions, after Tamaki (2023).

A no for a contraction is a no for the graph. A yes comes with bags that are most of a decomposition
of the graph, and the block search, given them as hints, usually finds the rest at once. If it does
not within a budget, another edge is tried. The recursion is as deep as the graph is large, so it
runs on an explicit stack.
"""

from __future__ import annotations

import os
from collections.abc import Generator, Iterator
from random import Random

from acsep import kernel
from acsep.bits import Rows, contract, fill, is_clique
from acsep.exact.scheduler import SLICE
from acsep.limits import checkpoint
from acsep.triangulate.orders import *
from acsep.minor import BranchSets, contracted

P = lambda n, d: float(os.environ.get(n, d))
BUDGET = P("BUDGET", 1e7)
SPARE_VERTICES = int(P("SPARE", 6))
CHILD = P("CHILD", 1)
SEP = P("SEP", 4)
MULTI=P("MULTI",1)
FIRST=P("FIRST",2e5);SA=P("SA",0);COLD=P("COLD",3)
KEEP = int(P("KEEP", 100000))


class Level:
    """A minor on the stack."""

    def __init__(self, rows: Rows, marks: Rows, hints: list[int], size: int) -> None:
        self.rows = rows
        self.marks = marks
        """Edges whose contraction is known to give a yes, here or in a larger minor."""
        self.hints = hints
        self.size = size
        self.edge = (-1, -1)
        """The edge (v, into) whose contraction is the next level."""
        self.search: kernel.Search | None = None
        self.tries = 0
        self.descended_at = 0

    def child(self, v: int, into: int) -> Level:
        self.edge = v, into
        rows, marks = self.rows.copy(), self.marks
        contract(rows, v, into)
        if marks[v]:
            marks = marks.copy()
            contract(marks, v, into)
        gone, kept = 1 << v, 1 << into
        hints = [bag ^ gone | kept if bag & gone else bag for bag in self.hints]
        return Level(rows, marks, hints, self.size - 1)

    def mark(self, vertices: int) -> None:
        self.marks = self.marks.copy()
        fill(self.marks, vertices)


class Recursion:
    """Run `steps` to its end. Then either `bags` holds a yes, or `minor` gives the no."""

    def __init__(self, rows: Rows, k: int, seed: int, hints: list[int]) -> None:
        self.k = k
        self.seed = seed
        self.stack = [Level(rows, [0] * len(rows), hints, len(rows))]
        self.bags: list[int] | None = None
        self.method = "blocks"
        self.work = 0

    def minor(self) -> BranchSets:
        steps = [level.edge for level in self.stack[:-1]]
        return list(contracted(range(self.stack[0].size), steps).values())

    def steps(self) -> Iterator[None]:
        bags: list[int] | None = None
        while self.stack:
            if bags is None:
                yield from self.descend()
            level = self.stack[-1]
            if bags is None:
                answer = yield from self.search(level, [], None)
            elif extended := self.extend(level, bags):
                bags = extended
                self.stack.pop()
                continue
            else:
                level.tries += 1
                budget = int(BUDGET * level.tries)
                if level.tries > 1:
                    budget += int(CHILD * (self.work - level.descended_at))
                answer = yield from self.search(level, self.expand(level, bags), int(FIRST))
                if answer is None:
                    v, into = level.edge
                    both = 1 << v | 1 << into
                    order = order_of_bags([bag | both if bag & both else bag for bag in bags])
                    cl = bags_of_order(level.rows, order)
                    self.work += 3000 * level.size
                    if SA and max(map(int.bit_count, cl)) > self.k + 1:
                        from acsep.improve.annealing import costs
                        an = kernel.annealer(level.rows, order, self.seed)
                        an.run(int(SA), costs(self.k, COLD), self.k)
                        self.work += an.work
                        if an.best_width <= self.k: cl = bags_of_order(level.rows, an.best_order())
                        elif an.width == self.k+1 and MULTI==2:
                            c2 = bags_of_order(level.rows, an.order())
                            common = -1
                            for bag in c2:
                                if bag.bit_count() > self.k + 1: common &= bag
                            if common > 0: level.mark(common)
                            cl = [b for b in c2 if b.bit_count()<=self.k+1] + cl if common>=0 else c2
                    common = -1
                    for bag in cl:
                        if bag.bit_count() > self.k + 1: common &= bag
                    if common < 0:
                        bags = cl
                        self.stack.pop()
                        continue
                    level.mark(common | both)
                    answer = yield from self.search(level, [b for b in cl if b.bit_count()<=self.k+1], budget)
            if answer is False:
                return
            if answer:
                assert level.search
                bags = level.search.bags()
                self.stack.pop()
            else:
                bags = None
        self.bags = bags

    def descend(self) -> Iterator[None]:
        """Contract until the minor is easy, or has no unmarked edge."""
        level = self.stack[-1]
        self.seed += 1
        count = level.size - self.k - 1 - SPARE_VERTICES
        for edge in kernel.choose_contractions(level.rows, level.marks, count, self.seed):
            checkpoint()
            level.descended_at = self.work
            level = level.child(*edge)
            self.stack.append(level)
            self.work += 20_000 + 40 * len(level.hints) + 10 * len(level.rows)
            yield

    def extend(self, level: Level, bags: list[int]) -> list[int] | None:
        """If the contracted vertex was almost simplicial, one more bag is all that it needs."""
        v, into = level.edge
        around = level.rows[v]
        if around.bit_count() <= self.k and is_clique(level.rows, around ^ 1 << into):
            return [*bags, around | 1 << v]
        return None

    def expand(self, level: Level, bags: list[int]) -> list[int]:
        """The bags of the contraction, with each way to read the merged vertex."""
        v, into = level.edge
        gone, kept = 1 << v, 1 << into
        merged = [bag for bag in bags if bag & kept]
        return bags + [bag ^ kept | gone for bag in merged] + [bag | gone for bag in merged]

    def search(self, level: Level, hints: list[int], budget: int | None) -> Generator[None, None, bool | None]:
        if level.search is None:
            level.search = kernel.block_search(level.rows, self.k, level.edge[1])
            level.search.hint(hints + level.hints)
            self.work += level.search.work + 30_000 + 300 * len(level.rows)
        else:
            level.search.hint(hints)
        level.hints = (hints + level.hints)[:KEEP]
        search = level.search
        end = search.work + (budget or 2**62)
        answer = None
        while answer is None and search.work < end:
            before = search.work
            answer = search.run(min(SLICE, end - before))
            self.work += search.work - before
            yield
        if answer is None:
            level.hints = list(dict.fromkeys(level.hints))
        if TRACE and (answer is not True or search.work > 5e6): print("k",self.k,"size",level.size,"tries",level.tries,"ans",answer,"work",search.work//10**6,"stalled",search.stalled,"total",self.work//10**6)
        return answer
TRACE=P("TRACE",0)
