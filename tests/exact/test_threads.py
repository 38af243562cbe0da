import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import acsep
from acsep.certify import confirm
from acsep.limits import Limits
from acsep.options import METHODS
from tests.support import needs_kernel, regular_graph, solve

pytestmark = needs_kernel


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("threads", [2, 5])
def test_the_width_does_not_depend_on_threads(threads, method):
    for seed in range(3):
        graph = regular_graph(36, 5, seed)
        answer = solve(graph, threads=threads, method=method)
        assert answer.lower == answer.upper == solve(graph).upper
        confirm(graph, answer.proof())


@pytest.mark.parametrize("heuristic", [False, True])
def test_a_limit_ends_every_thread(heuristic):
    before = threading.active_count()
    answer = solve(regular_graph(300, 6, 1), Limits(countdown=100), threads=3, heuristic=heuristic)
    assert answer.stopped == "countdown"
    assert threading.active_count() == before


def test_callers_threads_keep_their_own_limits():
    hard, easy = list(regular_graph(200, 6, 1).edges()), list(regular_graph(40, 4, 1).edges())
    with ThreadPoolExecutor(4) as pool:
        stopped = [pool.submit(acsep.solve, hard, time_limit=0.05) for _ in range(2)]
        solved = [pool.submit(acsep.solve, easy) for _ in range(4)]
    assert not any(future.result().optimal for future in stopped)
    assert all(
        future.result().decomposition.bags == acsep.solve(easy).decomposition.bags
        for future in solved
    )
