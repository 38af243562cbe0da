from random import Random

import pytest

from acsep.certificates.confirm import confirm
from acsep.check.decomposition import check_decomposition
from acsep.core.minor import Proof
from acsep.errors import InvalidError
from pace_instances import cycle, grid
from tests import oracle
from tests.support import small_graphs, solve

BAGS, TREE = [[0, 1, 2], [0, 2, 3], [0, 3, 4]], [(0, 1), (1, 2)]


@pytest.mark.parametrize(
    ("bags", "tree", "message"),
    [
        ([[0, 1, 2], [0, 2, 3], [0, 3]], TREE, "vertex 5 is in no bag"),
        ([[0, 1, 2], [0, 2, 3], [0, 4]], TREE, "edge 4 5 is in no bag"),
        ([[0, 1, 2], [2, 3], [0, 3, 4]], TREE, "vertex 1 is in bags 1 and 3"),
        ([[0, 1, 2], [0, 2, 3], [0, 3, 4, 5]], TREE, "6, which is not a vertex"),
        ([[0, 1, 2, 2], [0, 2, 3], [0, 3, 4]], TREE, "bag 1 lists a vertex twice"),
        (BAGS, [(0, 1)], "does not connect bag 3"),
        (BAGS, [(1, 2)], "does not connect"),
        (BAGS, [*TREE, (0, 2)], "cycle"),
        (BAGS, [*TREE, (1, 2)], "cycle"),
        (BAGS, [(0, 1), (2, 2)], "tree edge 3 3"),
        (BAGS, [(0, 1), (1, 3)], "tree edge 2 4"),
        ([], [], "vertex 1 is in no bag"),
    ],
)
def test_each_kind_of_damage_is_named(bags, tree, message):
    assert check_decomposition(cycle(5), BAGS, TREE) == 2
    with pytest.raises(InvalidError, match=message):
        check_decomposition(cycle(5), bags, tree)


def test_random_damage_is_judged_as_the_definition_does():
    random, verdicts = Random(1), set()
    for graph, plain in small_graphs(400, most=14, connected=True):
        tree = solve(graph).tree
        bags, edges = list(map(set, tree.bags)), list(tree.edges())
        if len(edges) > 1 and random.random() < 0.4:
            edges[random.randrange(len(edges))] = tuple(random.sample(range(len(bags)), 2))
        else:
            random.choice(bags).symmetric_difference_update({random.randrange(graph.n)})
        try:
            expected = oracle.decomposition_width(plain, bags, edges)
        except AssertionError:
            with pytest.raises(InvalidError):
                check_decomposition(graph, bags, edges)
            verdicts.add("invalid")
        else:
            assert check_decomposition(graph, bags, edges) == expected
            verdicts.add("valid")
    assert len(verdicts) == 2


@pytest.mark.parametrize(
    ("width", "sets", "message"),
    [
        (2, [[0, 1], [1, 2], [3, 4]], "vertex 2 is in branch sets 1 and 2"),
        (2, [[0, 2], [1], [3, 4]], "branch set 1 is not connected"),
        (2, [[0], [], [1]], "branch set 2 is empty"),
        (2, [[0], [1], [2, 3]], "treewidth at most 1, not 2"),
        (3, [[0], [1], [2], [3], [4]], "treewidth at most 2, not 3"),
        (0, [], "treewidth at most -1, not 0"),
    ],
)
def test_a_certificate_that_proves_nothing_is_refused(width, sets, message):
    with pytest.raises(InvalidError, match=message):
        confirm(cycle(5), Proof(width, sets, "degree"))


def test_a_certificate_is_confirmed_by_another_method(monkeypatch):
    sets = [[v] for v in range(36)]
    assert confirm(grid(6, 6), Proof(6, sets, "blocks")) == "the search over separators"
    assert confirm(grid(6, 6), Proof(6, sets, "separators")) == "the search over blocks"
    monkeypatch.setattr("acsep.certificates.confirm.QUICK_CHECKPOINTS", 0)
    assert confirm(grid(6, 6), Proof(6, sets, "blocks")) == "the default search"
