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
from acsep.triangulate.orders import width_of

PULLS = (None, 16, 8, 3, None, 10, 1, 5, None, 32, 0, 12, None, 2, 4, 6, 22)
"""None stands for the least fill per degree."""
SURVEY = 4
"""So many are tried before the method is judged."""
NEARBY = (1, 0.8, 1, 1.25, 0.9, 1, 1.1)
SLACK = 1.15
"""A try is given up once it is this much wider than the best order."""
MOST_VERTICES = 16_384
"""Exact fill counts need bit sets. A larger atom gets estimated ones, and no pull."""


def steps(bounds: Bounds, question: Question) -> Steps:
    atom, own, best_pull = question.atom, question.record, None
    order: Sequence[int] = ()
    width = atom.n
    for turn in count():
        seed, pull = (
            (question.seed(bounds) << 24) + turn,
            PULLS[(turn + 2 * question.copy) % len(PULLS)],
        )
        if turn >= SURVEY:
            again = best_pull and best_pull * NEARBY[turn // 2 % len(NEARBY)]
            pull = (
                again
                if turn % 2 and order and width <= atom.width
                else PULLS[(turn + SURVEY) // 2 % len(PULLS)]
            )
        if atom.n > MOST_VERTICES:
            found: Sequence[int] = kernel.sparse_order(
                atom.n, atom.graph.ends, turn % 4 != 1, seed, 0
            )
            reached, work = width_of(atom.graph, found), 1500 * atom.n + 300 * atom.graph.m
        else:
            slack = SLACK if atom.n <= DENSE_LIMIT else 1
            limit = min(width, int(slack * (atom.width - atom.offset)))
            found, reached, work = by_pull(atom.rows, pull, seed, limit)
        if found and reached <= width:
            best_pull = pull if reached < width else best_pull
            order, width = found, reached
            bounds.offer(atom, order, width)
        if turn >= SURVEY - 1 and order:
            bounds.report(atom, own, order, width, work, own.width or atom.n)
        elif turn >= SURVEY - 1:
            bounds.report(atom, own, atom.order, int(SLACK * atom.width), work, 0)
        yield work


def by_pull(rows: Rows, pull: float | None, seed: int, limit: int) -> tuple[list[int], int, int]:
    """The order, which is empty if it passed the limit, its width, and the work."""
    order, width, work = kernel.greedy_order(
        rows, "maf" if pull is None else "mf", seed, pull or 0, limit
    )
    return order, width, work + 50_000 + len(rows) ** 2 // 8
