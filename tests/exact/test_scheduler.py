from acsep.bounds import Bounds
from acsep.exact.scheduler import SLICE, Scheduler, Task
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


def test_a_task_ends_under_the_lock(monkeypatch):
    """Or another thread could see it alive, then free, and take it after it has ended."""
    bounds, held = Bounds(cycle(5)), []

    def watching(task, name, value):
        if name in ("steps", "running"):
            held.append(scheduler.lock.locked())
        vars(task)[name] = value

    monkeypatch.setattr(Task, "__setattr__", watching, raising=False)
    scheduler = Scheduler(bounds, lambda: {(lambda *_: iter([SLICE]), bounds.whole, 1, 0): 1})
    scheduler.run(1)
    assert set(held) == {True}
