"""Simulated annealing of an atom's elimination tree, in ever longer trials.

Annealing stays near its start unless it melts it, and no one start or temperature is best on all
graphs. So the plan runs several variants.
"""

from __future__ import annotations

from array import array
from collections.abc import Generator, Iterator, Sequence
from math import log

from acsep import kernel
from acsep.core.graph import Graph
from acsep.search.strategy import SLICE, Question, Steps
from acsep.state.bounds import Bounds
from acsep.state.measure import WIDTH, Measure

VARIANTS = {
    "polish": ("", 20_000, ((40, 30), (24, 20), (80, 30), (12, 15), (40, 60))),
    "best": ("", 100_000, ((12, 6), (12, 4), (20, 8), (12, 3), (20, 4))),
    "fresh": (None, 200_000, ((12, 2), (12, 3), (12, 1.2), (20, 2))),
    "dissection": ("upper.dissection", 60_000, ((12, 6), (24, 15), (12, 4))),
}
"""Whose order each starts from, the first trial's work for each vertex, and the steepness and the
first coldness of the trials, in turn. The steeper the cost, the more the widest bags count."""
GROWTH, LONGEST = 1.3, 1e15
"""The factor from one trial's work to the next, and where that ends."""
SET, SETTING, FREEZING = 12, 0.85, 10
"""The tree sets at about this coldness. That takes this share of a trial, and in the rest it gets
so many times colder."""
SUM_SETTING, SUM_FREEZING = 0.65, 200
"""In a sum the small bags count too, and they set much later."""
USUAL_STEEPNESS, STEEPEST = 12, 60
"""A steeper cost needs more cold. Beyond the second, it would overflow."""
PHASES = 40


def steps(bounds: Bounds, question: Question) -> Steps:
    atom, (source, first_work, settings) = question.atom, VARIANTS[question.variant]
    own, measure = question.record, atom.measure
    for turn, work in trials(question, first_work):
        order, width, seed = atom.order, atom.width, question.seed(bounds) + (turn << 32)
        if source is None:
            order = kernel.sparse_order(atom.n, atom.graph.ends, True, seed, 0)
            width = own.width or atom.measure.most(atom.n)
        elif source:
            while not (other := atom.records.get(source)) or not other.order:
                yield SLICE
            best = own if own.order and own.width <= other.width else other
            order, width = best.order, best.width
        annealer, heaviest = start(atom.graph, order, measure.weights, seed), None
        steepness, coldness = settings[turn % len(settings)]
        target = bounds.lower - atom.offset + 1 if measure is WIDTH else 0
        for done in anneal(annealer, work, steepness, coldness, measure, target):
            if heaviest != annealer.best < measure.weight(atom.width - atom.offset):
                found, heaviest = annealer.best_order(), annealer.best
                bounds.offer(atom, found, atom.cost_of(found, heaviest - 1))
            yield done
        found, heaviest = annealer.order(), annealer.heaviest
        if not measure.summed and annealer.best < measure.weight(width - atom.offset):
            found, heaviest = annealer.best_order(), annealer.best
        bounds.report(atom, own, found, atom.cost_of(found, heaviest - 1), annealer.work, width)


def trials(question: Question, first_work: int) -> Iterator[tuple[int, int]]:
    """Each one's number and work. Longer trials do more than further ones, so all copies go on
    with one series."""
    while True:
        turn = question.record.trials + question.copy
        yield turn, int(min(first_work * question.atom.n * GROWTH ** min(turn, 200), LONGEST))


def start(graph: Graph, order: Sequence[int], weights: array[int], seed: int) -> kernel.Annealer:
    return kernel.Annealer(graph.n, graph.ends, array("i", order), weights, seed)


def anneal(
    annealer: kernel.Annealer,
    work: int,
    steepness: float,
    coldness: float,
    measure: Measure = WIDTH,
    target: int = 0,
) -> Generator[int, None, None]:
    """Cool from `coldness`, unless the heaviest bag falls to `target`."""
    share, freezing, true_steepness = SETTING, FREEZING, steepness
    if measure.summed:  # in the end a bag should cost its table
        share, freezing = SUM_SETTING, SUM_FREEZING
        true_steepness = min(STEEPEST, max(1, log(2) * annealer.best / measure.bit))
        steepness = min(steepness, true_steepness)
    scale = (steepness / USUAL_STEEPNESS) ** 0.6
    reported, phases = 0, max(PHASES, work // SLICE)
    for phase in range(phases):
        early, late = min(phase / phases / share, 1), max(phase / phases - share, 0) / (1 - share)
        now = scale * coldness * max(3, SET / coldness) ** early * freezing**late
        steep = steepness + (true_steepness - steepness) * min(1, 3 * late)
        annealer.run(work // phases + 1, steep, now, target)
        if annealer.best <= target:
            break
        if annealer.work - reported >= SLICE // 2:
            yield annealer.work - reported
            reported = annealer.work
    yield annealer.work - reported + 1
