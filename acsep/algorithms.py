"""The algorithms of Tamaki, *A heuristic for listing almost-clique minimal separators of a graph*.

Every function takes a graph as `acsep.solve` does, and answers in its labels. A set is an
*almost-clique* if it is a clique but for one vertex. It is a *minimal separator* if two components
of the rest of the graph are each adjacent to all of it. The empty set is never listed.

>>> square = [("a", "b"), ("b", "c"), ("c", "d"), ("d", "a")]
>>> [sorted(separator) for separator in all_almost_clique_separators(square)]
[['a', 'c'], ['b', 'd']]
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable

from acsep.check.decomposition import check_decomposition
from acsep.core.bits import members, set_of
from acsep.core.options import RULES, TRIANGULATIONS, Options, one_of
from acsep.decomposition import Decomposition
from acsep.preprocess import decompose
from acsep.preprocess import listing as _listing
from acsep.read.objects import GraphLike, Labelled
from acsep.triangulate import minimal

__all__ = [
    "all_almost_clique_separators",
    "almost_clique_decomposition",
    "clique_decomposition",
    "elimination_order",
    "extend_to_maximal",
    "heuristic_listing",
    "minimal_triangulation",
    "minor_safe_separators",
    "standard_listing",
]

Separators = list[frozenset[Hashable]]


def elimination_order(graph: GraphLike, method: str = "maf") -> list[Hashable]:
    """The greedy order by least degree (`md`), least fill (`mf`) or least fill per degree (`maf`).

    With `mmaf`, `mmd` or `mcs-m`, a perfect elimination order of that minimal triangulation.

    >>> elimination_order([(0, 1), (0, 2), (0, 3), (2, 3)], "md")
    [1, 0, 2, 3]
    """
    source, method = Labelled(graph), one_of(RULES + TRIANGULATIONS, method)
    order = decompose.elimination_order(decompose.dense(source.graph), method)
    return [source.labels[v] for v in order]


def minimal_triangulation(
    graph: GraphLike, method: str = "mmaf"
) -> list[tuple[Hashable, Hashable]]:
    """Edges that make the graph chordal, none of which can be left out.

    `mmaf` and `mmd` follow Berry, Heggernes and Simonet (2003) on the orders MAF and MD. `mcs-m` is
    the search of Berry, Blair, Heggernes and Peyton (2004).

    >>> minimal_triangulation([(0, 1), (1, 2), (2, 3), (3, 0)])
    [(1, 3)]
    """
    source = Labelled(graph)
    rows, labels = decompose.dense(source.graph), source.labels
    chordal = minimal.minimal_triangulation(rows, one_of(TRIANGULATIONS, method))
    fill = ((v, u) for v, row in enumerate(rows) for u in members(chordal[v] & ~row) if v < u)
    return [(labels[v], labels[u]) for v, u in fill]


def heuristic_listing(graph: GraphLike, triangulation: str = "mmaf") -> Separators:
    """A(H, G): the minimal separators of a minimal triangulation H that are almost-cliques of G.

    No two of them cross.

    >>> heuristic_listing([(0, 1), (1, 2), (2, 3), (3, 0)])
    [frozenset({1, 3})]
    """
    return _listed(graph, "heuristic", triangulation)


def standard_listing(graph: GraphLike) -> Separators:
    """Algorithm 2: a maximal set of pairwise non-crossing almost-clique minimal separators.

    It costs one minimal triangulation for each vertex.

    >>> standard_listing([(0, 1), (1, 2), (2, 3), (3, 0)])
    [frozenset({0, 2})]
    """
    return _listed(graph, "standard", "mmaf")


def all_almost_clique_separators(graph: GraphLike) -> Separators:
    """Every almost-clique minimal separator. Some may cross."""
    return _listed(graph, "all", "mmaf")


def minor_safe_separators(graph: GraphLike, triangulation: str = "mmaf") -> Separators:
    """The minimal separators of a minimal triangulation that are shown to be minor-safe.

    A separator is minor-safe if, without any one of its components, the graph has a clique minor
    rooted on it (Bodlaender and Koster, 2006). Filling it then keeps the treewidth. The result
    includes the heuristic listing. The search for minors is greedy and has a counted budget, so it
    can miss some.

    >>> grid = [((x, y), (x + dx, y + 1 - dx)) for x in range(5) for y in range(5) for dx in (0, 1)]
    >>> len(heuristic_listing(grid)) < len(minor_safe_separators(grid))
    True
    """
    return _listed(graph, "minor-safe", triangulation)


def extend_to_maximal(graph: GraphLike, separators: Iterable[Iterable[Hashable]]) -> Separators:
    """`separators`, then each almost-clique minimal separator that crosses none so far.

    >>> len(extend_to_maximal([(v, (v + 1) % 6) for v in range(6)], [{0, 3}]))
    3
    """
    source = Labelled(graph)
    rows = decompose.dense(source.graph)
    chosen = [set_of(source.numbers(separator)) for separator in separators]
    found = _listing.extend_to_maximal(rows, chosen, _listing.all_separators(rows))
    return [source.labelled(members(separator)) for separator in found]


def clique_decomposition(graph: GraphLike) -> Decomposition:
    """The decomposition along clique minimal separators (Tarjan, 1985). Its bags are the atoms.

    >>> sorted(map(sorted, clique_decomposition([(0, 1), (1, 2), (2, 3), (3, 0), (3, 4)]).bags))
    [[0, 1, 2, 3], [3, 4]]
    """
    return _atoms(graph, Options(), cliques_only=True)


def almost_clique_decomposition(
    graph: GraphLike,
    *,
    triangulation: str = "mmaf",
    listing: str = "heuristic",
    minor_safe: bool = False,
) -> Decomposition:
    """Algorithm 1: fill the listed separators until none is left, then split into atoms.

    Make what each bag shares with each neighbour a clique. The treewidth of the graph is then the
    largest treewidth of a bag. `listing` is `heuristic` or `standard`.

    >>> almost_clique_decomposition([(0, 1), (1, 2), (2, 3), (3, 0)]).width
    2
    """
    options = Options(triangulation=triangulation, listing=listing, minor_safe=minor_safe)
    return _atoms(graph, options, cliques_only=False)


def _listed(graph: GraphLike, listing: str, triangulation: str) -> Separators:
    source, triangulation = Labelled(graph), one_of(TRIANGULATIONS, triangulation)
    found = decompose.list_separators(decompose.dense(source.graph), listing, triangulation)
    return [source.labelled(members(separator)) for separator in found]


def _atoms(graph: GraphLike, options: Options, cliques_only: bool) -> Decomposition:
    source = Labelled(graph)
    tree = decompose.atom_tree(source.graph, options, cliques_only)
    check_decomposition(source.graph, tree.bags, tree.edges())
    return Decomposition(tree, source.labels)
