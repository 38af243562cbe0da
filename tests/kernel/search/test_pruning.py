"""Small graphs on which a search goes wrong if one of its pruning rules is slightly too eager.

Each graph depends on its vertex numbers, which break the ties in the searches.
"""

from itertools import combinations
from math import prod

import networkx as nx
import pytest

from acsep import kernel
from acsep.core.bits import members, set_of
from tests import oracle
from tests.kernel.graphs import parsed
from tests.kernel.thresholds import kernel_thresholds
from tests.support import width_of_bags

UNLIMITED = 2**62

pytestmark = pytest.mark.usefixtures("each_kernel")


def assert_decides(text, searches_at):
    """At least one of `searches_at(rows, k)` finds a decomposition exactly if there is one."""
    graph, plain = parsed(text)
    width = oracle.treewidth(plain)
    for k in (width - 1, width):
        feasible = [search for search in searches_at(graph.rows(), k) if search.run(UNLIMITED)]
        assert bool(feasible) == (k == width)
        assert all(width_of_bags(graph, search.bags()) == width for search in feasible)


def largest_table(bags, sizes):
    return max(prod(sizes[v] for v in members(bag)) for bag in bags)


def all_caps(graph, k):
    search = kernel.block_search(graph.rows(), k, -1, exhaustive=True)
    assert search.run(UNLIMITED) is False
    return set(search.caps())


@pytest.fixture
def forced_moves_at_once(each_kernel):
    with kernel_thresholds(work_before_forced_moves=0):
        yield


def test_a_move_is_forced_only_towards_a_lighter_vertex(forced_moves_at_once):
    assert_decides(
        "0-1 0-5 1-3 1-5 2-3 2-4 3-4 4-5",
        lambda rows, k: [kernel.block_search(rows, k, 1)],
    )


def test_no_move_is_forced_where_vertices_have_sizes(forced_moves_at_once):
    graph, plain = parsed("0-1 0-2 0-3 1-3 1-4 1-5 2-4 3-5 4-5")
    sizes = [3, 3, 2, 5, 5, 3]
    least = oracle.least_tables(plain, sizes)["largest-table"]
    for limit in (least - 1, least):
        search = kernel.block_search(graph.rows(), graph.n, -1, sizes, limit)
        assert search.run(UNLIMITED) == (limit == least)
    assert largest_table(search.bags(), sizes) == least


def test_no_move_is_forced_in_an_exhaustive_search(forced_moves_at_once):
    """Any three vertices of a cycle are a potential maximal clique."""
    cycle, _ = parsed("0-2 0-4 1-2 1-3 3-4")
    found = {bag for bag, _ in all_caps(cycle, 2)}
    assert found == set(map(set_of, combinations(range(5), 3)))


def test_a_join_may_give_a_partial_bag_of_k_vertices():
    assert_decides(
        "0-1 0-2 0-4 0-5 0-6 1-5 2-4 2-5 2-6 3-5 3-6 4-6 5-6",
        lambda rows, k: [kernel.block_search(rows, k, 4)],
    )


@pytest.mark.parametrize(
    ("text", "k"),
    [
        pytest.param(
            "0-3 0-6 0-9 1-2 1-5 1-8 2-5 2-9 3-4 3-7 4-5 4-6 6-10 7-8 7-10 8-10",
            4,
            id="the entry's margin",
        ),
        pytest.param(
            "0-2 0-3 0-4 0-8 1-2 1-6 1-8 1-9 2-5 2-8 3-6 3-9 4-6 4-7 4-10 "
            "5-7 5-9 5-10 6-10 7-10 8-9",
            6,
            id="the query's margin",
        ),
    ],
)
def test_the_index_visits_a_leaf_that_uses_up_a_margin_exactly(text, k):
    graph, _ = parsed(text)
    with kernel_thresholds(index_leaf_entries=2):
        found = all_caps(graph, k)
    assert found == all_caps(graph, k)


