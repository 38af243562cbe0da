"""Subgraphs and minors of a `Graph`, built by the kernel. Neither has loops or repeated edges."""

from __future__ import annotations

from array import array
from collections.abc import Sequence

from acsep import kernel
from acsep.core.graph import Graph
from acsep.core.minor import BranchSets


def subgraph(graph: Graph, vertices: Sequence[int]) -> Graph:
    """Return the subgraph that the vertices induce, numbered in their order."""
    number = array("i", [-1]) * graph.n
    for i, v in enumerate(vertices):
        number[v] = i
    return Graph(len(vertices), kernel.quotient(graph.n, graph.ends, number))


def minor_graph(graph: Graph, branch_sets: BranchSets) -> Graph:
    """Return the graph with one vertex for each branch set. The sets are not checked."""
    home = array("i", [-1]) * graph.n
    for i, branch_set in enumerate(branch_sets):
        for v in branch_set:
            home[v] = i
    return Graph(len(branch_sets), kernel.quotient(graph.n, graph.ends, home))
