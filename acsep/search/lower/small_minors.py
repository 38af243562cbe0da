"""Lower bounds for a piece that is too large to search: its contractions are searched instead."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from acsep import kernel
from acsep.check.minor import check_minor
from acsep.core.bits import DENSE_LIMIT
from acsep.core.minor import compose, contracted
from acsep.search.exact.recursion import Recursion
from acsep.search.strategy import Question
from acsep.state.bounds import Bounds


def steps(bounds: Bounds, question: Question) -> Iterator[int]:
    """Take ever larger minors along the way to the contraction bound, and raise k on each."""
    piece, seed = question.atom, question.seed(bounds)
    graph = piece.graph
    bound, removed, into = kernel.contraction_bound(graph.n, graph.ends, graph.n)
    steps = list(zip(removed, into, strict=True))
    bounds.prove(piece, bound, lambda: list(contracted(range(graph.n), steps).values()), "degree")
    yield 2000 * graph.m
    size = max(graph.n - len(steps), DENSE_LIMIT // 16)
    while size <= DENSE_LIMIT:
        sets = list(contracted(range(graph.n), steps[: graph.n - size]).values())
        rows = check_minor(graph, sets).rows()
        yield 500 * graph.m
        while True:
            k = bounds.lower - piece.offset
            recursion = Recursion(rows, k, seed)
            yield from recursion.slices()
            if recursion.bags is not None:
                break
            bounds.prove(piece, k + 1, partial(compose, recursion.minor(), sets), recursion.method)
        size *= 4
