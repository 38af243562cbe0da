"""Which strategies are worth running under the present bounds, and the share of each.

Most of the work bisects the gap of the largest atom. Smaller shares go to the next step of each
bound, on several atoms, and to heuristics, so that one hard question holds up neither bound.
"""

from __future__ import annotations

from collections.abc import Iterator

from acsep.core.bits import DENSE_LIMIT, TINY
from acsep.core.graph import MOST_VERTICES as ANY
from acsep.search.exact import separators
from acsep.search.scheduler import Job
from acsep.search.strategy import Question
from acsep.state.bounds import Bounds
from acsep.state.piece import Piece
from acsep.state.record import Record

SMALL, MEDIUM, LARGE = 256, 512, 1024
"""Sizes of atoms. Each doubles the words in a bit set."""
Table = dict[str, dict[int, float]]
"""Each strategy's module, and its weight on atoms of up to so many vertices."""

EXACT: Table = {
    # Its descents take time in the square of the size.
    "exact.recursion": {LARGE: 1, DENSE_LIMIT: 0.02},
    # On small atoms the recursion finds the same bags sooner, and on huge ones memory runs out.
    "exact.blocks": {MEDIUM: 0.05, DENSE_LIMIT: 2, ANY: 0.25},
    # Where it applies at all it wins, while its sets fit in two words.
    "exact.separators": {TINY: 10, DENSE_LIMIT: 1},
}
LOWER: Table = {"lower.small_minors": {DENSE_LIMIT: 0, ANY: 0.5}}
ANNEALED = 16_384
"""The annealer keeps two bit sets for each vertex."""
UPPER: Table = {
    "upper.start": {ANY: 100},
    "upper.greedy": {DENSE_LIMIT: 1, ANNEALED: 4, ANY: 0.15},
    "upper.sweeps": {SMALL: 0, DENSE_LIMIT: 1.5},
    "upper.dissection": {SMALL: 0, LARGE: 0.5, DENSE_LIMIT: 1.5, ANNEALED: 3, ANY: 4},
    "upper.levels": {SMALL: 0, DENSE_LIMIT: 1},
    "upper.regions": {SMALL: 0, LARGE: 1, ANNEALED: 3, ANY: 4},
    "upper.annealing/polish": {ANNEALED: 0.5},
    "upper.annealing/best": {DENSE_LIMIT: 1},
    "upper.annealing/fresh": {2500: 1},
    "upper.annealing/dissection": {SMALL: 0, DENSE_LIMIT: 0.5},
}
"""These weights are only the start: `merit` moves the work to those that do well."""
EARLY: Table = {"upper.start": {ANY: 100}, "upper.annealing/best": {ANNEALED: 1}}
"""While an exact answer may still come at once."""

SIDE_SHARE = 0.15
"""For the next step of a bound. Bisection usually gets there first."""
ATOMS_AT_ONCE = 8
"""Any atom may be the one that raises the lower bound, but the largest are the likeliest."""
WIDE_GAP = 36
"""Bisection does not look further above the lower bound."""
HEURISTICS = {2: 0.02, 4: 0.1, 7: 0.4, WIDE_GAP: 2, ANY: 4}
"""Their work over that of the exact searches, by the gap between the bounds."""
YES_SEARCH = {4: 1, 10: 0.25, 24: 0.06, ANY: 0.015}
"""With `--heuristic`, the same for the exact search just below the upper bound."""
STALL_WORK, STALLED_HEURISTICS, STALLED_YES_SEARCH = 2_000_000_000, 3, 0.06
"""A block search on a large atom stores up to 100 MB a second. Once neither bound has moved for
this work, heuristics get at least the one share, and the search for a yes at most the other."""
LEAST_FAITH = {TINY: 0.005, SMALL: 0.05, ANY: 1}
"""On a small atom they soon find all that they can. Once they stall, so much of that is left."""
EARLY_WORK, EARLY_SHARE = 150_000_000, {SMALL: 0.2, ANY: 0.02}
"""Most graphs that can be solved are within this work, and heuristics only slow them down."""
DENSE_AT_FIRST, DENSE_LATER = 1, 0.15
"""On a tiny dense atom a yes costs as much as a no, so it pays to know the answer first."""
NEAR, LEAST_NEARNESS = 0.04, 0.05
"""A heuristic that ends this share above the best has half the merit. Longer trials may still win,
so none loses all of it."""
GRACE_WORK, GRACE_PER_VERTEX = 50_000_000, 40_000
"""A heuristic that has never improved has half its merit after the more of these."""
STANDBY = 0.001
"""The share of a copy that is not needed now."""
PATIENT = 5
"""For a search that is expected to end in a yes."""


