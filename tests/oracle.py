"""Independent answers, straight from the definitions. They share nothing with acsep."""

from functools import cache
from itertools import combinations
from math import prod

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


TABLES = ["largest-table", "total-table"]


def least_tables(graph, sizes):
    """By the best elimination of each subset. A bag that an earlier one holds is free, and a vertex
    of size 1 is free in every bag."""
    around = {v: {u for u in graph[v] if sizes[u] > 1} for v in graph if sizes[v] > 1}

    def border(v, gone):
        region = [v]
        for u in region:
            region += around[u] & gone - set(region)
        return set().union(*map(around.get, region)) - gone

    @cache
    def least(gone):
        choices = []
        for v in gone:
            (largest, total), bag = least(gone - {v}), border(v, gone) | {v}
            held = any(border(u, gone - {v}) == bag for u in around[v] & gone)
            table = prod(sizes[u] for u in bag)
            choices.append((max(largest, table), total + (0 if held else table)))
        return tuple(map(min, zip(*choices, strict=True))) or (0, 0)

    costs = (cost or min(len(sizes), 1) for cost in least(frozenset(around)))
    return dict(zip(TABLES, costs, strict=True))


def tables_of(bags, sizes):
    tables = [prod(sizes[v] for v in bag) for bag in set(bags) if not any(bag < x for x in bags)]
    return dict(zip(TABLES, (max(tables, default=0), sum(tables)), strict=True))


def least_contraction(inputs, output, size_dict):
    def legs(part):
        inside = {index for i in part for index in inputs[i]}
        outside = {index for i, each in enumerate(inputs) if i not in part for index in each}
        return inside if len(part) == 1 else inside & (outside | set(output))

    @cache
    def least(part):
        halves = (frozenset(x) for n in range(1, len(part) // 2 + 1) for x in combinations(part, n))
        steps = ((a, part - a, legs(a) | legs(part - a)) for a in halves)
        return min(
            (least(a) + least(b) + prod(map(size_dict.get, x)) for a, b, x in steps), default=0
        )

    return least(frozenset(range(len(inputs))))
