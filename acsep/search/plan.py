"""Which strategies are worth running under the present bounds, and the share of each.

Most of the work bisects the gap of the largest atom. Smaller shares go to the next step of each
bound, on several atoms, and to heuristics, so that one hard question holds up neither bound.
"""

from __future__ import annotations

from acsep.core.bits import DENSE_LIMIT
from acsep.core.graph import MOST_VERTICES as ANY
from acsep.search.exact import separators
from acsep.search.scheduler import Job
from acsep.search.strategy import Question
from acsep.state.bounds import Bounds
from acsep.state.piece import Piece

TINY, SMALL, MEDIUM, LARGE = 128, 256, 512, 1024
"""Sizes of atoms. Each doubles the words in a bit set."""
Table = dict[str, dict[int, float]]
"""Each strategy's module, and its weight on atoms of up to so many vertices."""

EXACT: Table = {
    # Its descents take time in the square of the size.
    "exact.recursion": {LARGE: 1, DENSE_LIMIT: 0.02},
    # On small atoms the recursion finds the same bags sooner, and on huge ones memory runs out.
    "exact.blocks": {MEDIUM: 0.05, DENSE_LIMIT: 2, ANY: 0.25},
    # Where it applies at all it wins, while its sets fit in two words.
    "exact.separators": {TINY: 5, DENSE_LIMIT: 1},
}
LOWER: Table = {"lower.small_minors": {DENSE_LIMIT: 0, ANY: 0.5}}
# Its moves are local, so it yields to dissection as atoms grow.
ANNEALING: Table = {"upper.annealing": {SMALL: 1, MEDIUM: 0.25}}
UPPER: Table = {
    **ANNEALING,
    "upper.dissection": {SMALL: 0.25, ANY: 1},
    "upper.restarts": {ANY: 0.25},
}

SIDE_SHARE = 0.15
"""For the next step of a bound. Bisection usually gets there first."""
ATOMS_AT_ONCE = 8
"""Any atom may be the one that raises the lower bound, but the largest are the likeliest."""
WIDE_GAP, HOPELESS_GAP = 36, 48
"""Bisection alone will not close the first, and past the second an exact yes is rare."""
WIDE_GAP_SHARE, NARROW_GAP_SHARE = 0.5, 0.02
"""For heuristics beside an exact search."""
SMALL_ATOM_SHARE, DENSE_ATOM_SHARE = 0.3, 5
"""For annealing. By separators a yes costs as much as a no, so it pays to know the answer first."""
PATIENT = 5
"""For a search that is expected to end in a yes."""


class Planner:
    def __init__(self, bounds: Bounds, atoms: list[Piece]) -> None:
        self.bounds = bounds
        self.options = bounds.options
        self.atoms = sorted(atoms, key=lambda atom: -atom.n)
        self.probes: list[int] = []
        """The widths that the main searches ask about. One stays until it is answered."""
        self.jobs: dict[Job, float] = {}
        """The plan in the making."""

    def plan(self) -> dict[Job, float]:
        self.jobs = {}
        if not self.bounds.settled:
            goal = self.options.goal(self.bounds.lower)
            self.atoms = [atom for atom in self.atoms if atom.ceiling > goal]
            widest = max(self.atoms, key=lambda atom: atom.ceiling)
            (self.narrow if self.options.heuristic else self.close)(widest, goal)
        return self.jobs

    def narrow(self, widest: Piece, goal: int) -> None:
        """Work on the upper bound alone."""
        self.add(UPPER, Question(widest), 1)
        for copy in range(self.options.threads):
            if widest.n <= DENSE_LIMIT:
                share = SIDE_SHARE / 2 if widest.ceiling - goal > HOPELESS_GAP else 1
                self.ask(widest, widest.ceiling - 1, share, copy, PATIENT)
            self.add(UPPER, Question(widest, copy=copy), 1)

    def close(self, widest: Piece, goal: int) -> None:
        """Work on both bounds."""
        self.bisect(self.atoms[0], goal)
        for rank, atom in enumerate(self.atoms[:ATOMS_AT_ONCE], 1):
            self.ask(atom, goal, (SIDE_SHARE if atom.n <= MEDIUM else 1) / rank)
        if self.options.at_most is None and widest.n <= DENSE_LIMIT and widest.ceiling - 1 > goal:
            self.ask(widest, widest.ceiling - 1, SIDE_SHARE)
        if self.options.method != "auto":
            return
        if widest.ceiling - goal > WIDE_GAP or widest.n > DENSE_LIMIT:
            self.add(UPPER if widest.n > SMALL else ANNEALING, Question(widest), WIDE_GAP_SHARE)
        elif widest.n <= SMALL:
            share = DENSE_ATOM_SHARE if _tiny_and_dense(widest) else SMALL_ATOM_SHARE
            self.add(ANNEALING, Question(widest, fading=True), share)
        else:
            self.add(UPPER, Question(widest), NARROW_GAP_SHARE)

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
        for i in range(searches):
            copy, position = divmod(i, len(self.probes))
            self.ask(atom, self.probes[position], 1, copy, PATIENT if copy % 2 else 1)

    def ask(self, atom: Piece, width: int, share: float, copy: int = 0, patience: int = 1) -> None:
        """Set the methods that suit the atom to deciding whether it has at most this width."""
        question = Question(atom, width - atom.offset, copy, patience)
        if self.options.method != "auto":
            self.want(Job(f"exact.{self.options.method}", question), share)
        else:
            self.add(LOWER, Question(atom, copy=copy), share)
            self.add(EXACT, question, share)

    def add(self, table: Table, question: Question, share: float) -> None:
        for name, weights in table.items():
            weight = next((x for most, x in weights.items() if question.atom.n <= most), 0)
            if weight and (job := Job(name, question)).applies(self.bounds):
                self.want(job, weight * share)

    def want(self, job: Job, share: float) -> None:
        self.jobs[job] = max(self.jobs.get(job, 0), share)


def _tiny_and_dense(atom: Piece) -> bool:
    return atom.n <= TINY and separators.are_few(atom, atom.ceiling - atom.offset)
