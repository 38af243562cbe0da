"""The way through: reduce, split into atoms, solve each, glue, check."""

from __future__ import annotations

import time

from acsep.bounds import Bounds, Observer
from acsep.check import check_decomposition
from acsep.exact.plan import Planner
from acsep.exact.scheduler import Scheduler
from acsep.graph import Graph
from acsep.limits import Limits, Stop
from acsep.minor import Proof
from acsep.options import Options
from acsep.piece import ending_with
from acsep.preprocess.driver import Preprocessor
from acsep.tree import Tree

QUICK_EDGES = 20_000
"""Up to this size, a greedy order takes so little time that no limit interrupts it."""


class Answer:
    """A checked decomposition, and what is proven about its width."""

    def __init__(self, tree: Tree, bounds: Bounds, stopped: str | None) -> None:
        self.tree = tree
        self.lower = bounds.lower
        self.upper = tree.width
        self.optimal = self.lower == self.upper
        self.stopped = stopped
        """The limit that ended the solve, if one did."""
        self.timings: dict[str, float] = {}
        self._witness, self._method = bounds.witness, bounds.method

    def proof(self) -> Proof:
        return Proof(self.lower, self._witness(), self._method)


def solve(
    graph: Graph,
    options: Options,
    limits: Limits,
    observer: Observer | None = None,
    last: list[int] | None = None,
) -> Answer:
    """Solve until the bounds meet or a limit is reached. The root bag holds the clique `last`."""
    clock = [time.perf_counter()]
    bounds = Bounds(graph, observer)
    preprocessor = Preprocessor(bounds, options)
    scheduler = stopped = None
    if graph.m <= QUICK_EDGES and graph.n <= 2 * QUICK_EDGES:
        preprocessor.order_greedily(bounds.whole)
    bounds.announce()
    try:
        with limits:
            atoms = preprocessor.run()
            clock.append(time.perf_counter())
            scheduler = Scheduler(bounds, Planner(bounds, atoms, options).plan)
            scheduler.run(options.threads)
    except Stop as stop:
        stopped = str(stop)
    except MemoryError:
        stopped = "out of memory"
    if scheduler and stopped in ("out of memory", "memory limit"):
        scheduler.tasks.clear()
    clock += [time.perf_counter()] * (3 - len(clock))

    order = bounds.whole.glued_order()
    tree = Tree.from_order(graph, ending_with(graph, order, last) if last else order, bounds.upper)
    if not bounds.lower <= check_decomposition(graph, tree.bags, tree.edges()) <= bounds.upper:
        raise AssertionError("the decomposition's width contradicts the bounds")
    clock.append(time.perf_counter())
    answer = Answer(tree, bounds, stopped)
    for stage, start, end in zip(("preprocess", "search", "glue"), clock, clock[1:], strict=False):
        answer.timings[stage] = end - start
    bounds.observer.finished(scheduler)
    return answer
