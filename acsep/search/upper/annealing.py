"""Simulated annealing of an atom's elimination tree, in ever longer trials.

A trial heats an order until it is wider by some share, and then cools it. So the temperature suits
any graph. Annealing stays near its start unless it melts it, and no one start or heat is best on
all graphs, so the plan runs several variants.
"""

from __future__ import annotations

from array import array
from collections.abc import Generator, Sequence
from itertools import count

from acsep import kernel
from acsep.core.graph import Graph
from acsep.search.strategy import SLICE, Question, Steps
from acsep.state.bounds import Bounds

VARIANTS = {
    "polish": ("", 20_000, ((40, 30), (24, 20), (80, 30), (12, 15), (40, 60))),
    "best": ("", 100_000, ((12, 6), (12, 4), (20, 8), (12, 3), (20, 4))),
    "fresh": (None, 200_000, ((12, 2), (12, 3), (12, 1.2), (20, 2))),
    "dissection": ("upper.dissection", 60_000, ((12, 6), (24, 15), (12, 4))),
}
"""Whose order each starts from, the first trial's work for each vertex, and the steepness and the
first coldness of the trials, in turn. The steeper the cost, the more the widest bags count."""
GROWTH = 1.3
SET, SETTING, FREEZING = 12, 0.85, 10
PHASES = 40


def steps(bounds: Bounds, question: Question) -> Steps:
    atom, (source, first_work, settings) = question.atom, VARIANTS[question.variant]
    own, work = question.record, float(first_work * atom.n)
    for turn in count(question.copy):
        order, width, seed = atom.order, atom.width, question.seed(bounds) + (turn << 32)
        if source is None:
            order, width = (
                kernel.sparse_order(atom.n, atom.graph.ends, True, seed, 0),
                own.width or atom.n,
            )
        elif source:
            while not (found := atom.records.get(source)) or not found.order:
                yield SLICE
            best = own if own.order and own.width <= found.width else found
            order, width = best.order, best.width
        annealer = start(atom.graph, order, array("i"), seed)
        steepness, heat = settings[turn % len(settings)]
        for done in anneal(annealer, int(work), steepness, heat, bounds.lower - atom.offset + 1):
            if annealer.best - 1 + atom.offset < atom.width:
                bounds.offer(atom, annealer.best_order(), annealer.best - 1)
            yield done
        if annealer.best - 1 + atom.offset < width:
            order, reached = annealer.best_order(), annealer.best - 1
        else:
            order, reached = annealer.order(), annealer.heaviest - 1
        bounds.report(question.atom, own, order, reached, annealer.work, width)
        work *= GROWTH


def start(graph: Graph, order: Sequence[int], weights: array[int], seed: int) -> kernel.Annealer:
    return kernel.Annealer(graph.n, graph.ends, array("i", order), weights, seed)


def anneal(
    annealer: kernel.Annealer, work: int, steepness: float, coldness: float, target: int = 0
) -> Generator[int, None, None]:
    """Cool from `coldness`. Most of the work goes where the tree sets, and the rest freezes it."""
    coldness *= (steepness / 12) ** 0.6
    setting = max(3 * coldness, SET * (steepness / 12) ** 0.6)
    reported, phases = 0, max(PHASES, work // SLICE)
    for phase in range(phases):
        early, late = (
            min(phase / phases / SETTING, 1),
            max(phase / phases - SETTING, 0) / (1 - SETTING),
        )
        now = coldness * (setting / coldness) ** early * FREEZING**late
        annealer.run(work // phases + 1, steepness, now, target)
        if annealer.work - reported >= SLICE // 2 or phase == phases - 1:
            yield annealer.work - reported + 1
            reported = annealer.work
