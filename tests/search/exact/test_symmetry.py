import networkx as nx
import pytest

from acsep import kernel
from acsep.core.graph import Graph
from acsep.search.exact.symmetry import automorphisms, first_sides, orbit
from pace_instances import complete_bipartite, grid, mycielski, petersen, queen, rook
from tests import oracle
from tests.support import needs_kernel, relabelled, small_graphs, solve, width_of_bags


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
        symmetry = (group := automorphisms(rows)), first_sides(rows, group)
        assert kernel.separator_search(rows, width - 1, *symmetry).run(2**60) is False
        assert (search := kernel.separator_search(rows, width, *symmetry)).run(2**60)
        assert width_of_bags(graph, search.bags()) == width
