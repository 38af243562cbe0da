import sys

from acsep.bounds import Bounds
from acsep.exact.scheduler import SLICE, Scheduler
from pace_instances import cycle


def test_work_is_shared_in_proportion():
    bounds, turns = Bounds(cycle(5)), []

    def strategy(bounds, piece, k, seed):
        while len(turns) < 400:
            turns.append(k)
            yield SLICE

    jobs = {(strategy, bounds.whole, 1, 0): 1, (strategy, bounds.whole, 2, 0): 3}
    Scheduler(bounds, lambda: jobs).run(1)
    assert 99 <= turns.count(1) <= 101


def test_threads_never_take_a_strategy_that_has_just_ended():
    bounds, ended = Bounds(cycle(5)), []

    def strategy(bounds, piece, k, seed):
        yield sum(range(2000))
        ended.append(k)

    jobs = {(strategy, bounds.whole, k, 0): 1 for k in range(300)}
    before = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        for _ in range(10):
            Scheduler(bounds, lambda: jobs).run(4)
    finally:
        sys.setswitchinterval(before)
    assert sorted(ended) == sorted(10 * list(range(300)))
