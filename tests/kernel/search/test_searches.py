from random import Random

import pytest

from acsep import kernel
from acsep.core.bits import members
from acsep.core.graph import Graph
from acsep.kernel import twin
from acsep.kernel.twin.thresholds import thresholds as twin_thresholds
from acsep.search.exact.recursion import UNLIMITED, ContractionSearch
from pace_instances import grid, queen
from tests import oracle
from tests.differential import check_block_search
from tests.kernel.thresholds import kernel_thresholds
from tests.support import (
    DATA,
    needs_kernel,
    regular_graph,
    relabelled,
    small_graphs,
    solve,
    stated,
    width_of_bags,
)


def test_both_searches_from_every_root_against_brute_force(each_kernel):
    for graph, plain in small_graphs(60, connected=True):
        rows, width = graph.rows(), oracle.treewidth(plain)
        for k in (width - 1, width):
            searches = [kernel.block_search(rows, k, root) for root in range(-1, graph.n)]
            for search in [*searches, kernel.separator_search(rows, k)]:
                assert search.run(UNLIMITED) == (k == width)
                if k == width:
                    assert width_of_bags(graph, search.bags()) == width
            with kernel_thresholds(work_before_forced_moves=0):
                search = kernel.block_search(rows, k, -1)
                assert search.run(UNLIMITED) == (k == width)
        assert width_of_bags(graph, search.bags()) == width


@needs_kernel
@pytest.mark.parametrize("seed", range(3))
def test_nested_outlets_from_every_root(seed):
    graph, width = stated(DATA / "small" / "nested-outlets.gr")
    rows = (relabelled(graph, seed) if seed else graph).rows()
    for root in range(-1, graph.n):
        assert kernel.block_search(rows, width, root).run(UNLIMITED) is True
        assert kernel.block_search(rows, width - 1, root).run(UNLIMITED) is False


@needs_kernel
@pytest.mark.parametrize("seed", range(30))
def test_methods_agree_beyond_brute_force(seed):
    graph = regular_graph(22 + 2 * (seed % 7), 3 + seed % 5, seed)
    rows, width = graph.rows(), solve(graph).upper
    for k in (width - 1, width):
        recursion = ContractionSearch(rows, k, seed)
        list(recursion.steps())
        assert (recursion.bags is not None) == (k == width)
        assert kernel.separator_search(rows, k).run(UNLIMITED) == (k == width)
        for root in range(-1, graph.n, 3):
            assert kernel.block_search(rows, k, root).run(UNLIMITED) == (k == width)


@needs_kernel
def test_closing_partial_bags_loses_no_decomposition():
    for seed in range(300):
        check_block_search(Random(seed))


@needs_kernel
def test_forced_moves_make_a_proof_of_infeasibility_cheaper():
    forcing, plain = (kernel.block_search(grid(8, 8).rows(), 7, -1) for _ in range(2))
    with kernel_thresholds(work_before_forced_moves=0):
        assert forcing.run(UNLIMITED) is False
    assert plain.run(UNLIMITED) is False
    assert forcing.work < plain.work


@pytest.mark.parametrize("seed", range(6))
def test_kernel_against_twin(seed, monkeypatch):
    graph = regular_graph(16, 4 + seed % 3, seed)
    rows, width = graph.rows(), solve(graph).upper
    for k in (width - 1, width):
        assert twin.block_search(rows, k, seed).run(UNLIMITED) == (k == width)
        with monkeypatch.context() as patch:
            patch.setitem(twin_thresholds, "work_before_forced_moves", 0)
            assert twin.block_search(rows, k, seed).run(UNLIMITED) == (k == width)
        assert twin.separator_search(rows, k).run(UNLIMITED) == (k == width)


@needs_kernel
@pytest.mark.parametrize("length", [21, 22, 43, 64, 85, 86, 171, 342, 700])
def test_every_size_of_set(length):
    rows = grid(3, length).rows()
    assert kernel.block_search(rows, 2, -1).run(UNLIMITED) is False
    assert kernel.block_search(rows, 3, 0).run(UNLIMITED) is True
    if length < 100:
        assert kernel.separator_search(rows, 2).run(UNLIMITED) is False
        assert kernel.separator_search(rows, 3).run(UNLIMITED) is True


def test_pauses_and_bad_hints_change_nothing(each_kernel):
    rows, random = queen(4).rows(), Random(1)
    for k, expected in ((10, False), (11, True)):
        for search in (kernel.block_search(rows, k, -1), kernel.separator_search(rows, k)):
            pauses = 0
            while (answer := search.run(1)) is None:
                search.hint([random.getrandbits(16)] if pauses < 50 else [])
                pauses += 1
            assert answer is expected
            assert pauses > 0 or expected


@needs_kernel
def test_the_kernel_refuses_vertices_out_of_range():
    with pytest.raises(ValueError, match="out of range"):
        kernel.block_search([0b110, 0b1], 1, -1)
    with pytest.raises(ValueError, match="out of range"):
        kernel.reduce(2, Graph.from_edges(2, [(0, 2)]).ends, 0)
    assert members(kernel.mcs_m([0b10, 0b1])[0]) == [1]
