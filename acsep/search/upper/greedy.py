"""Greedy orders, with ties broken by chance, over and over.

The score is the fill less a multiple of the degree, the *pull*. With a pull, a vertex next to what
is already eliminated looks cheap, so one front grows across the graph where plain min-fill opens
many. Every other try repeats a pull near the best so far.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count

from acsep import kernel
from acsep.core.bits import DENSE_LIMIT, Rows
from acsep.search.strategy import Question, Steps
from acsep.state.bounds import Bounds
from acsep.state.measure import WIDTH
from acsep.state.piece import Piece
from acsep.triangulate.orders import width_of

PULLS: tuple[float | None, ...] = (
    None,
    16,
    8,
    3,
    None,
    10,
    1,
    5,
    None,
    32,
    0,
    12,
    None,
    2,
    4,
    6,
    22,
)
"""None stands for the least fill per degree."""
SURVEY = 4
"""So many are tried before the method is judged."""
NEARBY = (1, 0.8, 1, 1.25, 0.9, 1, 1.1)
SLACK = 115
"""A try is given up once it has this percentage of the best width."""
MOST_VERTICES = 16_384
"""Exact fill counts need bit sets. A larger atom gets estimated ones, and no pull."""


def steps(bounds: Bounds, question: Question) -> Steps:
    atom, own = question.atom, question.record
    best_pull: float | None = None
    order: Sequence[int] = ()
    width, cost = atom.n, atom.measure.most(atom.n)
    for turn in count():
        seed, pull = (
            (question.seed(bounds) << 24) + turn,
            PULLS[(turn + 2 * question.copy) % len(PULLS)],
        )
        if turn >= SURVEY:
            pull = PULLS[(turn + SURVEY) // 2 % len(PULLS)]
            if turn % 2 and order and cost <= atom.width:
                pull = best_pull and best_pull * NEARBY[turn // 2 % len(NEARBY)]
        found, reached, work = _try(atom, turn, pull, seed, width)
        if found and (price := atom.cost_of(found, reached)) <= cost:
            best_pull = pull if price < cost else best_pull
            order, width, cost = found, reached, price
            bounds.offer(atom, order, cost)
        if turn >= SURVEY - 1 and order:
            bounds.report(atom, own, order, cost, work, own.width or cost + atom.offset + 1)
        elif turn >= SURVEY - 1:
            bounds.report(atom, own, atom.order, atom.width * SLACK // 100, work, 0)
        yield work


def _try(
    atom: Piece, turn: int, pull: float | None, seed: int, own: int
) -> tuple[Sequence[int], int, int]:
    """The greedy scores know no sizes. With those, a wider order than its `own` may be cheaper."""
    if atom.n > MOST_VERTICES:
        order = kernel.sparse_order(atom.n, atom.graph.ends, turn % 4 != 1, seed, 0)
        return order, width_of(atom.graph, order), 1500 * atom.n + 300 * atom.graph.m
    slack = SLACK if atom.n <= DENSE_LIMIT else 100
    if atom.measure is WIDTH:
        return by_pull(atom.rows, pull, seed, min(own, (atom.width - atom.offset) * slack // 100))
    limit = 1 + min(own, width_of(atom.graph, atom.order)) * slack // 100
    found, width, work = by_pull(atom.rows, pull, seed, limit)
    return found, width, work + (3000 if found else 300) * atom.n


def by_pull(
    rows: Rows, pull: float | None, seed: int, limit: int, beginning: Sequence[int] = ()
) -> tuple[list[int], int, int]:
    """The order, which is empty if it passed the limit, its width, and the work."""
    order, width, work = kernel.greedy_order(
        rows, "maf" if pull is None else "mf", seed, pull or 0, limit, beginning
    )
    return order, width, work + 50_000 + len(rows) ** 2 // 8
