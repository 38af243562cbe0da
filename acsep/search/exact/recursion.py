"""Deciding "is the treewidth at most k?" by recursion on contractions, after Tamaki (2023).

A no for a contraction is a no for the graph. A yes comes with bags that are most of a decomposition
of the graph, and the block search, given them as hints, usually finds the rest at once. If it does
not within a budget, another edge is tried. The recursion is as deep as the graph is large, so the
minors lie on an explicit stack.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator, Sequence

from acsep import kernel
from acsep.core.bits import Rows
from acsep.core.minor import BranchSets, contracted
from acsep.search.exact.backlog import Backlog, Unsettled
from acsep.search.exact.level_search import LevelSearch
from acsep.search.strategy import SLICE, Question, Steps
from acsep.state.bounds import Bounds
from acsep.state.handover import HandoverMaker

LEAST_SPARE, MOST_SPARE = 15, 35
LEAST_QUICK_BUDGET, MOST_QUICK_BUDGET = 250_000, 4_000_000
LEAST_BUDGET, MOST_BUDGET = 350_000, 1_750_000
STALLED_FACTOR = 3
UNLIMITED = 2**62
STEP = 250_000
"""The work after which the recursion looks for answers from other threads."""
OWN_SHARE = 0.1
"""The part of a budget that is spent at once, where other threads see to the rest."""

HEAT_OF_FAILURE, HEAT_OF_SUCCESS = 0.3, 0.075
COOLING, LEAST_HEAT = 0.95, 0.002
MOST_CUTS = 512

Answer = Generator[None, None, bool | None]


def steps(bounds: Bounds, question: Question) -> Steps:
    atom = question.atom
    k, sizes, limit = atom.measure.capacity(question.k)
    recursion = Recursion(atom.rows, k, question.seed(bounds), question.patience, sizes, limit)
    recursion.cuts, recursion.hand_over = atom.cuts, bounds.hand_over
    yield recursion.backlog.assist
    yield from recursion.slices()
    if recursion.bags is None:
        minor = recursion.minor()
        bounds.prove(atom, atom.measure.above(question.k), lambda: minor, recursion.method)
    else:
        bounds.offer_bags(atom, recursion.bags)


class Recursion:
    """Run `steps` to its end. Then either `bags` holds a yes, or `minor` gives the no."""

    def __init__(
        self,
        rows: Rows,
        k: int,
        seed: int,
        patience: float = 1,
        sizes: Sequence[int] = (),
        limit: int = 0,
    ) -> None:
        self.n = len(rows)
        self.k = k
        self.seed = seed << 24
        self.patience = patience
        self.spare = _clamped(min(k // 2, (self.n - k) // 3), LEAST_SPARE, MOST_SPARE)
        """A minor with so few vertices more than a bag holds is searched directly."""
        self.quick_budget = _clamped(750 * k * k, LEAST_QUICK_BUDGET, MOST_QUICK_BUDGET)
        """For each level of a climb."""
        self.stack = kernel.MinorStack(rows, k, sizes, limit)
        self.sized = bool(sizes)
        self.backlog = Backlog()
        self.bags: list[int] | None = None
        self.method = "blocks"
        """The search that gave the no."""
        self.searched = 0
        """The work done outside the stack."""
        self.heat: list[tuple[int, int, float]] = []
        """The edges at which climbs have stopped lately. The graph is hard there, so contracting
        elsewhere first keeps the hardness in a smaller minor."""
        self.cuts: list[int] = []
        """Those of the decompositions that climbs have stopped at. A minor that keeps them all
        large has none of those decompositions. Other recursions on the graph may share the list."""
        self.hand_over: HandoverMaker | None = None

    @property
    def work(self) -> int:
        return self.stack.work + self.searched

    def minor(self) -> BranchSets:
        return list(contracted(range(self.n), self.stack.edges()).values())

    def slices(self) -> Iterator[int]:
        reported = 0
        for _ in self.steps():
            if self.work - reported >= SLICE:
                yield self.work - reported
                reported = self.work

    def steps(self) -> Iterator[None]:
        stack, backlog = self.stack, self.backlog
        answer = yield from self.descend(None)
        while answer is not False:
            if level := backlog.answered():
                backlog.reclaim(level)
                stack.retreat(level.depth)
                answer = self.conclude(level.search)
            elif stack.depth == 0:
                self.bags = stack.bags()
                return
            else:
                answer = yield from self.climb()
            yield

    def descend(self, level: Unsettled | None) -> Answer:
        """Leave the top level for a small minor, and search that."""
        stack = self.stack
        self.seed += 1
        if level:
            self.backlog.add(level)
        count = stack.size - self.k - 1 - self.spare
        edges = stack.descend(count, self.heat, self.cuts.copy(), self.seed)
        self.heat = [(u, v, heat * COOLING) for u, v, heat in self.heat if heat > LEAST_HEAT]
        if level and not edges:
            self.backlog.reclaim(level)
            return (yield from self.search(level.search, UNLIMITED))
        if (answer := stack.search(STEP)) is not None:
            return answer
        return (yield from self.search(self.level_search(), UNLIMITED))

    def climb(self) -> Answer:
        """After a yes: go up until a level resists, and then down again if it keeps resisting."""
        stack, backlog = self.stack, self.backlog
        level = backlog.levels[-1] if backlog.levels else None
        floor = level.depth + 1 if level else 0
        if level and stack.depth == floor:
            backlog.reclaim(level)
            floor = level.depth
        if (answer := stack.climb(floor, self.quick_budget, STEP)) is not None:
            return answer
        if stack.tighten():
            return True
        add_cuts(self.cuts, stack.cuts())
        if not level or level.depth < stack.depth:
            level = Unsettled(stack.depth, self.level_search(), self.work)
        answer = yield from self.repair(level)
        self.heat.append((*stack.split_edge(), HEAT_OF_SUCCESS if answer else HEAT_OF_FAILURE))
        return (yield from self.descend(level)) if answer is None else answer

    def repair(self, level: Unsettled) -> Answer:
        """Search the level at which a climb has stopped."""
        stack, before = self.stack, self.work
        # The budget grows with what giving up would cost: the hardness met so far, the way back
        # up to a minor of this size, and the work that the last edge took.
        level.tries += 1
        hardness = _clamped(before // 60, LEAST_BUDGET, MOST_BUDGET)
        way_back = max(1, stack.size / (3.5 * max(self.k, 1))) ** 2
        last_edge = (before - level.since) // 10
        budget = int(self.patience * hardness * way_back * level.tries) + last_edge + 1
        budget *= STALLED_FACTOR if level.search.blocks.stalled else 1
        arrears = max(0, level.granted - level.spent)
        level.granted += budget
        share = OWN_SHARE if self.backlog.assisted else 1
        stack.search(0)  # passes on the new hints
        answer = yield from self.search(level.search, int(share * budget) + arrears + 1)
        level.spent += self.work - before
        level.since = self.work
        return answer

    def level_search(self) -> LevelSearch:
        return LevelSearch(self.stack, self.k, self.sized, self.hand_over)

    def search(self, search: LevelSearch, budget: int) -> Answer:
        """None if the budget ends first, or if another thread settles a larger minor."""
        end, self.backlog.in_hand = self.work + budget, search
        while search.answer is None and self.work < end and not self.backlog.answered():
            self.searched += search.run(min(STEP, end - self.work))
            yield
        self.backlog.in_hand = None
        return self.conclude(search)

    def conclude(self, search: LevelSearch) -> bool | None:
        """Hand the top level's answer to the stack."""
        if search.answer:
            return self.stack.search(UNLIMITED)
        self.method = search.method
        return search.answer


def add_cuts(pool: list[int], cuts: list[int]) -> None:
    pool[:] = [*pool, *cuts][-MOST_CUTS:]


def _clamped(value: int, least: int, most: int) -> int:
    return min(max(value, least), most)
