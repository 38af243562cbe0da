"""Checking a minor."""

from __future__ import annotations

from collections.abc import Sequence

from acsep.core.graph import Graph
from acsep.errors import InvalidError


def check_minor(graph: Graph, branch_sets: Sequence[Sequence[int]]) -> Graph:
    """Return the minor, or raise `InvalidError` unless the sets are disjoint and connected."""
    home = [-1] * graph.n
    for index, branch_set in enumerate(branch_sets):
        if not branch_set:
            raise InvalidError(f"branch set {index + 1} is empty")
        for v in branch_set:
            if home[v] >= 0:
                raise InvalidError(
                    f"vertex {graph.described(v)} is in branch sets {home[v] + 1} and {index + 1}"
                )
            home[v] = index
    leader = list(range(graph.n))

    def find(v: int) -> int:
        while leader[v] != v:
            leader[v] = leader[leader[v]]
            v = leader[v]
        return v

    edges = set()
    for u, v in graph.edges():
        a, b = home[u], home[v]
        if a == b >= 0:
            leader[find(u)] = find(v)
        elif a >= 0 and b >= 0:
            edges.add((a, b) if a < b else (b, a))
    for index, (first, *others) in enumerate(branch_sets, 1):
        for v in others:
            if find(v) != find(first):
                raise InvalidError(
                    f"branch set {index} is not connected: "
                    f"no path in it joins {graph.described(first)} and {graph.described(v)}"
                )
    return Graph.from_edges(len(branch_sets), sorted(edges))
