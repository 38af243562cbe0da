"""Shares the work between strategies by counted work, so that one thread repeats itself exactly.

The plan says which jobs are wanted under the present bounds, and the share of each. The one that
is furthest behind its share runs next (stride scheduling). With several threads, each takes the
next that no other is running, or assists in it.
"""

from __future__ import annotations

import time
from _thread import allocate_lock
from collections.abc import Callable

from acsep.core.limits import checkpoint
from acsep.errors import import_module
from acsep.search.strategy import SLICE, Assist, Question, Steps
from acsep.state.bounds import Bounds

WORK_PER_VERTEX = 1000
"""On a huge atom any step is long, and a job with a small share must wait that much longer."""
ASSIST_SLICE = 300_000
"""A strategy may have to wait for its assistant, so this is short."""


class Job:
    """A strategy at work on a question. One that stays in the plan goes on where it was."""

    def __init__(self, bounds: Bounds, question: Question) -> None:
        self.bounds, self.question = bounds, question
        self.strategy = import_module(f"acsep.search.{question.name.partition('/')[0]}")
        self.key = tuple(vars(question).values())
        self.steps: Steps | None = None
        self.assist: Assist | None = None
        self.share = self.due = 0.0
        self.running = False

    def applies(self) -> bool:
        return not hasattr(self.strategy, "applies") or self.strategy.applies(
            self.bounds, self.question
        )

    def __hash__(self) -> int:
        return hash(self.key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Job) and self.key == other.key


class Scheduler:
    def __init__(
        self, bounds: Bounds, plan: Callable[[int], dict[Job, float]], kept: list[object]
    ) -> None:
        self.bounds = bounds
        self.plan = plan
        self.jobs: list[Job] = []
        kept.append(self.jobs)  # the caller decides when the searches are freed
        self.planned_at = -1
        self.now = 0.0
        self.work_done = 0
        self.ended = False
        self.lock = allocate_lock()

    def run(self, threads: int) -> None:
        """Work until the plan is empty, or all its strategies have ended."""
        if threads == 1:
            return self.work()
        from acsep.search.threads import run_together

        return run_together(self.work, threads)

    def work(self) -> None:
        try:
            while not self.ended and (jobs := self.in_turn()):
                if not any(self.advance(job) or self.assist(job) for job in jobs):
                    time.sleep(0.002)
        finally:
            self.ended = True

    def in_turn(self) -> list[Job]:
        with self.lock:
            if self.planned_at != self.bounds.version:
                with self.bounds.lock:
                    self.replan()
            jobs = sorted((t for t in self.jobs if t.steps), key=lambda job: job.due)
            if jobs:
                checkpoint()
                self.now = jobs[0].due
            return jobs

    def advance(self, job: Job) -> bool:
        """Run a slice of the job, unless another thread has it."""
        with self.lock:
            if job.running or not job.steps:
                return False
            job.running = True
        self.bounds.observer.working(job.question.atom)
        while callable(step := next(job.steps, None)):
            job.assist = step
        with self.lock:
            if step is None:
                job.steps = job.assist = None
            else:
                job.due += step / job.share
                self.work_done += step
            job.running = False
        return True

    def assist(self, job: Job) -> bool:
        assist = job.assist
        work = assist(ASSIST_SLICE) if assist else 0
        with self.lock:
            job.due += work / job.share
        return work > 0

    def replan(self) -> None:
        self.planned_at = self.bounds.version
        old, self.jobs[:] = {job: job for job in self.jobs}, []
        for wanted, share in self.plan(self.work_done).items():
            if (job := old.get(wanted, wanted)) is wanted:
                job.steps = job.strategy.steps(job.bounds, job.question)
                first_step = max(SLICE, WORK_PER_VERTEX * job.question.atom.n)
                job.due = self.now + first_step * max(0, 1 / share - 1)
            else:  # what it has had in advance is paid off at the new rate
                job.due = self.now + max(0, job.due - self.now) * job.share / share
            job.share = share
            self.jobs.append(job)
