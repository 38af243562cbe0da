"""Which worker holds which job. With even loads, every job gains as much from further workers."""

from __future__ import annotations

from acsep.search.scheduler import Job

UNEVEN, SMALL = 1.2, 0.25
"""A job starts again elsewhere only if its worker's load is so many times the other's, and if
either the job or the other's load is so small against it."""


class Holder:
    def __init__(self, threads: int) -> None:
        self.threads = threads
        self.jobs: list[Job] = []

    @property
    def load(self) -> float:
        return sum(job.share for job in self.jobs) / self.threads


def place(jobs: list[Job], holders: list[Holder]) -> None:
    """A job stays where its state is, and a new one goes where the load is least."""
    wanted = {job: job for job in jobs}
    for holder in holders:
        holder.jobs = [wanted.pop(job) for job in holder.jobs if job in wanted]
    for job in sorted(wanted, key=lambda job: -job.share):
        min(holders, key=lambda holder: holder.load).jobs.append(job)
    light, heavy = (pick(holders, key=lambda holder: holder.load) for pick in (min, max))
    for job in sorted(heavy.jobs, key=lambda job: -job.share)[1:]:
        share = job.share / light.threads
        small = min(share, light.load) <= SMALL * heavy.load
        if small and heavy.load > UNEVEN * (light.load + share):
            heavy.jobs.remove(job)
            light.jobs.append(job)
