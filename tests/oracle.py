"""Independent answers, straight from the definitions. They share nothing with acsep."""

from functools import cache
from itertools import combinations

import networkx as nx


def to_networkx(graph):
    result = nx.empty_graph(graph.n)
    result.add_edges_from((u, v) for u, v in graph.edges() if u != v)
    return result


def treewidth(graph):
    """The best elimination order, by dynamic programming over the eliminated set."""
    nodes = list(graph)
    rows = [sum(1 << nodes.index(u) for u in graph[v] if u != v) for v in nodes]

    def degree(v, gone):
        seen, stack, count = 1 << v, [v], 0
        while stack:
            new = rows[stack.pop()] & ~seen
            seen |= new
            count += (new & ~gone).bit_count()
            stack += [u for u in range(len(rows)) if (new & gone) >> u & 1]
        return count

    @cache
    def best(gone):
        last = [v for v in range(len(rows)) if gone >> v & 1]
        return min((max(best(gone ^ 1 << v), degree(v, gone)) for v in last), default=-1)

    return best((1 << len(rows)) - 1)


def order_width(graph, order):
    assert sorted(order, key=repr) == sorted(graph, key=repr)
    graph, width = nx.Graph(graph), -1
    for v in order:
        around = set(graph[v]) - {v}
        width = max(width, len(around))
        graph.add_edges_from(combinations(around, 2))
        graph.remove_node(v)
    return width


def decomposition_width(graph, bags, edges):
    """The width, after asserting every condition of a tree decomposition."""
    tree = nx.empty_graph(len(bags))
    tree.add_edges_from(edges)
    assert not bags or nx.is_tree(tree)
    assert set().union(*bags) == set(graph)
    for u, v in graph.edges():
        assert any(u in bag and v in bag for bag in bags)
    for v in graph:
        assert nx.is_connected(tree.subgraph(i for i, bag in enumerate(bags) if v in bag))
    return max(map(len, bags), default=0) - 1


def minor(graph, branch_sets):
    home = {v: i for i, branch_set in enumerate(branch_sets) for v in branch_set}
    assert len(home) == sum(map(len, branch_sets))
    assert all(nx.is_connected(graph.subgraph(branch_set)) for branch_set in branch_sets)
    result = nx.empty_graph(len(branch_sets))
    pairs = ((home[u], home[v]) for u, v in graph.edges() if u in home and v in home)
    result.add_edges_from((a, b) for a, b in pairs if a != b)
    return result


def components_without(graph, vertices):
    return list(nx.connected_components(graph.subgraph(set(graph) - set(vertices))))


def minimal_separators(graph):
    subsets = (frozenset(s) for size in range(1, len(graph)) for s in combinations(graph, size))
    return {
        s
        for s in subsets
        if sum(nx.node_boundary(graph, part) == s for part in components_without(graph, s)) >= 2
    }


def is_clique(graph, vertices):
    return all(graph.has_edge(u, v) for u, v in combinations(vertices, 2))


def is_almost_clique(graph, vertices):
    return any(is_clique(graph, vertices - {v}) for v in vertices)


def cross(graph, a, b):
    return sum(bool(part & b) for part in components_without(graph, a)) >= 2


def filled(graph, sets):
    result = nx.Graph(graph)
    for vertices in sets:
        result.add_edges_from(combinations(vertices, 2))
    return result
