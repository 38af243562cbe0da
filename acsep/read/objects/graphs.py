"""Reading sources that state their vertices and edges: files, igraph, and networkx's `G.adj`."""

from __future__ import annotations

import os
from collections.abc import Hashable
from itertools import chain
from typing import Any

from acsep.core.graph import Graph, require_size
from acsep.errors import InputError
from acsep.read import read_graph
from acsep.read.objects.numbering import Numbering


def from_path(path: str) -> tuple[Graph, list[Hashable]]:
    graph = read_graph(os.path.join(os.curdir, path) if path == "-" else path)
    return graph, list(graph.names or range(1, graph.n + 1))


def from_igraph(graph: Any) -> Numbering:
    """Return the graph labelled by its names if each vertex has its own, and else by numbers."""
    require_size(graph.vcount(), graph.ecount())
    names = graph.vs["name"] if "name" in graph.vs.attributes() else ()
    found = Numbering(name for name in names if name is not None and isinstance(name, Hashable))
    if len(found.number) != graph.vcount():
        found = Numbering(range(graph.vcount()))
    found.ends.extend(chain.from_iterable(graph.get_edgelist()))
    return found


def from_adjacency_view(view: Any) -> Numbering:
    found = Numbering(view, ((u, v) for u, row in view.items() for v in row))
    if len(found.number) > len(view):
        raise InputError("this view holds only a part of the graph; pass the networkx graph itself")
    return found
