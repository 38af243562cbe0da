"""Balanced vertex cuts, and the cells that they leave."""

from __future__ import annotations

from array import array
from random import Random

from acsep.core.graph import Graph
from acsep.core.limits import checkpoint


def vertex_cut(
    n: int,
    ends: array[int],
    boundary: int,
    boundary_weight: float,
    balance: float,
    head_start: float,
    limit: int,
    attempts: int,
    coarsest: int,
    seed: int,
) -> tuple[array[int], int]:
    """A cut of at most `limit` vertices that is small for the weight it cuts off, and the work.

    The cut is empty if none was found. The last `boundary` vertices weigh `boundary_weight`, and
    the others 1. A lighter side below the share `balance` is penalised. This twin tries the levels
    of breadth-first searches. The kernel uses flows, between sides that start with the share
    `head_start` each. With more than `coarsest` vertices, they start from a contraction's cut.
    """
    adjacency, random = Graph(n, ends).adjacency(), Random(seed)
    weights = [1.0] * (n - boundary) + [boundary_weight] * boundary
    total = sum(weights)
    best: tuple[float, set[int]] = (float("inf"), set())
    for _ in range(attempts if n > 2 else 0):
        level, inside = {random.randrange(n)}, 0.0
        seen = set(level)
        while level:
            checkpoint()
            weight = sum(weights[v] for v in level)
            light = min(inside, total - inside - weight)
            if light > 1e-9 and len(level) <= limit:
                score = len(level) / light * max(1, balance * total / light)
                best = min(best, (score, level), key=lambda pair: pair[0])
            inside += weight
            level = {u for v in level for u in adjacency[v]} - seen
            seen |= level
    return array("i", sorted(best[1])), 1000 * attempts * len(ends)


def cells(
    n: int, ends: array[int], removed: array[int]
) -> list[tuple[array[int], int, array[int]]]:
    """For each component without `removed`: its vertices followed by its neighbours, how many are
    its own, and the edges that meet those, numbered by position in that list."""
    adjacency, gone = Graph(n, ends).adjacency(), set(removed)
    seen, found = set(gone), []
    for start in range(n):
        if start in seen:
            continue
        checkpoint()
        inner = [start]
        seen.add(start)
        for v in inner:
            inner += sorted(adjacency[v] - seen)
            seen |= adjacency[v]
        vertices = inner + sorted({u for v in inner for u in adjacency[v] & gone})
        number = {v: i for i, v in enumerate(vertices)}
        edges = ((i, number[u]) for i, v in enumerate(inner) for u in adjacency[v] if number[u] > i)
        found.append((array("i", vertices), len(inner), Graph.from_edges(0, edges).ends))
    return found


def by_locality(n: int, ends: array[int]) -> tuple[array[int], array[int], int]:
    """The vertices that have a neighbour, breadth first; the edges, numbered by position in that
    list; and the number of components. So numbered, a large graph makes good use of the cache."""
    vertices, new_ends = array("i"), array("i")
    components = [cell for cell in cells(n, ends, array("i")) if cell[2]]
    for own, _, own_ends in components:
        new_ends.extend(len(vertices) + v for v in own_ends)
        vertices += own
    return vertices, new_ends, len(components)
