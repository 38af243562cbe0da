"""Choosing edges to contract, so that the treewidth falls as little as possible."""

from __future__ import annotations

from array import array
from heapq import heapify, heappop, heappush
from random import Random

from acsep.core.bits import Rows, contract, members
from acsep.core.graph import Graph
from acsep.core.limits import checkpoint
from acsep.kernel.twin.minors.cuts import Cuts


def choose_contractions(
    rows: Rows, marks: Rows, heat: list[float], count: int, seed: int, cuts: Cuts | None = None
) -> list[tuple[int, int]]:
    """Return up to `count` edges (v, into), to be contracted one after another.

    No pair in `marks` is chosen. The edge of least score goes first. The main term of the score is
    the number of non-adjacent pairs among v's other neighbours, relative to v's degree. If there
    are none, v is almost simplicial and the score is 0. Otherwise common neighbours, the degree of
    `into`, the `heat` of both ends and the `cuts` that hold both ends add to the score. The kernel
    updates high scores late, so it may pass over an edge whose score has just fallen. Only
    `MinorStack` passes `cuts`, so the compiled kernel does not offer that argument to Python.
    """
    rows, marks, heat, random = rows.copy(), marks.copy(), heat.copy(), Random(seed)
    cuts = cuts or Cuts(len(rows), [], 0)
    edges: list[tuple[int, int]] = []
    while len(edges) < count:
        checkpoint()
        choices = []
        for v, row in enumerate(rows):
            missing = {u: (row & ~rows[u]).bit_count() - 1 for u in members(row)}
            pairs, degree = sum(missing.values()) // 2, len(missing)
            for u in members(row & ~marks[v]):
                left, common = pairs - missing[u], degree - 1 - missing[u]
                score = left / degree + 0.2 * common + 0.15 * rows[u].bit_count()
                score += heat[v] + heat[u] + 30 * cuts.share(u, v)
                choices.append((left and score, degree, random.random(), v, u))
        if not choices:
            break
        *_, v, into = min(choices)
        edges.append((v, into))
        contract(rows, v, into)
        contract(marks, v, into)
        heat[into] += heat[v]
        cuts.merge(v, into)
    return edges


def contract_sparse(adjacency: dict[int, set[int]], v: int, into: int) -> set[int]:
    """Contract v into a neighbour, or delete it if `into` is -1, and return its old neighbours."""
    checkpoint()
    around = adjacency.pop(v)
    for u in around:
        adjacency[u].remove(v)
        if into not in (-1, u):
            adjacency[u].add(into)
            adjacency[into].add(u)
    return around


def contraction_bound(n: int, ends: array[int]) -> tuple[int, array[int], array[int]]:
    """Return a lower bound on the treewidth, and the steps to a minor that proves it.

    The bound is the greatest minimum degree in a sequence of minors. It is valid because the
    treewidth of a graph is at least its minimum degree, and at least the treewidth of any minor.
    Each step contracts a vertex of least degree into the neighbour with which it has the fewest
    common neighbours.

    The steps lead to the last minor that attains the bound. They are two arrays: the vertices
    removed, and for each the vertex that it was contracted into, or -1 if it was deleted.
    """
    adjacency = dict(enumerate(Graph(n, ends).adjacency()))
    queue = [(len(around), v) for v, around in adjacency.items()]
    heapify(queue)
    bound, steps, removed, targets = -1, 0, array("i"), array("i")
    while queue:
        degree, v = heappop(queue)
        if v not in adjacency or degree != len(adjacency[v]):
            continue
        if degree >= bound:
            bound, steps = degree, len(removed)
        shared = ((len(adjacency[v] & adjacency[u]), len(adjacency[u]), u) for u in adjacency[v])
        into = min(shared)[-1] if degree else -1
        removed.append(v)
        targets.append(into)
        for u in contract_sparse(adjacency, v, into):
            heappush(queue, (len(adjacency[u]), u))
    return bound, removed[:steps], targets[:steps]


def quotient(n: int, ends: array[int], home: array[int]) -> array[int]:
    """Return the edges, each once, of the graph in which every vertex v has become `home[v]`.

    A vertex whose home is -1 is deleted.
    """
    pairs = ((home[u], home[v]) for u, v in Graph(n, ends).edges())
    edges = {(min(pair), max(pair)) for pair in pairs if pair[0] != pair[1] and min(pair) >= 0}
    return Graph.from_edges(n, sorted(edges)).ends
