"""Elimination orders and the steps of minimal triangulations."""

from __future__ import annotations

from random import Random

from acsep.core.bits import Rows, components, everything, fill, members, neighbours
from acsep.core.limits import checkpoint


def greedy_order(
    rows: Rows,
    rule: str,
    seed: int | None,
    pull: float = 0,
    limit: int = 2**30,
) -> tuple[list[int], int, int]:
    """Return a greedy elimination order, its width, and the work done.

    The fill of a vertex is the number of non-adjacent pairs among its neighbours. The `rule` picks
    the vertex of least degree (`md`), least fill − pull × degree (`mf`) or least fill / degree
    (`maf`). Ties go to the least vertex, or are broken at random if there is a `seed`. Once the
    width exceeds `limit`, the attempt is given up and the returned order is empty.
    """
    rows = rows.copy()

    def score(v: int) -> float:
        degree = rows[v].bit_count()
        if rule == "md":
            return degree
        missing = (sum((rows[v] & ~rows[u]).bit_count() for u in members(rows[v])) - degree) // 2
        return missing - pull * degree if rule == "mf" else missing / max(degree, 1)

    vertices = list(range(len(rows)))
    if seed is not None:
        Random(seed).shuffle(vertices)
    scores = {v: score(v) for v in vertices}
    order, width, work = [], -1, 0
    while scores:
        checkpoint()
        v = min(scores, key=scores.__getitem__)
        del scores[v]
        order.append(v)
        around = rows[v]
        width = max(width, around.bit_count())
        work += 2000 * around.bit_count() ** 2 + 50 * len(scores)
        if width > limit:
            return [], width, work
        for u in members(around):
            rows[u] = (rows[u] | around) & ~(1 << u | 1 << v)
        for u in members(around | neighbours(rows, around)):
            scores[u] = score(u)
    return order, width, work


def _fill_opposite(rows: Rows, side: int) -> None:
    """Fill the minimal separators that lie in the neighbourhood of the connected set `side`."""
    checkpoint()
    beyond = everything(rows) & ~side & ~neighbours(rows, side)
    for _, separator in list(components(rows, beyond)):
        fill(rows, separator)


def fill_substars(rows: Rows, order: list[int]) -> Rows:
    """Return the graph with some of the edges that elimination in `order` would add.

    Of each set that the elimination would make a clique, only the minimal separators inside it (its
    substars) are filled. This is one round of `triangulate.minimal.minimal_triangulation`.
    """
    filled = rows.copy()
    subtrees: list[int] = []
    for v in order:
        subtree = 1 << v | sum(below for below in subtrees if below & rows[v])
        subtrees = [other for other in subtrees if not other & subtree] + [subtree]
        _fill_opposite(filled, subtree)
    return filled


def lb_triangulation(rows: Rows, order: list[int]) -> Rows:
    """Return a minimal triangulation that is a subgraph of the triangulation that `order` gives.

    This is LB-Triang (Berry et al., 2006): for each vertex in turn, the minimal separators in its
    neighbourhood are filled.
    """
    filled = rows.copy()
    for v in order:
        _fill_opposite(filled, 1 << v)
    return filled


def mcs_m(rows: Rows) -> Rows:
    """Return a minimal triangulation, by MCS-M (Berry, Blair, Heggernes and Peyton, 2004).

    All weights start at 0. Each step visits the heaviest unvisited vertex v. Every unvisited vertex
    u that v reaches through unvisited vertices lighter than u is joined to v, and its weight is
    raised.
    """
    filled = rows.copy()
    weights = dict.fromkeys(range(len(rows)), 0)
    while weights:
        checkpoint()
        v = max(weights, key=weights.__getitem__)
        del weights[v]
        raised = lighter = 0
        for weight in sorted(set(weights.values())):
            _, reached = next(c for c in components(rows, lighter | 1 << v) if c[0] >> v & 1)
            level = sum(1 << u for u in weights if weights[u] == weight)
            raised |= reached & level
            lighter |= level
        filled[v] |= raised
        for u in members(raised):
            filled[u] |= 1 << v
            weights[u] += 1
    return filled


def clique_tree(chordal: Rows) -> list[tuple[int, int, int]]:
    """Return a clique tree of a chordal graph, found by maximum cardinality search.

    Each entry is a maximal clique, its intersection with its parent, and the index of the parent.
    Parents come first. The first clique of each component has the parent -1.
    """
    tree: list[tuple[int, int, int]] = []
    weights = dict.fromkeys(range(len(chordal)), 0)
    latest_clique = [-1] * len(chordal)
    visited = previous = 0
    while weights:
        checkpoint()
        v = max(weights, key=weights.__getitem__)
        earlier = chordal[v] & visited
        if weights[v] <= previous:
            tree.append((earlier | 1 << v, earlier, latest_clique[v]))
        else:
            tree[-1] = (earlier | 1 << v, *tree[-1][1:])
        previous = weights.pop(v)
        visited |= 1 << v
        for u in members(chordal[v] & ~visited):
            weights[u] += 1
            latest_clique[u] = len(tree) - 1
    return tree
