"""Minors, as the witnesses of lower bounds: treewidth never grows when a minor is taken."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from acsep.graph import Graph

BranchSets = list[list[int]]
"""A minor: for each of its vertices, the disjoint connected set that is contracted into it."""

Witness = Callable[[], BranchSets]
"""A minor that is only built if someone asks for it."""


def contracted(vertices: Iterable[int], steps: Iterable[tuple[int, int]]) -> dict[int, list[int]]:
    """The branch set of each vertex that survives the steps (v, into). Into -1 deletes v."""
    sets = {v: [v] for v in vertices}
    for v, into in steps:
        moved = sets.pop(v)
        if into >= 0:
            if len(moved) > len(sets[into]):
                moved, sets[into] = sets[into], moved
            sets[into] += moved
    return sets


def compose(inner: BranchSets, outer: BranchSets) -> BranchSets:
    """A minor of the minor `outer`, as a minor of the graph itself."""
    return [[v for vertex in branch_set for v in outer[vertex]] for branch_set in inner]


def quotient(graph: Graph, branch_sets: BranchSets) -> Graph:
    """The graph that is left after contracting each branch set and deleting all else."""
    home = [-1] * graph.n
    for index, branch_set in enumerate(branch_sets):
        for v in branch_set:
            home[v] = index
    pairs = ((home[u], home[v]) for u, v in graph.edges())
    edges = {(a, b) if a < b else (b, a) for a, b in pairs if a != b and a >= 0 and b >= 0}
    return Graph.from_edges(len(branch_sets), sorted(edges))
