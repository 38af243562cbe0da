"""Shares the work between strategies by counted work, so that one thread repeats itself exactly.

A strategy is a generator that yields the work of each slice. The plan says which strategies are
wanted under the present bounds, and the share of each. The one that is furthest behind its share
runs next (stride scheduling). With several threads, each takes the next that no other is running,
or assists in it. A strategy allows that by yielding a function for the other threads to call.
"""

from __future__ import annotations

import time
from _thread import allocate_lock
from collections.abc import Callable, Hashable, Iterator

from acsep.bounds import Bounds
from acsep.limits import checkpoint
from acsep.piece import Piece

Assist = Callable[[int], int]
"""Called with a budget. Returns the work done, or 0 if there is none to share just now."""

Steps = Iterator[int | Assist]
Strategy = Callable[[Bounds, Piece, int, int], Steps]
"""Called with the bounds, a piece, the width k in question, and a seed."""

Job = tuple[Strategy, Piece, int, int]
Plan = Callable[[], dict[Job, float]]

SLICE = 4_000_000
"""The work after which a strategy should yield."""
ASSIST_SLICE = 300_000
"""A strategy may have to wait for its assistant, so this is short."""


class Task:
    def __init__(self, piece: Piece, steps: Steps, share: float, now: float) -> None:
        self.piece = piece
        self.steps: Steps | None = steps
        self.assist: Assist | None = None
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
            while not self.ended and (tasks := self.in_turn()):
                if not any(self.advance(task) or self.assist(task) for task in tasks):
                    time.sleep(0.002)
        finally:
            self.ended = True

    def in_turn(self) -> list[Task]:
        with self.lock:
            if self.planned_at != self.bounds.changes:
                with self.bounds.lock:
                    self.replan()
            tasks = sorted((t for t in self.tasks.values() if t.steps), key=lambda task: task.due)
            if tasks:
                checkpoint()
                self.now = tasks[0].due
            return tasks

    def advance(self, task: Task) -> bool:
        """Run a slice of the task, unless another thread has it."""
        with self.lock:
            if task.running or not task.steps:
                return False
            task.running = True
        self.bounds.observer.working(task.piece)
        while callable(step := next(task.steps, None)):
            task.assist = step
        with self.lock:
            if step is None:
                task.steps = task.assist = None
            else:
                task.due += step / task.share
            task.running = False
        return True

    def assist(self, task: Task) -> bool:
        assist = task.assist
        work = assist(ASSIST_SLICE) if assist else 0
        with self.lock:
            task.due += work / task.share
        return work > 0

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
