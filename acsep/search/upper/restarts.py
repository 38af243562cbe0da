"""Greedy orders with ties broken by chance, over and over."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count

from acsep import kernel
from acsep.core.bits import DENSE_LIMIT
from acsep.search.strategy import Question
from acsep.state.bounds import Bounds
from acsep.triangulate.orders import width_of


def steps(bounds: Bounds, question: Question) -> Iterator[int]:
    """Exact fill counts give better orders, and estimated ones are what a large piece affords."""
    piece, seed = question.atom, question.seed(bounds)
    graph = piece.graph
    for turn in count():
        order: Sequence[int]
        if piece.n <= 3 * DENSE_LIMIT and turn % 2 == 0:
            order, width = kernel.greedy_order(
                piece.rows, "mf" if turn % 8 == 2 else "maf", (seed << 24) + turn
            )
            work = piece.n * (piece.n + 200 * width) + width**3
        else:
            order = kernel.sparse_order(graph.n, graph.ends, turn % 4 != 1, (seed << 24) + turn, 0)
            width = width_of(graph, order)
            work = 1500 * graph.n + 300 * graph.m
        if width + piece.offset < piece.width:
            bounds.offer(piece, order, width)
        yield work + 100_000
