"""Which strategies are worth running under the present bounds, and the share of each."""

from __future__ import annotations
import os
from acsep.bounds import Bounds
from acsep.exact.deciders import by_blocks, by_recursion, by_separators
from acsep.exact.scheduler import Job
from acsep.improve.annealing import anneal
from acsep.options import Options
from acsep.piece import Piece
P = lambda n, d: float(os.environ.get(n, d))

class Planner:
    def __init__(self, bounds: Bounds, atoms: list[Piece], options: Options) -> None:
        self.bounds = bounds
        self.atoms = sorted(atoms, key=lambda atom: -atom.n)
        self.options = options
        self.probe = -1

    def plan(self) -> dict[Job, float]:
        bounds, options = self.bounds, self.options
        if options.settled(bounds.lower, bounds.upper):
            return {}
        goal = options.goal(bounds.lower)
        self.atoms = [atom for atom in self.atoms if atom.ceiling > goal]
        widest = max(self.atoms, key=lambda atom: atom.ceiling)
        jobs: dict[Job, float] = {}
        if P("AN",.05): jobs[anneal, widest, 0, options.seed] = P("AN",.05)
        first = self.atoms[0]
        if not goal <= self.probe < first.ceiling:
            self.probe = (goal + first.ceiling - 1) // 2
        self.ask(jobs, first, self.probe, 1)
        for rank, atom in enumerate(self.atoms[:8], 1):
            self.ask(jobs, atom, goal, P("UP",.2) / rank)
        self.ask(jobs, widest, widest.ceiling - 1, P("DOWN",.2))
        return jobs

    def ask(self, jobs: dict[Job, float], atom: Piece, width: int, share: float) -> None:
        k = width - atom.offset
        mix = {by_recursion: P("REC",1), by_blocks: 1 if atom.n > 512 else P("BL",.05), by_separators: P("SP",2) if atom.n < P("SPN",2.2) * k else 0}
        for strategy, weight in mix.items():
            if weight*share:
                job = strategy, atom, k, self.options.seed
                jobs[job] = max(jobs.get(job, 0), weight * share)
