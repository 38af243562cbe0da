"""Annealing by levels, which finds a better overall shape than the moves of single vertices do.

Pairs of alike neighbours are contracted, again and again. The smallest graph is annealed, with a
vertex weighing as many as it holds. Its order starts the next larger one, and so on up to the atom.
"""

from __future__ import annotations

from array import array
from itertools import count

from acsep import kernel
from acsep.core.graph import Graph
from acsep.search.strategy import Question, Steps
from acsep.search.upper.annealing import anneal, start, trials
from acsep.state.bounds import Bounds
from acsep.state.measure import WIDTH

FIRST_WORK = 60_000
"""For each vertex of the atom."""
SMALLEST = (200, 100, 400)
"""The sizes at which the trials stop contracting, in turn."""
STEEPNESS = 12
FIRST_COLDNESS, COLDNESS = 2, (7, 5)
"""The smallest graph is melted. The others keep its shape."""


def steps(bounds: Bounds, question: Question) -> Steps:
    atom, own = question.atom, question.record
    for turn, work in trials(question, FIRST_WORK):
        seed = question.seed(bounds) + (turn << 32)
        levels = [(atom.graph, atom.measure.weights or array("i", [1]) * atom.n, array("i"))]
        while (graph := levels[-1][0]).n > SMALLEST[turn % len(SMALLEST)]:
            home, weights, ends = kernel.coarsen(graph.n, graph.ends, levels[-1][1], seed)
            if len(weights) > 0.9 * graph.n:
                break
            levels.append((Graph(len(weights), ends), weights, home))
            yield 300 * graph.m
        order, coldness = (
            kernel.sparse_order(graph.n, graph.ends, True, seed, 0),
            float(FIRST_COLDNESS),
        )
        total = sum(graph.n**0.5 for graph, _, _ in levels)
        for graph, weights, home in reversed(levels):
            measure = WIDTH if home else atom.measure
            annealer = start(graph, order, weights, seed)
            yield from anneal(
                annealer, int(work * graph.n**0.5 / total), STEEPNESS, coldness, measure
            )
            order = annealer.order() if measure.summed else annealer.best_order()
            coldness = COLDNESS[turn % len(COLDNESS)]
            if home:
                position = dict(zip(order, count()))
                order = array("i", sorted(range(len(home)), key=lambda v: position[home[v]]))
        known = own.width if own.order else atom.measure.most(atom.n)
        bounds.report(atom, own, order, atom.cost_of(order, annealer.best - 1), work, known)