class Planner:
    def __init__(self, bounds: Bounds, atoms: list[Piece]) -> None:
        self.bounds = bounds
        self.options = bounds.options
        self.atoms = sorted(atoms, key=lambda atom: -atom.n)
        self.probes: list[int] = []
        """The widths that the main searches ask about. One stays until it is answered."""
        self.upper, self.improved_at = bounds.upper, 0
        """The work that was done when the upper bound last fell."""
        self.lower, self.raised_at = bounds.lower, 0
        self.parts: dict[tuple[Piece, int], int] = {}
        self.jobs: dict[Job, float] = {}
        """The plan in the making."""

    def plan(self, work: int) -> dict[Job, float]:
        """`work` is all that has been done so far."""
        self.jobs = {}
        if self.bounds.upper < self.upper:
            self.upper, self.improved_at = self.bounds.upper, work
        if self.bounds.lower > self.lower:
            self.lower, self.raised_at = self.bounds.lower, work
        if not self.bounds.settled:
            goal = self.options.goal(self.bounds.lower)
            self.atoms = [atom for atom in self.atoms if atom.ceiling > goal]
            widest = max(self.atoms, key=lambda atom: atom.ceiling)
            if self.options.heuristic:
                self.narrow(widest, goal, work)
            else:
                self.close(widest, goal, work)
        return self.jobs

    def stalled(self, atom: Piece, work: int) -> bool:
        return atom.n > LARGE and work - max(self.improved_at, self.raised_at) > STALL_WORK

    def narrow(self, widest: Piece, goal: int, work: int) -> None:
        """Work on the upper bound alone."""
        share = at(YES_SEARCH, widest.ceiling - goal)
        if self.stalled(widest, work):
            share = min(share, STALLED_YES_SEARCH)
        for copy in range((self.options.threads + 1) // 2 if widest.n <= DENSE_LIMIT else 0):
            self.ask(widest, widest.ceiling - 1, share, copy, PATIENT)
        self.improve(UPPER, widest, 1 / share if self.jobs else 1)

    def close(self, widest: Piece, goal: int, work: int) -> None:
        """Work on both bounds."""
        self.bisect(self.atoms[0], goal)
        for rank, atom in enumerate(self.atoms[:ATOMS_AT_ONCE], 1):
            self.ask(atom, goal, (SIDE_SHARE if atom.n <= MEDIUM else 1) / rank)
        if self.options.at_most is None and widest.n <= DENSE_LIMIT and widest.ceiling - 1 > goal:
            self.ask(widest, widest.ceiling - 1, SIDE_SHARE)
        gap = widest.ceiling - goal
        if self.options.method != "auto":
            return
        if work > EARLY_WORK or (gap > WIDE_GAP and widest.n > SMALL) or widest.n > DENSE_LIMIT:
            lately = (self.improved_at + GRACE_WORK / 4) / (work + GRACE_WORK / 4)
            faith = max(lately**2, at(LEAST_FAITH, widest.n))
            share = at(HEURISTICS, gap) * faith
            if self.stalled(widest, work):
                share = max(share, STALLED_HEURISTICS)
            self.improve(UPPER, widest, DENSE_LATER if _tiny_and_dense(widest) else share)
        else:
            urgent = _tiny_and_dense(widest) and work < EARLY_WORK / 5
            share = DENSE_AT_FIRST if urgent else at(EARLY_SHARE, widest.n)
            self.improve(EARLY, widest, share)

    def improve(self, table: Table, atom: Piece, share: float) -> None:
        """Give heuristics this many times the work that is planned so far, each by its merit."""
        total, threads = share * (sum(self.jobs.values()) or 1), self.options.threads
        weights = {
            job: weight * merit(job.question.record, atom)
            for job, weight in self.applicable(table, atom)
        }
        one_thread = (total + sum(self.jobs.values())) / threads
        copies = threads if atom.n > DENSE_LIMIT else min(threads, 2 + threads // 8)
        for job, weight in weights.items():
            # One long run does more than two short ones, so a further copy gets only what the
            # first has no time for. It stays in the plan, to keep the trial that it has begun.
            own = total * weight / sum(weights.values())
            for copy in range(1 if table is EARLY else copies):
                left = max(own - copy * one_thread, own * STANDBY)
                question = Question(job.question.name, atom, copy=copy)
                self.jobs[Job(self.bounds, question)] = min(left, one_thread)

    def bisect(self, atom: Piece, goal: int) -> None:
        """One main search for every two threads, spread over the gap, or seeded differently."""
        searches = (self.options.threads + 1) // 2
        gap = min(atom.ceiling - goal, WIDE_GAP)
        if self.options.at_most is not None or atom.n > DENSE_LIMIT:
            gap = 1
        self.probes = [width for width in self.probes if goal <= width < goal + gap]
        # A yes is mostly cheaper than a no, so the probes lean upwards. On a tiny dense atom the
        # heuristics are usually right, and every no costs about the same.
        spread = [goal + (gap * (i + 1) - 1) // (searches + 2) for i in range(searches, 0, -1)]
        spread += range(goal, goal + gap)
        for width in [goal + gap - 1] if _tiny_and_dense(atom) else spread:
            if len(self.probes) < searches and width not in self.probes:
                self.probes.append(width)
        if len(self.probes) > 1 and separators.applies(
            self.bounds, Question("", atom, self.probes[0] - atom.offset)
        ):
            del self.probes[1:]  # this search is shared out, and its answer may spare the others
        for i in range(searches):
            copy, position = divmod(i, len(self.probes))
            self.ask(atom, self.probes[position], 1, copy, PATIENT if copy % 3 == 2 else 1)

    def ask(self, atom: Piece, width: int, share: float, copy: int = 0, patience: int = 1) -> None:
        """Set the methods that suit the atom to deciding whether it has at most this width."""
        k, method = width - atom.offset, self.options.method
        if method == "auto":
            jobs = dict(self.applicable(LOWER, atom, copy=copy))
            jobs |= self.applicable(EXACT, atom, k, copy, patience)
        else:
            jobs = {Job(self.bounds, Question(f"exact.{method}", atom, k, copy, patience)): 1}
        for job, weight in jobs.items():
            for part in (parts := self.divided(job)):
                self.jobs[part] = max(self.jobs.get(part, 0), weight * share / len(parts))

    def divided(self, job: Job) -> list[Job]:
        """A search over separators has a part for each worker that was there when it began."""
        question = job.question
        if question.name != "exact.separators":
            return [job]
        parts = self.parts.setdefault((question.atom, question.k), self.bounds.workers)
        names = (f"{question.name}/{part}/{parts}" for part in range(parts))
        return [Job(self.bounds, Question(name, question.atom, question.k)) for name in names]

    def applicable(
        self, table: Table, atom: Piece, k: int = 0, copy: int = 0, patience: int = 1
    ) -> Iterator[tuple[Job, float]]:
        for name, weights in table.items():
            if weight := at(weights, atom.n):
                job = Job(self.bounds, Question(name, atom, k, copy, patience))
                if job.applies():
                    yield job, weight


def merit(record: Record, atom: Piece) -> float:
    """High for a heuristic that comes near the best width, and has improved lately."""
    if not record.order:
        return 1
    latest, best = map(atom.measure.level, (record.latest, atom.width))
    nearness = 1 / (1 + ((latest - best) / (NEAR * best + 1)) ** 2)
    grace = max(GRACE_WORK, GRACE_PER_VERTEX * len(record.order))
    freshness = (record.useful + grace) / (record.work + grace)
    return max(LEAST_NEARNESS, nearness) * freshness


def at(steps: dict[int, float], value: float) -> float:
    return next((share for most, share in steps.items() if value <= most), 0)


def _tiny_and_dense(atom: Piece) -> bool:
    return separators.tiny_and_dense(atom.n, atom.ceiling - atom.offset)
