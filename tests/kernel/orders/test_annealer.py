from array import array
from random import Random

import networkx as nx
import pytest

from acsep import kernel
from pace_instances import grid
from tests import oracle
from tests.support import needs_kernel, random_graph, relabelled


def heaviest_bag(plain, order, weights):
    plain, most = plain.copy(), 0
    for v in order:
        most = max(most, sum(weights[u] for u in [v, *plain[v]]))
        plain.add_edges_from(nx.complete_graph(list(plain[v])).edges)
        plain.remove_node(v)
    assert not plain
    return most


@pytest.mark.parametrize("weighted", [False, True])
def test_it_knows_the_true_weight_of_its_orders(each_kernel, weighted):
    for seed, n in enumerate([1, 2, 9, 20, 30] + [70, 300] * (each_kernel != "twin")):
        graph, random = random_graph(n, 3 / n, seed), Random(seed)
        weights = [random.randint(1, 50) if weighted else 1 for _ in range(n)]
        order, plain = array("i", range(n)), oracle.to_networkx(graph)
        annealer = kernel.Annealer(n, graph.ends, order, array("i", weights * weighted), seed)
        first = annealer.best
        for coldness in (1, 5, 30):
            annealer.run(1_000_000, 12, coldness, 0)
            assert heaviest_bag(plain, annealer.order(), weights) == annealer.heaviest
        assert heaviest_bag(plain, annealer.best_order(), weights) == annealer.best
        assert annealer.best < first or n < 20


@needs_kernel
def test_it_finds_the_width_of_a_grid():
    graph = relabelled(grid(9, 9), 1)
    annealer = kernel.Annealer(graph.n, graph.ends, array("i", range(graph.n)), array("i"), 1)
    for coldness in range(2, 30):
        annealer.run(3_000_000, 12, coldness, 0)
    assert annealer.best - 1 == 9
