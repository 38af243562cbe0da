"""Shares the work between strategies by counted work, so that one thread repeats itself exactly.

A strategy is a generator that yields the work of each slice. The plan says which strategies are
wanted under the present bounds, and the share of each. The one that is furthest behind its share
runs next (stride scheduling). With several threads, each takes the next that no other is running.
"""

from __future__ import annotations

import time
from _thread import allocate_lock
from collections.abc import Callable, Hashable, Iterator

from acsep.bounds import Bounds
from acsep.limits import checkpoint
from acsep.piece import Piece

Strategy = Callable[[Bounds, Piece, int, int], Iterator[int]]
"""Called with the bounds, a piece, the width k in question, and a seed."""

Job = tuple[Strategy, Piece, int, int]
Plan = Callable[[], dict[Job, float]]

SLICE = 4_000_000
"""The work after which a strategy should yield."""


class Task:
    def __init__(self, piece: Piece, steps: Iterator[int], share: float, now: float) -> None:
        self.piece = piece
        self.steps: Iterator[int] | None = steps
        self.share = share
        self.due = now + SLICE * max(0, 1 / share - 1)
        self.running = False


class Scheduler:
    def __init__(self, bounds: Bounds, plan: Plan) -> None:
        self.bounds = bounds
        self.plan = plan
        self.tasks: dict[Hashable, Task] = {}
        self.planned_at = -1
        self.now = 0.0
        self.ended = False
        self.lock = allocate_lock()

    def run(self, threads: int) -> None:
        """Work until the plan is empty, or all its strategies have ended."""
        if threads == 1:
            return self.work()
        from acsep.exact.threads import run_together

        return run_together(self.work, threads)

    def work(self) -> None:
        try:
            while task := self.take():
                assert task.steps is not None
                self.bounds.observer.working(task.piece)
                work = next(task.steps, None)
                with self.lock:
                    if work is None:
                        task.steps = None
                    else:
                        task.due += work / task.share
                    task.running = False
        finally:
            self.ended = True

    def take(self) -> Task | None:
        while not self.ended:
            with self.lock:
                if self.planned_at != self.bounds.changes:
                    with self.bounds.lock:
                        self.replan()
                alive = [task for task in self.tasks.values() if task.steps]
                if not alive:
                    break
                checkpoint()
                if free := [task for task in alive if not task.running]:
                    task = min(free, key=lambda task: task.due)
                    task.running, self.now = True, task.due
                    return task
            time.sleep(0.002)
        return None

    def replan(self) -> None:
        self.planned_at = self.bounds.changes
        old, self.tasks = self.tasks, {}
        for job, share in self.plan().items():
            strategy, piece, k, seed = job
            task = old.get(job) or Task(
                piece, strategy(self.bounds, piece, k, seed), share, self.now
            )
            if share > task.share:
                task.due = min(task.due, self.now + SLICE / share)
            task.share = share
            self.tasks[job] = task
