"""Helpers for readers that collect a graph edge by edge, often with named vertices."""

from __future__ import annotations

from array import array
from collections.abc import Collection, Iterable
from itertools import chain, combinations, pairwise

from acsep.core.graph import MOST_EDGES, MOST_VERTICES, Graph, require_size
from acsep.core.limits import paced
from acsep.errors import InputError, quoted


class NamedGraph:
    """A graph under construction, whose vertices are numbered in order of first appearance.

    `number` maps each name to its vertex, and `ends` lists both ends of each edge in turn. The
    methods raise `InputError` if the graph exceeds the limits on vertices or edges.
    """

    def __init__(self) -> None:
        self.number: dict[str, int] = {}
        self.ends = array("i")

    def vertex(self, name: str, line: int | None = None) -> int:
        """Return the number of the named vertex, and add the vertex if it is new."""
        v = self.number.setdefault(name, len(self.number))
        if v >= MOST_VERTICES:
            require_size(v + 1, 0, line)
        return v

    def vertices(self, names: Iterable[str]) -> list[int]:
        """Return the number of each name. This is faster than a call of `vertex` for each."""
        number = self.number
        found = [number.setdefault(name, len(number)) for name in names]
        require_size(len(number), 0)
        return found

    def edge(self, a: str, b: str, line: int | None = None) -> None:
        self.ends.extend((self.vertex(a, line), self.vertex(b, line)))
        if len(self.ends) > 2 * MOST_EDGES:
            require_size(0, len(self.ends) // 2, line)

    def graph(self) -> Graph:
        return named(list(self.number), self.ends)


class DeclaredGraph(NamedGraph):
    """A graph whose file must declare each node exactly once, before or after the node's edges."""

    def __init__(self) -> None:
        super().__init__()
        self._undeclared: dict[str, int] = {}
        """The ends of edges that are not yet nodes, each with the line of its first edge."""

    def node(self, name: str, line: int) -> None:
        if name in self.number and self._undeclared.pop(name, None) is None:
            raise InputError(f"two nodes have the id {quoted(name)}", line)
        self.vertex(name, line)

    def link(self, a: str, b: str, line: int) -> None:
        """Add an edge, whose ends may be declared later."""
        for name in a, b:
            if name not in self.number:
                self._undeclared[name] = line
        self.edge(a, b, line)

    def require_declared_ends(self) -> None:
        for name, line in self._undeclared.items():
            raise InputError(f"an edge ends at {quoted(name)}, which is no node's id", line)


def add_clique(ends: array[int], clique: Collection[int], line: int | None = None) -> None:
    """Append an edge for each pair of the vertices, unless that would pass the limit on edges."""
    require_size(0, (len(ends) + len(clique) * (len(clique) - 1)) // 2, line)
    pairs = combinations(sorted(clique), 2)
    ends.extend(chain.from_iterable(pairs if len(clique) < 100 else paced(pairs)))


def named(names: list[str], ends: array[int]) -> Graph:
    """Return the graph with these vertex names, and with the edges that `ends` lists.

    If all names are numbers, the vertices are sorted by value. A file whose vertices are 1 to n
    therefore keeps its numbering, and its graph has no names.
    """
    graph = Graph(len(names), ends, names or None)
    if not all(map(is_number, paced(names))):
        return graph
    values = [float(name) if "." in name else int(name) for name in paced(names)]
    order = sorted(range(len(names)), key=values.__getitem__)
    if any(u > v for u, v in pairwise(order)):
        graph = graph.renumbered(order)
    plain = all(values[v] == i for i, v in enumerate(order, 1))
    graph.names = None if plain else [names[v] for v in order]
    return graph


def is_number(word: str) -> bool:
    """Return whether `word` is a plain decimal such as `-1.5`, with no exponent."""
    digits = word.removeprefix("-").replace(".", "", 1)
    return digits.isascii() and digits.isdigit() and len(digits) < 100


def is_count(word: str) -> bool:
    """Return whether `word` is a non-negative integer of a plausible size for a count."""
    return word.isascii() and word.isdigit() and len(word) < 12
