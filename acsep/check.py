"""The checker. It works from the definitions and shares no logic with the solver."""

from __future__ import annotations

from array import array
from collections.abc import Collection, Iterable, Sequence

from acsep.errors import InvalidError
from acsep.graph import Graph


def check_decomposition(
    graph: Graph, bags: Sequence[Collection[int]], tree: Iterable[tuple[int, int]]
) -> int:
    """Return the width, or raise `InvalidError`. Takes time linear in the graph and the bags.

    Hang the tree from any bag. The bags with v are connected if just one of them, v's top, has no
    v in its parent. Two connected parts of a tree meet only if one holds the other's top.
    """
    sets: list[Collection[int]] = [bag if len(bag) < 8 else set(bag) for bag in bags]
    top = array("i", [-1]) * graph.n
    for index, parent in _top_down(len(bags), tree):
        above = sets[parent] if parent >= 0 else ()
        if len(set(bags[index])) != len(bags[index]):
            raise InvalidError(f"bag {index + 1} lists a vertex twice")
        for v in bags[index]:
            if v not in above:
                if not 0 <= v < graph.n:
                    raise InvalidError(f"bag {index + 1} holds {v + 1}, which is not a vertex")
                if top[v] >= 0:
                    raise InvalidError(
                        f"vertex {_name(graph, v)} is in bags {top[v] + 1} and {index + 1}, "
                        "but not in every bag between them"
                    )
                top[v] = index
    if -1 in top:
        raise InvalidError(f"vertex {_name(graph, top.index(-1))} is in no bag")
    for u, v in graph.edges():
        a, b = top[u], top[v]
        if a > b:  # as a rule, the later bag is the deeper one
            a, b, u, v = b, a, v, u
        if a != b and u not in sets[b] and v not in sets[a]:
            u, v = sorted((u, v))
            raise InvalidError(f"edge {_name(graph, u)} {_name(graph, v)} is in no bag")
    return max(map(len, bags), default=0) - 1


def check_minor(graph: Graph, branch_sets: Sequence[Sequence[int]]) -> Graph:
    """Return the minor, or raise `InvalidError` unless the sets are disjoint and connected."""
    home = [-1] * graph.n
    for index, branch_set in enumerate(branch_sets):
        if not branch_set:
            raise InvalidError(f"branch set {index + 1} is empty")
        for v in branch_set:
            if home[v] >= 0:
                raise InvalidError(
                    f"vertex {_name(graph, v)} is in branch sets {home[v] + 1} and {index + 1}"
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
                    f"no path in it joins {_name(graph, first)} and {_name(graph, v)}"
                )
    return Graph.from_edges(len(branch_sets), sorted(edges))


def _top_down(count: int, tree: Iterable[tuple[int, int]]) -> Iterable[tuple[int, int]]:
    """Each bag with its parent, parents first, provided that the edges form a tree."""
    tree = list(tree)
    if len(tree) == count - 1 and all(0 <= a < b == i for i, (a, b) in enumerate(tree, 1)):
        return [(0, -1), *((b, a) for a, b in tree)]  # each bag hangs from an earlier one
    # Leaves are peeled off one by one. A leaf's one neighbour is the XOR of those it has left.
    degree, neighbour, edges = [0] * count, [0] * count, 0
    for a, b in tree:
        if not (0 <= a < count and 0 <= b < count) or a == b:
            raise InvalidError(f"tree edge {a + 1} {b + 1} does not join two bags")
        edges += 1
        degree[a] += 1
        degree[b] += 1
        neighbour[a] ^= b
        neighbour[b] ^= a
    peeled = []
    for start in range(count - 1, 0, -1):
        leaf = start
        while leaf and degree[leaf] == 1:
            parent = neighbour[leaf]
            peeled.append(leaf)
            degree[leaf] = -1
            degree[parent] -= 1
            neighbour[parent] ^= leaf
            leaf = parent
    for index in range(1, count):
        if degree[index] == 0:
            raise InvalidError(f"the tree does not connect bag {index + 1} to bag 1")
        if degree[index] > 0:
            raise InvalidError(f"the tree has a cycle, at or beyond bag {index + 1}")
    assert edges == max(count - 1, 0)
    root = [(0, -1)] if count else []
    return root + [(leaf, neighbour[leaf]) for leaf in reversed(peeled)]


def _name(graph: Graph, v: int) -> str:
    return f"{v + 1} ({graph.names[v]!r})" if graph.names else str(v + 1)