@pytest.mark.parametrize(
    ("text", "orbits"),
    [
        pytest.param(
            "0-1 0-2 0-5 0-6 1-3 1-4 1-6 2-3 4-6 5-6",
            [(4, 5), (2, 3), (0, 1), (6,)],
            id="outside the orbit",
        ),
        pytest.param(
            "0-3 0-4 0-8 1-2 1-5 1-8 2-5 2-6 3-4 3-7 4-8 5-8 8-9",
            [(8,), (6, 7), (2, 3), (0, 1), (9,), (4, 5)],
            id="inside a small block",
        ),
    ],
)
def test_the_first_side_does_not_limit_sides(text, orbits):
    """The orbits are those of one automorphism, which swaps each pair."""
    _, plain = parsed(text)
    swap = {u: v for orbit in orbits for u, v in zip(orbit, reversed(orbit), strict=True)}
    assert nx.utils.graphs_equal(nx.relabel_nodes(plain, swap), plain)
    sets = list(map(set_of, orbits))
    sides = [(1 << orbit[0], sum(sets[:i])) for i, orbit in enumerate(orbits)]
    assert_decides(text, lambda rows, k: [kernel.separator_search(rows, k, sets, sides)])


@pytest.mark.parametrize("text", ["0-2 0-3 1-2 1-4 2-3 3-4", "0-2 0-3 1-3 1-4 1-6 2-5 2-6 3-6"])
@pytest.mark.parametrize("branches", [0, 10, 30_000])
@pytest.mark.parametrize("parts", [2, 3])
def test_a_divided_search_drops_no_branch(text, branches, parts):
    def searches_at(rows, k):
        return [kernel.separator_search(rows, k, [], [], part, parts) for part in range(parts)]

    with kernel_thresholds(branches_to_deal=branches):
        assert_decides(text, searches_at)


SEPARATOR_CASES = {
    "a path needs a bisection": "0-3 1-2 1-3",
    "the sides of a bisection may be just large enough": "0-1 0-3 1-2",
    "a bisection may have k vertices": "0-1 0-3 2-3",
    "trees may leave a side just large enough": "0-1 1-2 2-3 3-4",
    "paths are disjoint": "0-5 1-2 1-5 1-6 1-8 2-3 2-6 2-7 3-6 3-8 4-5 4-6 5-8 7-8",
    "trees avoid paths": "0-2 1-2 1-8 2-7 2-9 3-4 3-10 4-5 4-6 4-9 5-9 6-10 7-8 8-9 8-10",
    "a path uses up its far end": "0-1 0-4 1-3 2-3 2-5 4-5",
    "a path uses up its near end": "0-1 1-3 1-4 2-4 2-5 3-4 3-5",
    "a vertex between the sides may join the opposite one": "0-3 0-5 1-3 2-4 3-4 4-5",
    "a vertex between the sides may join the first one": "0-1 0-2 1-5 2-3 4-5",
    "a side that cannot advance is kept": "0-1 0-2 2-3",
    "a side does not advance at a vertex of the known root": (
        "0-3 0-5 0-6 1-6 1-8 1-16 1-17 1-18 2-17 3-5 3-7 3-13 4-9 4-14 5-8 5-14 6-10 7-12 8-12 "
        "10-12 10-13 10-18 11-12 14-15"
    ),
}


@pytest.mark.parametrize("text", SEPARATOR_CASES.values(), ids=list(SEPARATOR_CASES))
@pytest.mark.parametrize("percentage", [0, 250])
def test_the_search_over_separators_keeps_a_root(text, percentage):
    with kernel_thresholds(bisecting_percentage=percentage):
        assert_decides(text, lambda rows, k: [kernel.separator_search(rows, k)])


def test_undoing_a_contraction_adds_no_bag_that_is_too_wide():
    clique, _ = parsed("0-1 0-2 0-3 1-2 1-3 2-3")
    stack = kernel.MinorStack(clique.rows(), 2)
    assert stack.descend(1, [], [], 0) == 1
    assert stack.search(UNLIMITED) is True
    assert stack.climb(0, UNLIMITED, UNLIMITED) is False


@pytest.mark.parametrize("seed", range(8))
def test_a_merged_vertex_takes_the_lesser_size(seed):
    cycle, _ = parsed("0-2 0-3 1-2 1-3")
    sizes = [3, 2, 3, 3]
    stack = kernel.MinorStack(cycle.rows(), 3, sizes, 18)
    assert stack.descend(1, [], [], seed) == 1
    assert stack.search(UNLIMITED) is True
    assert stack.climb(0, UNLIMITED, UNLIMITED) is True
    assert largest_table(stack.bags(), sizes) == 18
