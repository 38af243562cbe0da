"""Small graphs whose treewidth is known. `python -m pace_instances` writes their files."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, product
from random import Random

from acsep.core.graph import Graph


def grid(rows: int, columns: int) -> Graph:
    n = rows * columns
    across = [(v, v + 1) for v in range(n) if (v + 1) % columns]
    return Graph.from_edges(n, across + [(v, v + columns) for v in range(n - columns)])


def queen(size: int) -> Graph:
    squares = enumerate(product(range(size), repeat=2))
    edges = (
        (u, v)
        for (u, (a, b)), (v, (c, d)) in combinations(squares, 2)
        if a == c or b == d or abs(a - c) == abs(b - d)
    )
    return Graph.from_edges(size * size, edges)


def mycielski(steps: int) -> Graph:
    """`myciel3` of the DIMACS set takes 2 steps from a single edge."""
    n, edges = 2, [(0, 1)]
    for _ in range(steps):
        shadows = [edge for u, v in edges for edge in ((u, n + v), (v, n + u))]
        n, edges = 2 * n + 1, edges + shadows + [(n + v, 2 * n) for v in range(n)]
    return Graph.from_edges(n, edges)


def petersen() -> Graph:
    pairs = enumerate(map(set, combinations(range(5), 2)))
    return Graph.from_edges(10, ((u, v) for (u, a), (v, b) in combinations(pairs, 2) if not a & b))


def complete(n: int) -> Graph:
    return Graph.from_edges(n, combinations(range(n), 2))


def complete_bipartite(a: int, b: int) -> Graph:
    return Graph.from_edges(a + b, product(range(a), range(a, a + b)))


def rook(size: int) -> Graph:
    pairs = combinations(range(size * size), 2)
    edges = ((u, v) for u, v in pairs if u // size == v // size or u % size == v % size)
    return Graph.from_edges(size * size, edges)


def cycle(n: int) -> Graph:
    return Graph.from_edges(n, ((v, (v + 1) % n) for v in range(n)))


def partial_k_tree(n: int, k: int, kept: float, seed: int) -> Graph:
    """A random k-tree that keeps its first clique, and each other edge with this probability."""
    random = Random(seed)
    cliques, edges = [tuple(range(k + 1))], list(combinations(range(k + 1), 2))
    for v in range(k + 1, n):
        base = random.sample(random.choice(cliques), k)
        cliques.append((*base, v))
        edges += [(u, v) for u in base if random.random() < kept]
    return Graph.from_edges(n, edges)


def instances() -> Iterator[tuple[str, Graph, int, str]]:
    """Each graph's name, the graph, its treewidth, and how that is known."""
    searched = "the published value for this graph of the DIMACS colouring set"
    for a, b in ((4, 4), (5, 10), (7, 7), (8, 8)):
        yield f"grid-{a}x{b}", grid(a, b), a, "a grid's is its shorter side"
    for size, width in ((5, 18), (6, 25), (7, 35)):
        yield f"queen-{size}x{size}", queen(size), width, searched
    for steps, width in ((2, 5), (3, 10), (4, 19)):
        yield f"myciel{steps + 1}", mycielski(steps), width, searched
    for size in (4, 5):
        yield (
            f"rook-{size}x{size}",
            rook(size),
            size * (size + 1) // 2 - 1,
            "an n by n rook's graph has n(n + 1)/2 - 1",
        )
    yield "petersen", petersen(), 4, "it has a minor K5, and a decomposition of width 4"
    yield "complete-12", complete(12), 11, "a clique lies in one bag"
    yield "bipartite-6-9", complete_bipartite(6, 9), 6, "the smaller side"
    yield "cycle-30", cycle(30), 2, "a cycle is series-parallel, and no forest"
    for n, k in ((50, 4), (100, 8), (200, 15)):
        yield (
            f"partial-{k}-tree",
            partial_k_tree(n, k, 0.6, seed=k),
            k,
            f"part of a {k}-tree, with a clique of {k + 1}",
        )
