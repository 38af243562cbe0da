from itertools import islice

import pytest

from acsep.core.limits import Limits
from acsep.core.options import Options
from acsep.search.plan import UPPER, merit
from acsep.search.scheduler import Job
from acsep.search.strategy import Question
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


def test_merit_goes_to_those_that_come_near_and_improve():
    near, far, stale = Record(), Record(), Record()
    near.add([0], 100, 10**9, 101)
    far.add([0], 120, 10**9, 121)
    stale.add([0], 100, 10**9, 100)
    atom = Bounds(grid(1, 101), Options()).whole
    assert merit(near, atom) > 5 * max(merit(far, atom), merit(stale, atom)) > 0
