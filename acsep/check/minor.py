"""Checking a minor."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import compress
from operator import eq

from acsep.core.graph import Graph
from acsep.errors import InvalidError


def check_minor(graph: Graph, branch_sets: Sequence[Sequence[int]]) -> Graph:
    """Return the minor, once its branch sets are checked."""
    ends = list(map(check_branch_sets(graph, branch_sets).__getitem__, graph.ends))
    pairs = zip(ends[::2], ends[1::2], strict=True)
    edges = {(a, b) if a < b else (b, a) for a, b in pairs if a != b and a >= 0 and b >= 0}
    return Graph.from_edges(len(branch_sets), sorted(edges))


def check_branch_sets(graph: Graph, branch_sets: Sequence[Sequence[int]]) -> list[int]:
    """Return each vertex's set, or raise `InvalidError` unless they are disjoint and connected."""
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

    homes = map(home.__getitem__, graph.ends)
    for u, v in compress(graph.edges(), map(eq, homes, homes)):  # both ends have the same home
        leader[find(u)] = find(v)
    for index, (first, *others) in enumerate(branch_sets, 1):
        for v in others:
            if find(v) != find(first):
                raise InvalidError(
                    f"branch set {index} is not connected: "
                    f"no path in it joins {graph.described(first)} and {graph.described(v)}"
                )
    return home
