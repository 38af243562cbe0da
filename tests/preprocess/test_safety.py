"""Each step keeps the treewidth, and its result is a minor of what it started from."""

import networkx as nx
import pytest

from acsep import kernel
from acsep.core.bits import members
from acsep.core.graph import Graph
from acsep.core.options import Options
from acsep.preprocess.almost_clique import algorithm_1
from acsep.preprocess.atoms import split_into_atoms
from acsep.preprocess.filling import Filling
from acsep.preprocess.reduction import Reduction
from acsep.preprocess.sparse_split import split_at_cliques
from pace_instances import partial_k_tree
from tests import oracle
from tests.support import needs_kernel, random_graph, regular_graph, small_graphs, solve


def test_reductions(each_kernel):
    cubic = [regular_graph(n, 3, seed) for n in (8, 10) for seed in range(8)]
    for graph in [graph for graph, _ in small_graphs(150)] + cubic:
        plain, reduction = oracle.to_networkx(graph), Reduction(graph, -1)
        reduction.apply_rules()
        core = oracle.to_networkx(reduction.core)
        assert max(reduction.lower, oracle.treewidth(core)) == oracle.treewidth(plain)
        assert oracle.treewidth(oracle.minor(plain, reduction.witness())) >= reduction.lower
        lifted = oracle.minor(plain, reduction.lift([[v] for v in core]))
        assert all(lifted.has_edge(*edge) for edge in core.edges)


@needs_kernel
@pytest.mark.parametrize("lower", [0, 5, 12])
def test_lists_reduce_as_the_bit_matrix_does(lower):
    """Isolated vertices take the graph past the size of a bit matrix."""
    for seed in range(12):
        edges = nx.powerlaw_cluster_graph(1500, 2 + seed % 4, seed / 12, seed).edges
        graph = Graph.from_edges(1500, edges)
        assert max(kernel.degrees(graph.n, graph.ends)) > 64
        small, large = (kernel.reduce(n, graph.ends, lower) for n in (1500, 9000))
        assert small[2:4] == large[2:4]


def test_reductions_leave_nothing_of_treewidth_three(each_kernel):
    cube = Graph.from_edges(8, nx.cubical_graph().edges)
    for graph in [cube, *(partial_k_tree(200, 3, 0.8, seed) for seed in range(10))]:
        reduction = Reduction(graph, -1)
        reduction.apply_rules()
        assert (reduction.lower, reduction.core.n) == (3, 0)


@pytest.mark.parametrize("listing", ["heuristic", "standard"])
@pytest.mark.parametrize("minor_safe", [False, True])
def test_filled_atoms_are_minors(kernel_and_twin, listing, minor_safe):
    for seed in range(40):
        graph = random_graph(12 + seed % 12, 0.2, seed)
        plain, filling = (
            oracle.to_networkx(graph),
            Filling(graph.rows(), Options(listing=listing, minor_safe=minor_safe)),
        )
        algorithm_1(filling)
        filled = oracle.to_networkx(Graph.from_rows(filling.rows))
        for atom in split_into_atoms(filling.rows, filling.chordal):
            vertices = members(atom.vertices)
            lifted = nx.relabel_nodes(
                oracle.minor(plain, filling.lift(vertices)), dict(enumerate(vertices))
            )
            assert all(lifted.has_edge(*edge) for edge in filled.subgraph(vertices).edges)


def test_sparse_chunks_are_connected_and_keep_the_treewidth(kernel_and_twin):
    for graph, plain in small_graphs(80):
        chunks = split_at_cliques(graph, range(graph.n))
        pieces = [oracle.to_networkx(chunk.graph()) for chunk in chunks]
        assert all(map(nx.is_connected, pieces))
        assert max(map(oracle.treewidth, pieces), default=-1) == oracle.treewidth(plain)


@needs_kernel
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"minor_safe": True},
        {"listing": "standard"},
        {"triangulation": "mmd"},
        {"triangulation": "mcs-m"},
    ],
)
def test_preprocessing_agrees_with_none_and_lifts_its_certificate(options):
    for seed in range(40):
        graph = random_graph(30 + seed % 15, 0.11, seed)
        answer = solve(graph, **options)
        assert answer.optimal
        assert answer.upper == solve(graph, preprocess=False).upper
        minor = oracle.minor(oracle.to_networkx(graph), answer.proof().branch_sets)
        assert (
            solve(Graph.from_edges(len(minor), minor.edges), preprocess=False).lower == answer.upper
        )
