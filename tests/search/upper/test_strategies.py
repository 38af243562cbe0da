from array import array
from itertools import islice
from random import Random

import pytest

from acsep import kernel
from acsep.core.limits import Limits
from acsep.core.options import Options
from acsep.search.plan import STALL_WORK, UPPER, Planner, merit
from acsep.search.scheduler import Job
from acsep.search.strategy import Question
from acsep.search.upper import sweeps
from acsep.search.upper.regions import BagTree
from acsep.state.bounds import Bounds
from acsep.state.record import Record
from pace_instances import grid
from tests import oracle
from tests.support import needs_kernel, regular_graph, relabelled, solve


@needs_kernel
@pytest.mark.parametrize("name", [name for name in UPPER if name != "upper.start"])
def test_each_strategy_improves_an_order_and_reports_true_widths(name):
    graph = regular_graph(260, 3, 1)
    bounds, plain = Bounds(graph, Options()), oracle.to_networkx(graph)
    atom = bounds.whole
    bounds.offer(atom, range(graph.n), first := oracle.order_width(plain, range(graph.n)))
    for source in ("upper.dissection",) * ("/" in name):
        atom.records[source] = Record()
        atom.records[source].add(atom.order, first, 0, first)
    job = Job(bounds, Question(name, atom))
    for _ in islice(job.strategy.steps(bounds, job.question), 40):
        pass
    assert oracle.order_width(plain, atom.order) == atom.width < first
    assert oracle.order_width(plain, job.question.record.order) == job.question.record.width


@needs_kernel
@pytest.mark.parametrize("heuristic", [False, True])
def test_a_shuffled_grid_gets_its_width(heuristic):
    graph = relabelled(grid(20, 40), 1)
    runs = [solve(graph, Limits(countdown=500), heuristic=heuristic) for _ in range(2)]
    assert runs[0].upper == 20
    assert runs[0].tree.bags == runs[1].tree.bags


@needs_kernel
@pytest.mark.parametrize("seed", range(3))
def test_sweeps_alone_give_a_shuffled_grid_its_width(seed):
    graph = relabelled(grid(12, 30), seed)
    bounds = Bounds(graph, Options())
    list(islice(sweeps.steps(bounds, Question("upper.sweeps", bounds.whole)), 30))
    assert oracle.order_width(oracle.to_networkx(graph), bounds.whole.order) == bounds.upper == 12


@needs_kernel
@pytest.mark.parametrize("beginning", [[4], [-1], [1, 1]])
def test_the_kernel_refuses_a_false_beginning(beginning):
    with pytest.raises(ValueError, match="distinct vertices"):
        kernel.greedy_order(grid(2, 2).rows(), "mf", 0, 1, 4, beginning)


@needs_kernel
def test_regions_give_an_order_as_narrow_as_their_bags():
    graph, random = relabelled(grid(7, 150), 1), Random(1)
    order = array("i", kernel.sparse_order(graph.n, graph.ends, False, 0, 0))
    tree, plain = BagTree(graph, order, graph.adjacency()), oracle.to_networkx(graph)
    first = tree.width
    for _ in range(25):
        list(tree.improve(random))
        assert sorted(tree.order()) == list(range(graph.n))
        assert oracle.order_width(plain, tree.order()) <= tree.width
    assert tree.width < first


@pytest.mark.parametrize("winner", [None, "upper.greedy"])
def test_a_second_copy_runs_only_where_one_thread_is_not_enough(winner):
    bounds = Bounds(grid(20, 20), Options(threads=2))
    planner, atom = Planner(bounds, [bounds.whole]), bounds.whole
    for name in UPPER.keys() - {winner}:
        atom.records[name] = Record()
        atom.records[name].add([0], atom.width, 10**11, 0)
    planner.improve(UPPER, atom, 1)
    second = {job.question.name: x for job, x in planner.jobs.items() if job.question.copy}
    assert [name for name, share in second.items() if share > 0.01] == [winner] * bool(winner)
    assert sum(planner.jobs.values()) == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize("heuristic", [False, True])
@pytest.mark.parametrize(("side", "slowed"), [(20, False), (40, True)])
def test_a_large_block_search_gives_way_while_no_bound_moves(heuristic, side, slowed):
    bounds = Bounds(grid(side, side), Options(heuristic=heuristic))
    bounds.offer(bounds.whole, range(side * side), side)
    bounds.lower = side - 3
    planner = Planner(bounds, [bounds.whole])

    def exact_share(work):
        jobs = planner.plan(work)
        return sum(x for job, x in jobs.items() if "exact" in job.question.name) / sum(
            jobs.values()
        )

    assert exact_share(0) > 0.4
    assert (exact_share(2 * STALL_WORK) < 0.3) == slowed
    bounds.lower += 1
    assert exact_share(2 * STALL_WORK) > 0.4


def test_merit_goes_to_those_that_come_near_and_improve():
    near, far, stale = Record(), Record(), Record()
    near.add([0], 100, 10**9, 101)
    far.add([0], 120, 10**9, 121)
    stale.add([0], 100, 10**9, 100)
    atom = Bounds(grid(1, 101), Options()).whole
    assert merit(near, atom) > 5 * max(merit(far, atom), merit(stale, atom)) > 0
