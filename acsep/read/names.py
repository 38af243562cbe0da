"""Building a graph whose vertices have names."""

from __future__ import annotations

from array import array
from itertools import pairwise

from acsep.core.graph import MOST_EDGES, MOST_VERTICES, Graph, require_size


class NamedGraph:
    """Numbers the vertices as they come, and holds the limits on size."""

    def __init__(self) -> None:
        self.number: dict[str, int] = {}
        self.ends = array("i")

    def vertex(self, name: str, line: int | None = None) -> int:
        v = self.number.setdefault(name, len(self.number))
        if v >= MOST_VERTICES:
            require_size(v + 1, 0, line)
        return v

    def edge(self, a: str, b: str, line: int | None = None) -> None:
        self.ends.extend((self.vertex(a, line), self.vertex(b, line)))
        if len(self.ends) > 2 * MOST_EDGES:
            require_size(0, len(self.ends) // 2, line)

    def graph(self) -> Graph:
        return named(list(self.number), self.ends)


def named(names: list[str], ends: array[int]) -> Graph:
    """Names that are all numbers are sorted, so that a file with the vertices 1..n keeps them."""
    graph = Graph(len(names), ends, names or None)
    if not all(map(is_number, names)):
        return graph
    values = [float(name) if "." in name else int(name) for name in names]
    order = sorted(range(len(names)), key=values.__getitem__)
    if any(u > v for u, v in pairwise(order)):
        graph = graph.renumbered(order)
    plain = all(values[v] == i for i, v in enumerate(order, 1))
    graph.names = None if plain else [names[v] for v in order]
    return graph


def is_number(word: str) -> bool:
    digits = word.removeprefix("-").replace(".", "", 1)
    return digits.isascii() and digits.isdigit() and len(digits) < 100


def is_count(word: str) -> bool:
    return word.isascii() and word.isdigit() and len(word) < 12
