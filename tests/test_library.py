import pickle
import sys
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
import scipy.sparse

import acsep
from tests import oracle
from tests.support import DATA, ROOT, needs_kernel, regular_graph, run, small_graphs

LABELS = [0, "0", (1, 2), frozenset({3}), 4.5, b"x", -1, "é", True, ()]


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_any_networkx_graph_keeps_its_labels(kind):
    plain = nx.relabel_nodes(nx.petersen_graph(), dict(enumerate(LABELS)))
    plain.add_node("alone")
    graph = kind(plain)
    graph.add_edges_from([("0", "0"), (0, "0")])
    result = acsep.solve(graph)
    found = result.decomposition
    assert (result.lower_bound, result.upper_bound, result.optimal) == (4, 4, True)
    assert oracle.decomposition_width(plain, found.bags, found.edges) == found.width == 4
    assert oracle.order_width(plain, found.elimination_order()) == 4
    assert oracle.treewidth(oracle.minor(plain, result.certificate.branch_sets)) == 4
    assert nx.is_tree(tree := found.to_networkx())
    assert list(tree) == found.bags


@pytest.mark.parametrize(
    "make",
    [np.array, np.triu, scipy.sparse.csr_array, scipy.sparse.coo_matrix, scipy.sparse.lil_matrix],
)
def test_matrices(make):
    matrix = nx.to_numpy_array(nx.petersen_graph()) * -0.5 + np.eye(10)
    found = acsep.solve(make(matrix)).decomposition
    assert oracle.decomposition_width(nx.petersen_graph(), found.bags, found.edges) == 4


def test_trivial_graphs():
    assert [acsep.treewidth(g) for g in ([], nx.empty_graph(3), [(1, 1)], np.zeros((0, 0)))] == [
        -1,
        0,
        0,
        -1,
    ]
    assert acsep.solve([]).decomposition.nice() == [("leaf", frozenset(), None, ())]


def test_the_root_and_the_nice_form():
    for _, graph in small_graphs(60, most=9):
        root = list(graph)[::3]
        found = acsep.solve(graph, root=root).decomposition
        assert found.width == oracle.treewidth(oracle.filled(graph, [root]))
        assert not root or set(root) <= found.bags[0]
        assert set(found.elimination_order()[len(graph) - len(root) :]) == set(root)
        nodes = found.nice()
        edges = [(i, child) for i, node in enumerate(nodes) for child in node.children]
        assert oracle.decomposition_width(graph, [node.bag for node in nodes], edges) == found.width
        assert nodes[-1].bag == set(root)
        assert all(child < i for i, child in edges)
        for kind, bag, vertex, children in nodes:
            below = {
                "leaf": [],
                "join": [bag, bag],
                "introduce": [bag - {vertex}],
                "forget": [bag | {vertex}],
            }
            assert [nodes[child].bag for child in children] == below[kind]
            assert (vertex in bag) == (kind == "introduce")
            assert children or not bag


def test_a_limit_raises_with_the_bounds():
    edges = list(regular_graph(100, 6, 1).edges())
    with pytest.raises(acsep.LimitError) as caught:
        acsep.treewidth(edges, time_limit=0)
    error = pickle.loads(pickle.dumps(caught.value))
    result = acsep.solve(edges, time_limit=0)
    assert (error.lower_bound, error.upper_bound) == (result.lower_bound, result.upper_bound)
    assert not result.optimal


def test_results_can_be_pickled():
    result = acsep.solve(combinations("abcd", 2))
    copy = pickle.loads(pickle.dumps(result))
    assert (copy.certificate, copy.decomposition.bags) == (result.certificate, [frozenset("abcd")])


@pytest.mark.parametrize(
    ("graph", "keywords", "error"),
    [
        ("file.gr", {}, TypeError),
        (5, {}, TypeError),
        ({1: 2}, {}, TypeError),
        ([(1, 2, 3)], {}, acsep.InputError),
        (["ab"], {}, acsep.InputError),
        ([([], 1)], {}, acsep.InputError),
        (np.zeros((3, 2)), {}, acsep.InputError),
        ([(1, 2)], {"root": [3]}, acsep.InputError),
        ([(1, 2)], {"threads": 0}, ValueError),
        ([(1, 2)], {"time_limit": float("nan")}, ValueError),
    ],
)
def test_bad_arguments(graph, keywords, error):
    with pytest.raises(error):
        acsep.solve(graph, **keywords)


def test_a_missing_library_is_named(monkeypatch):
    found = acsep.solve([(1, 2)]).decomposition
    monkeypatch.setitem(sys.modules, "networkx", None)
    with pytest.raises(ImportError, match="pip install networkx"):
        found.to_networkx()


@needs_kernel
@pytest.mark.parametrize("threads", [1, 2])
def test_it_is_silent_and_yields_to_ctrl_c(threads):
    script = f"""
import os, signal, sys, threading, acsep
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
try:
    acsep.solve({list(regular_graph(200, 6, 1).edges())}, threads={threads})
except KeyboardInterrupt:
    print(signal.getsignal(signal.SIGTERM).name, "numpy" in sys.modules)
"""
    result = run("-c", script, command=[sys.executable], cwd=ROOT)
    assert (result.stdout, result.stderr) == ("SIG_DFL False\n", "")


def test_a_result_pickled_by_the_first_release_opens():
    result = pickle.loads((DATA / "stored" / "result.pickle").read_bytes())
    assert (result.upper_bound, result.certificate.width) == (2, 2)
    assert sorted(result.decomposition.elimination_order()) == ["a", "b", "c", "d"]
