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
    """Up to `count` unmarked edges (v, into), to be contracted one after another.

    An edge is good if v's other neighbours have few non-adjacent pairs, relative to v's degree;
    with none, nothing is lost. It is better if few edges merge, and if `into` is no hub. The `heat`
    of its ends counts against it, and so do the `cuts` that hold both.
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
    """Contract v into a neighbour, or delete it if `into` is -1. Returns its old neighbours."""
    checkpoint()
    around = adjacency.pop(v)
    for u in around:
        adjacency[u].remove(v)
        if into not in (-1, u):
            adjacency[u].add(into)
            adjacency[into].add(u)
    return around


def contraction_bound(n: int, ends: array[int], enough: int) -> tuple[int, array[int], array[int]]:
    """A lower bound: the greatest minimum degree among a sequence of minors.

    A vertex of least degree is contracted into the neighbour with which it shares the fewest.
    Returns the bound, and the steps to the smallest minor that attains it: the vertices removed,
    and for each the vertex it went into, or -1. Stops once the bound is `enough`.
    """
    adjacency = dict(enumerate(Graph(n, ends).adjacency()))
    queue = [(len(around), v) for v, around in adjacency.items()]
    heapify(queue)
    bound, steps, removed, targets = -1, 0, array("i"), array("i")
    while queue and bound < enough:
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
