"""Handing an order of the whole graph, such as the user's own, down to an atom to go on from.

The atom is a minor of the input. Eliminating each of its vertices where the order has the last of
that vertex's branch set is no wider.
"""

from __future__ import annotations

from itertools import count

from acsep.search.strategy import Question, Steps
from acsep.state.bounds import Bounds


def applies(bounds: Bounds, question: Question) -> bool:
    atom = question.atom
    whole = bounds.whole
    better = whole.own_width == whole.width if atom.measure.summed else atom.ceiling < atom.width
    return better and not question.copy and not question.record.order


def steps(bounds: Bounds, question: Question) -> Steps:
    atom, position = question.atom, dict(zip(bounds.whole.glued_order(), count()))
    sets = atom.lift([[v] for v in range(atom.n)])
    order = sorted(range(atom.n), key=lambda v: max(map(position.__getitem__, sets[v])))
    work = 1000 * (bounds.whole.n + atom.graph.m)
    bounds.report(atom, question.record, order, atom.cost_of(order), work, atom.width)
    yield work
