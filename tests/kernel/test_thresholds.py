"""With its thresholds lowered, the kernel takes the paths of large graphs on small ones."""

from random import Random

import networkx as nx
import pytest

import acsep
from acsep import kernel
from acsep.core.graph import Graph
from acsep.core.minor import contracted
from acsep.kernel.twin.thresholds import LEAST_AND_DEFAULT
from pace_instances import grid
from tests import oracle
from tests.kernel.thresholds import RANGES, kernel_thresholds, lowered_kernel
from tests.support import needs_kernel, random_graph, random_network, width_of_bags

UNLIMITED = 2**62


def check_searches(graph, width, random):
    rows = graph.rows()
    for k in (width - 1, width):
        count = random.randint(1, 4)
        parts = [kernel.separator_search(rows, k, [], [], part, count) for part in range(count)]
        for searches in (parts, [kernel.block_search(rows, k, random.randint(-1, graph.n - 1))]):
            feasible = [search for search in searches if search.run(UNLIMITED)]
            assert bool(feasible) == (k == width)
            assert all(width_of_bags(graph, search.bags()) == width for search in feasible)


def check_minor_stack(graph, width, random):
    """Climbs without a budget, so that levels collect hints, and descends again to pass them on."""
    for k in (width - 1, width):
        stack = kernel.MinorStack(graph.rows(), k)
        for _ in range(3):
            stack.descend(stack.size - random.randint(2, 5), [], [], random.getrandbits(32))
            answer = stack.search(UNLIMITED) and stack.climb(0, 0, UNLIMITED)
            if answer is not None:
                break
            stack.tighten()
        else:
            answer = stack.search(UNLIMITED) and stack.climb(0, UNLIMITED // 2, UNLIMITED // 2)
        assert answer == (k == width)
        assert not answer or width_of_bags(graph, stack.bags()) == width


def check_minors(graph, plain, width, random):
    def minor(removed, into):
        sets = contracted(range(graph.n), zip(removed, into, strict=True))
        return nx.relabel_nodes(oracle.minor(plain, list(sets.values())), dict(enumerate(sets)))

    removed, into, ends, lower, _, _ = kernel.reduce(graph.n, graph.ends, random.randint(0, width))
    core = minor(removed, into)
    assert nx.utils.edges_equal(core.edges, Graph(graph.n, ends).edges())
    assert max(lower, oracle.treewidth(core)) == width
    bound, removed, into = kernel.contraction_bound(graph.n, graph.ends)
    assert min(dict(minor(removed, into).degree).values()) == bound <= width


def check_sparse_order(graph, random):
    inner = random.randint(0, graph.n)
    order = kernel.sparse_order(graph.n, graph.ends, random.random() < 0.5, 1, graph.n - inner)
    assert sorted(order[:inner]) + list(order[inner:]) == list(range(graph.n))


def check_case(seed):
    random = Random(seed)
    while True:
        graph = random_graph(random.randint(5, 12), random.uniform(0.2, 0.7), random.random())
        if nx.is_connected(plain := oracle.to_networkx(graph)):
            break
    width = oracle.treewidth(plain)
    with lowered_kernel(random, random.choice([0.5, 0.9])):
        check_searches(graph, width, random)
        check_minor_stack(graph, width, random)
        check_minors(graph, plain, width, random)
        check_sparse_order(graph, random)


def test_graphs_against_brute_force(each_kernel):
    for seed in range(20 if each_kernel == "twin" else 200):
        check_case(seed)


@needs_kernel
def test_contractions_against_brute_force():
    for random in map(Random, range(20)):
        network = random_network(random, 6, (2, 3, 10))
        with lowered_kernel(random, 0.9):
            result = acsep.solve(network, minimize="contraction")
        assert result.cost == oracle.path_cost(result.path, **network)
        assert result.cost == oracle.least_contraction(**network)


@needs_kernel
def test_an_index_of_many_leaves_misses_no_partial_bag():
    """An exhaustive search meets every feasible PMC, so one lost join can show."""
    for random in map(Random, range(20)):
        graph = random_graph(16, 0.25, random.random())
        graph.ends.extend(grid(1, 16).ends)
        found = []
        for entries in (512, 2):
            with kernel_thresholds(index_leaf_entries=entries):
                search = kernel.block_search(graph.rows(), 7, -1, exhaustive=True)
                assert search.run(UNLIMITED) is False
            found.append(set(search.caps()))
        assert found[0] == found[1]


def test_every_threshold_is_restored_to_its_default(each_kernel):
    assert RANGES.keys() == LEAST_AND_DEFAULT.keys()
    with pytest.raises(KeyError), lowered_kernel(Random(0), 1):
        assert kernel.set_threshold("longest_scan", 0) <= RANGES["longest_scan"][1]
        raise KeyError
    for name, (least, default) in LEAST_AND_DEFAULT.items():
        assert kernel.set_threshold(name, least) == default
        assert kernel.set_threshold(name, default) == least


def test_unknown_names_and_unworkable_values_are_refused(each_kernel):
    with pytest.raises(ValueError, match="unknown"):
        kernel.set_threshold("width", 1)
    for name, (least, default) in LEAST_AND_DEFAULT.items():
        for value in (least - 1, default + 1):
            with pytest.raises(ValueError, match="out of range"):
                kernel.set_threshold(name, value)
