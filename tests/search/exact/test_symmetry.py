import networkx as nx
import pytest

from acsep import kernel
from acsep.core.graph import Graph
from acsep.search.exact.separators import may_be_symmetric
from acsep.search.exact.symmetry import automorphisms, first_sides, orbit, orbits
from acsep.state.piece import Piece
from pace_instances import complete_bipartite, grid, mycielski, petersen, queen, rook
from tests import oracle
from tests.support import (
    needs_kernel,
    regular_graph,
    relabelled,
    small_graphs,
    solve,
    width_of_bags,
)


def test_the_orbits_are_those_of_all_automorphisms():
    for graph, plain in small_graphs(80, most=7, connected=True):
        group, every = automorphisms(graph.rows()), list(nx.vf2pp_all_isomorphisms(plain, plain))
        assert all(dict(enumerate(image)) in every for image in group)
        for v in plain:
            assert orbit(1 << v, group) == sum({1 << image[v] for image in every})


def symmetric_graphs():
    yield from (petersen(), rook(4), queen(4), queen(5), grid(4, 5), mycielski(3))
    yield complete_bipartite(4, 6)
    for n in range(9, 24):
        yield Graph.from_edges(n, nx.circulant_graph(n, [1, 2 + n % 3, n // 2]).edges)
    yield from (graph for graph, _ in small_graphs(150, most=8, connected=True))


@needs_kernel
@pytest.mark.parametrize("seed", [1, 2])
def test_the_search_decides_alike_with_symmetry(seed):
    for graph in (relabelled(each, seed) for each in symmetric_graphs()):
        rows = graph.rows()
        width = oracle.treewidth(oracle.to_networkx(graph)) if graph.n < 9 else solve(graph).upper
        symmetry = orbits(rows, group := automorphisms(rows)), first_sides(rows, group)
        assert kernel.separator_search(rows, width - 1, *symmetry).run(2**60) is False
        assert (search := kernel.separator_search(rows, width, *symmetry)).run(2**60)
        assert width_of_bags(graph, search.bags()) == width


@needs_kernel
@pytest.mark.parametrize("n", range(8, 17))
def test_a_sparse_symmetric_atom_gets_the_search_over_separators(n, monkeypatch):
    monkeypatch.setattr("acsep.search.exact.separators.PLAIN_WORK", 0)
    graph = relabelled(Graph.from_edges(2 * n, nx.generalized_petersen_graph(n, 3).edges), n)
    rows = graph.rows()
    width = next(k for k in range(2 * n) if kernel.block_search(rows, k, -1).run(2**60))
    for method in ("auto", "separators"):
        answer = solve(graph, method=method)
        assert answer.lower == answer.upper == width
    atom = Piece(graph, list)
    atom.group = automorphisms(rows)
    assert may_be_symmetric(atom, width)


def test_a_regular_atom_without_symmetry_does_not():
    atom = Piece(regular_graph(40, 3, 1), list)
    assert may_be_symmetric(atom, 7)
    atom.group = automorphisms(atom.rows)
    assert not may_be_symmetric(atom, 7)
