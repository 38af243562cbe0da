"""From a caller's graph to vertex numbers, and back to the caller's labels."""

from __future__ import annotations

import sys
from array import array
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from acsep.errors import InputError
from acsep.graph import Graph, require_size

GraphLike = Any
"""A networkx graph, an iterable of edges, or a numpy or scipy adjacency matrix."""


class Labelled:
    """A caller's graph with its vertices numbered. Directions, weights and loops are dropped."""

    def __init__(self, source: GraphLike) -> None:
        self.number: dict[Hashable, int] = {}
        # A library that is not loaded cannot have made the argument, so none is imported here.
        networkx, numpy, sparse = map(sys.modules.get, ("networkx", "numpy", "scipy.sparse"))
        if networkx and isinstance(source, networkx.Graph):
            self.number = {label: v for v, label in enumerate(source)}
            ends = self._ends(source.edges())
        elif (numpy and isinstance(source, numpy.ndarray)) or (sparse and sparse.issparse(source)):
            ends = self._matrix_ends(source)
        elif isinstance(source, Iterable) and not isinstance(source, str | bytes | Mapping):
            ends = self._ends(source)
        else:
            raise TypeError(
                "a graph is a networkx graph, an iterable of edges or an adjacency matrix, "
                f"not {type(source).__name__}"
            )
        self.labels = list(self.number)
        require_size(len(self.labels), len(ends) // 2)
        self.graph = Graph(len(self.labels), ends)

    def numbers(self, labels: Iterable[Hashable]) -> list[int]:
        try:
            return list(dict.fromkeys(self.number[label] for label in labels))
        except KeyError as error:
            raise InputError(f"{error.args[0]!r} is not a vertex of the graph") from None

    def labelled(self, vertices: Iterable[int]) -> frozenset[Hashable]:
        return frozenset(map(self.labels.__getitem__, vertices))

    def _ends(self, edges: Iterable[Any]) -> array[int]:
        ends, number = array("i"), self.number
        for edge in edges:
            try:
                u, v, *data = edge
                attributes = len(data) == 1 and isinstance(data[0], Mapping)
                if isinstance(edge, str | bytes) or (data and not attributes):
                    raise ValueError
                ends.append(number.setdefault(u, len(number)))
                ends.append(number.setdefault(v, len(number)))
            except (TypeError, ValueError):
                raise InputError(
                    f"an edge is a pair of hashable vertices, not {edge!r:.60}"
                ) from None
        return ends

    def _matrix_ends(self, matrix: Any) -> array[int]:
        import numpy as np

        if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
            raise InputError(
                f"an adjacency matrix is square, not of shape {matrix.shape}; "
                "for an array of edges, pass its tolist()"
            )
        require_size(matrix.shape[0], 0)
        self.number = {v: v for v in range(matrix.shape[0])}
        return array("i", np.column_stack(matrix.nonzero()).astype(np.intc).tobytes())
