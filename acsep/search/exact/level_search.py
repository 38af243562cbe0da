"""The search of one minor that has resisted the recursion's first try."""

from __future__ import annotations

from acsep import kernel
from acsep.core.bits import TINY
from acsep.state.handover import Handover, HandoverMaker
from acsep.triangulate.orders import bags_of_order, order_of_bags

SEPARATOR_RATIO = 6
"""Separators are listed on a tiny minor, of up to this times k vertices."""
SEPARATOR_START, SEPARATOR_LATEST = 1_000_000, 20_000_000
"""The work on blocks before separators join in: if it has stalled, and in any case."""
SEPARATOR_PACE = 2
"""Their work takes less time than that of blocks, and counts so much less."""
BLOCKS_SHARE = 0.15
HANDOVER_WORK = 50_000_000
"""A search over separators that takes longer repays starting again on all workers of a cluster."""


class LevelSearch:
    """Goes on with the block search of the stack's top level, on any thread.

    Once that has stalled or taken long, the answer is likely no. On a small minor the search over
    separators proves that sooner, so it gets most of the work from then on.
    """

    def __init__(
        self, stack: kernel.MinorStack, k: int, sized: bool, hand_over: HandoverMaker | None = None
    ) -> None:
        self.k = k
        self.blocks = stack.paused_search()
        self.separators: kernel.Search | None = None
        small = not sized and stack.size <= min(TINY, SEPARATOR_RATIO * k)
        self.rows = stack.rows() if small else []
        self.hand_over = hand_over
        self.edges = stack.edges() if small and hand_over else []
        self.handover: Handover | None = None
        self.answer: bool | None = None
        """After a yes, the block search has the bags."""
        self.method = "blocks"
        """The search that gave a no."""

    def run(self, budget: int) -> int:
        """Returns the work done."""
        blocks, before = self.blocks, self.blocks.work
        both = self.rows and before > (SEPARATOR_START if blocks.stalled else SEPARATOR_LATEST)
        self.answer = blocks.run(1 + int(budget * (BLOCKS_SHARE if both else 1)))
        work = blocks.work - before
        if both and self.answer is None:
            work += self._run_separators(int(budget * (1 - BLOCKS_SHARE)))
        return work

    def _run_separators(self, budget: int) -> int:
        if self.handover:
            if order := self.handover.order:
                self.blocks.hint(bags_of_order(self.rows, order))
                self.answer = True
            return budget  # it is spent elsewhere
        self.separators = search = self.separators or kernel.separator_search(self.rows, self.k)
        before = search.work
        if (answer := search.run(budget * SEPARATOR_PACE)) is False:
            self.method = "separators"
        elif answer:
            self.blocks.hint(bags_of_order(self.rows, order_of_bags(search.bags())))
        elif self.hand_over and search.work > HANDOVER_WORK:
            self.handover = self.hand_over(self.k, self.edges)
            self.separators = None if self.handover else search
        self.answer = answer
        return (search.work - before) // SEPARATOR_PACE

    def assist(self, budget: int) -> int:
        """Take part in `run` from another thread, as far as that is possible."""
        search = self.separators
        return search.assist(budget * SEPARATOR_PACE) // SEPARATOR_PACE if search else 0
