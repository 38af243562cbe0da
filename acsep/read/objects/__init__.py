"""From a caller's graph to vertex numbers, and back to the caller's labels."""

from __future__ import annotations

import os
import sys
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from acsep.core.graph import Graph
from acsep.errors import InputError
from acsep.read.factors import is_network, network_graph
from acsep.read.objects import edges, frames, graphs, matrices, neighbours
from acsep.read.objects.numbering import Numbering

GraphLike = Any
"""A graph object, edges, a dict of neighbours, a matrix, a data frame, a network or a path."""


class _NotAGraphError(InputError, TypeError):
    """Callers may catch either for an argument of the wrong type."""


class Labelled:
    """A caller's graph with its vertices numbered. Directions, weights and loops are dropped."""

    def __init__(self, source: GraphLike) -> None:
        if isinstance(source, os.PathLike):
            self.graph, self.labels = graphs.from_path(os.fsdecode(source))
        elif is_network(source):
            self.graph, self.labels = network_graph(source, as_text=False)
        else:
            found = _read(source)
            self.graph, self.labels = Graph(len(found.number), found.ends), list(found.number)
        self.number = {label: v for v, label in enumerate(self.labels)}

    def numbers(self, labels: Iterable[Hashable]) -> list[int]:
        try:
            return list(dict.fromkeys(self.number[label] for label in labels))
        except KeyError as error:
            raise InputError(f"{error.args[0]!r} is not a vertex of the graph") from None

    def labelled(self, vertices: Iterable[int]) -> frozenset[Hashable]:
        return frozenset(map(self.labels.__getitem__, vertices))


def _read(source: GraphLike) -> Numbering:
    if _is(source, "networkx", "Graph"):
        return Numbering(source, source.edges())
    if _is(source, "igraph", "Graph"):
        return graphs.from_igraph(source)
    if _is(source, "rustworkx", "PyGraph", "PyDiGraph"):
        return Numbering(source.node_indices(), source.edge_list())
    if _is(source, "pandas", "DataFrame"):
        return frames.read(source)
    sparse = sys.modules.get("scipy.sparse")
    if _is(source, "numpy", "ndarray") or (sparse and sparse.issparse(source)):
        return matrices.read(source)
    if _is(source, "networkx.classes.reportviews", "OutEdgeView", "OutEdgeDataView"):
        return Numbering((), (edge[:2] for edge in source))
    if _is(source, "networkx.classes.coreviews", "AdjacencyView"):
        return graphs.from_adjacency_view(source)
    if advice := _advice(source):
        raise _NotAGraphError(f"cannot read {type(source).__name__} as a graph; {advice}")
    if isinstance(source, Mapping):
        try:
            return neighbours.read(source.items())
        except InputError as error:
            raise _NotAGraphError(str(error)) from None
    return edges.read(source)


def _advice(source: GraphLike) -> str | None:
    """What to pass instead, if the type shows that the items are not edges."""
    if isinstance(source, str | bytes):
        return "for a file, pass pathlib.Path(name)"
    views = ("NodeView", "NodeDataView", "DiDegreeView")
    if _is(source, "networkx.classes.reportviews", *views) or _is(
        source, "networkx.classes.coreviews", "AtlasView"
    ):
        return "pass the networkx graph itself"
    if not isinstance(source, Iterable):
        return "pass a networkx graph, (u, v) pairs, a dict of neighbours, a matrix or a Path"
    # A tensor's entries hash by identity, and other libraries' frames yield their columns.
    foreign = hasattr(source, "__dlpack__") or hasattr(source, "columns")
    if foreign and len(getattr(source, "shape", ())) > 1:
        return "pass a numpy adjacency matrix, a pandas frame or a list of (u, v) pairs"
    return None


def _is(source: GraphLike, module: str, *classes: str) -> bool:
    """A library that is not loaded cannot have made the argument, so none is imported."""
    loaded = sys.modules.get(module)
    return any(isinstance(source, getattr(loaded, name, ())) for name in classes)
