"""Which strategies are worth running under the present bounds, and the share of each.

Most of the work bisects the gap of the largest atom. Smaller shares go to the next step of each
bound, on several atoms, and to heuristics, so that one hard question holds up neither bound.
"""

from __future__ import annotations

from acsep.bits import DENSE_LIMIT
from acsep.bounds import Bounds
from acsep.exact import deciders
from acsep.exact.scheduler import Job, Strategy
from acsep.improve.annealing import anneal, anneal_less_and_less
from acsep.limits import affordable
from acsep.options import Options
from acsep.piece import Piece

ATOMS_AT_ONCE = 8
SIDE_SHARE = 0.15
WIDE_GAP = 12
"""A gap this wide is not going to be closed by bisection alone."""
SMALL_ATOM, MEDIUM_ATOM = 256, 512
DENSE_RATIO = 2.2
"""With fewer vertices than this times k, minimal separators are few enough to list."""


class Planner:
    def __init__(self, bounds: Bounds, atoms: list[Piece], options: Options) -> None:
        self.bounds = bounds
        self.atoms = sorted(atoms, key=lambda atom: -atom.n)
        self.options = options
        self.probes: list[int] = []
        """The widths that the main searches ask about. One stays until it is answered."""
        self.jobs: dict[Job, float] = {}
        """The plan in the making."""

    def plan(self) -> dict[Job, float]:
        bounds, options = self.bounds, self.options
        if options.settled(bounds.lower, bounds.upper):
            return {}
        goal = options.goal(bounds.lower)
        self.atoms = [atom for atom in self.atoms if atom.ceiling > goal]
        self.jobs = {}
        widest = max(self.atoms, key=lambda atom: atom.ceiling)
        if options.heuristic:
            self.improve(widest, 1)
            for copy in range(options.threads):
                if widest.n <= DENSE_LIMIT:
                    share = SIDE_SHARE / 2 if widest.ceiling - goal > 4 * WIDE_GAP else 1
                    self.ask(widest, widest.ceiling - 1, share, deciders.by_patient_recursion, copy)
                if copy:
                    self.improve(widest, 1, copy)
            return self.jobs
        self.probe(self.atoms[0], goal)
        for rank, atom in enumerate(self.atoms[:ATOMS_AT_ONCE], 1):
            self.ask(atom, goal, (SIDE_SHARE if atom.n <= MEDIUM_ATOM else 1) / rank)
        if options.at_most is None and widest.n <= DENSE_LIMIT and widest.ceiling - 1 > goal:
            self.ask(widest, widest.ceiling - 1, SIDE_SHARE)
        if options.method == "auto":
            wide = widest.ceiling - goal > 3 * WIDE_GAP or widest.n > DENSE_LIMIT
            if wide:
                self.improve(widest, 0.5)
            elif widest.n <= SMALL_ATOM:
                # By separators a yes costs as much as a no, so it pays to know the answer first.
                self.add(anneal_less_and_less, widest, 0, 0, 5 if _small_and_dense(widest) else 0.3)
            else:
                self.improve(widest, 0.02)
        return self.jobs

    def probe(self, atom: Piece, goal: int) -> None:
        """One main search for every two threads, spread over the gap, or seeded differently."""
        searches = (self.options.threads + 1) // 2
        gap = min(atom.ceiling - goal, 3 * WIDE_GAP)
        if self.options.at_most is not None or atom.n > DENSE_LIMIT:
            gap = 1
        self.probes = [width for width in self.probes if goal <= width < goal + gap]
        # A yes is mostly cheaper than a no, so the probes lean upwards. On a small dense atom the
        # heuristics are usually right, and every no costs about the same.
        spread = [goal + (gap * (i + 1) - 1) // (searches + 2) for i in range(searches, 0, -1)]
        spread += range(goal, goal + gap)
        if _small_and_dense(atom):
            spread = [goal + gap - 1]
        for width in spread:
            if len(self.probes) < searches and width not in self.probes:
                self.probes.append(width)
        recursions = (deciders.by_recursion, deciders.by_patient_recursion)
        for i in range(searches):
            copy, position = divmod(i, len(self.probes))
            self.ask(atom, self.probes[position], 1, recursions[copy % 2], copy)

    def ask(
        self,
        atom: Piece,
        width: int,
        share: float,
        recursion: Strategy = deciders.by_recursion,
        copy: int = 0,
    ) -> None:
        """Set the methods that suit the atom to deciding whether it has at most this width."""
        k, method = width - atom.offset, self.options.method
        mix: dict[Strategy, float] = {}
        if method != "auto":
            forced = {"blocks": deciders.by_blocks, "separators": deciders.by_separators}
            mix[forced.get(method, recursion)] = 1
        elif atom.n > DENSE_LIMIT:
            from acsep.exact.small_minors import by_small_minors

            self.add(by_small_minors, atom, 0, copy, share / 2)
            # Where it has little chance, a search on sets this wide would only use up the memory.
            promising = atom.ceiling - width <= WIDE_GAP or atom.n <= 4 * DENSE_LIMIT
            if promising and not copy and affordable(2 * atom.n**2):
                mix[deciders.by_blocks] = 0.25
        else:
            mix[recursion] = 1 if atom.n <= 2 * MEDIUM_ATOM else 0.02
            if not copy:
                mix[deciders.by_blocks] = 2 if atom.n > MEDIUM_ATOM else 0.05
            if not copy and atom.n < DENSE_RATIO * k:
                mix[deciders.by_separators] = 5 if atom.n <= SMALL_ATOM // 2 else 1
        for strategy, weight in mix.items():
            self.add(strategy, atom, k, copy, weight * share)

    def improve(self, atom: Piece, share: float, copy: int = 0) -> None:
        if atom.n <= MEDIUM_ATOM:
            self.add(anneal, atom, 0, copy, share if atom.n <= SMALL_ATOM else share / 4)
        if atom.n > SMALL_ATOM or self.options.heuristic:
            from acsep.improve.dissection import dissect
            from acsep.improve.restarts import restart

            self.add(dissect, atom, 0, copy, share if atom.n > SMALL_ATOM else share / 4)
            self.add(restart, atom, 0, copy, share / 4)

    def add(self, strategy: Strategy, atom: Piece, k: int, copy: int, share: float) -> None:
        job = strategy, atom, k, self.options.seed + 7919 * copy
        self.jobs[job] = max(self.jobs.get(job, 0), share)


def _small_and_dense(atom: Piece) -> bool:
    return atom.n <= SMALL_ATOM // 2 and atom.n < DENSE_RATIO * (atom.ceiling - atom.offset)
