"""Vertex sets as Python integers, and graphs as lists of them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

Rows = list[int]
"""A graph on the vertices 0..n-1: bit u of `rows[v]` is set if u and v are adjacent."""

TINY = 128
"""Up to so many vertices a set fits in two words, and the searches are at their fastest."""
DENSE_LIMIT = 4096
"""The most vertices for which bit sets are used without a second thought."""


def members(vertices: int) -> list[int]:
    """The vertices of a set, in increasing order."""
    found = []
    while vertices:
        top = vertices.bit_length() - 1
        found.append(top)
        vertices ^= 1 << top
    found.reverse()
    return found


def least(vertices: int) -> int:
    return (vertices & -vertices).bit_length() - 1


def set_of(vertices: Iterable[int]) -> int:
    result = 0
    for v in vertices:
        result |= 1 << v
    return result


def everything(rows: Rows) -> int:
    return (1 << len(rows)) - 1


def present(rows: Rows) -> int:
    """The vertices that have a neighbour. A contracted vertex keeps its number and has none."""
    result = 0
    for row in rows:
        result |= row
    return result


def neighbours(rows: Rows, vertices: int) -> int:
    """The open neighbourhood of a set."""
    reached, rest = 0, vertices
    while rest:
        top = rest.bit_length() - 1
        reached |= rows[top]
        rest ^= 1 << top
    return reached & ~vertices


def components(rows: Rows, region: int) -> Iterator[tuple[int, int]]:
    """The components of the subgraph on `region`, each with its neighbourhood."""
    while region:
        component = frontier = region & -region
        reached = 0
        while frontier:
            reached |= neighbours(rows, frontier)
            frontier = reached & region & ~component
            component |= frontier
        region ^= component
        yield component, reached & ~component


def full_components(rows: Rows, separator: int) -> list[int]:
    """The components of the graph without `separator` that are adjacent to all of it."""
    parts = components(rows, everything(rows) & ~separator)
    return [component for component, around in parts if around == separator]


def is_clique(rows: Rows, vertices: int) -> bool:
    while vertices:
        top = vertices.bit_length() - 1
        vertices ^= 1 << top
        if vertices & ~rows[top]:
            return False
    return True


def fill(rows: Rows, vertices: int) -> None:
    """Make `vertices` a clique."""
    for v in members(vertices):
        rows[v] |= vertices ^ 1 << v


def contract(rows: Rows, v: int, into: int) -> None:
    """Merge v into another vertex, and leave v's row empty."""
    for u in members(rows[v]):
        rows[u] ^= 1 << v
        if u != into:
            rows[u] |= 1 << into
            rows[into] |= 1 << u
    rows[v] = 0


def induced(rows: Rows, vertices: int) -> Rows:
    """The subgraph on `vertices`, renumbered from 0 in increasing order."""
    kept = members(vertices)
    bit = {v: 1 << i for i, v in enumerate(kept)}
    return [sum(map(bit.__getitem__, members(rows[v] & vertices))) for v in kept]


def bags_of(clique_tree: list[tuple[int, int, int]]) -> list[int]:
    """Its cliques, but for the vertices that stand alone because they are contracted."""
    return [clique for clique, _, _ in clique_tree if clique & clique - 1]
