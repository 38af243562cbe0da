"""The plans for the cost objectives. They share the heuristics, and their merit, with the width."""

from __future__ import annotations

from math import isqrt

from acsep.core.bits import DENSE_LIMIT, TINY
from acsep.core.graph import MOST_VERTICES as ANY
from acsep.core.options import FEW_TENSORS
from acsep.search.plan import EARLY, LARGE, SIDE_SHARE, SMALL, UPPER, Planner, Table, at
from acsep.search.scheduler import Job
from acsep.state.bounds import Bounds
from acsep.state.cost_bounds import ContractionBounds, SummedBounds
from acsep.state.piece import Piece

TOTAL: Table = {
    # It lists every PMC below the total, which is out of reach on most larger atoms.
    "exact.total": {64: 2, TINY: 0.2, SMALL: 0.02},
    "upper.pool": {LARGE: 0.3},
}
TREES: Table = {"upper.trees": {ANY: 0.35}}
SUBSETS: Table = {"exact.subsets": {ANY: 10}}

ATOMS_AT_ONCE = 4
"""So many with the widest gaps, and as many of the smallest, which are soon settled."""
HEURISTICS = {4: 0.3, 12: 1, ANY: 3}
"""For the largest table: their work over that of the exact searches, by the gap in bits."""
FLOOR_SHARE = 0.06
"""Of the work for a sum, so much goes to its floor."""
FRUGAL_WORK = 30_000_000
"""A frugal solve ends once it has done this much more work than its contraction will take."""


def cost_planner(bounds: Bounds, atoms: list[Piece]) -> Planner:
    return (SumPlanner if isinstance(bounds, SummedBounds) else TablePlanner)(bounds, atoms)


class TablePlanner(Planner):
    """For the largest table. The question's k is a table's size."""

    only_floor = False

    def narrow(self, widest: Piece, goal: int, work: int) -> None:
        self.ask_table(widest, widest.ceiling - 1, 1)
        self.improve(UPPER, widest, 1 / SIDE_SHARE)

    def close(self, widest: Piece, goal: int, work: int) -> None:
        measure = widest.measure
        gap = measure.level(widest.ceiling) - measure.level(goal)
        near = gap <= min(HEURISTICS)
        self.ask_table(widest, widest.ceiling - 1, 1 if near else SIDE_SHARE)
        if gap > 1:  # powers of two, so that the questions last while the bounds creep
            middle = min(isqrt(goal * widest.ceiling), goal << min(HEURISTICS))
            for limit in {goal, middle}:
                self.ask_table(widest, min((1 << limit.bit_length()) - 1, widest.ceiling - 1), 0.5)
        if self.only_floor:
            self.improve(EARLY, widest, SIDE_SHARE)
        else:
            self.improve(UPPER, widest, at(HEURISTICS, gap))

    def ask_table(self, atom: Piece, limit: int, share: float) -> None:
        if atom.n <= DENSE_LIMIT:
            self.ask(atom, atom.measure.above(limit) - 1, share)


class SumPlanner(Planner):
    """For the total table, and for a contraction."""

    bounds: SummedBounds

    def __init__(self, bounds: Bounds, atoms: list[Piece]) -> None:
        super().__init__(bounds, atoms)
        self.floor = TablePlanner(self.bounds.floor, self.bounds.floor_atoms)
        self.floor.only_floor = True

    def plan(self, work: int) -> dict[Job, float]:
        bounds, jobs = self.bounds, dict[Job, float]()
        if bounds.settled or (self.options.frugal and work > FRUGAL_WORK + bounds.upper):
            return jobs
        if isinstance(bounds, ContractionBounds):
            # The subsets are searched in one step, so on more tensors the heuristics go first.
            count = bounds.network.count
            if count <= FEW_TENSORS or 4 * work > 3 ** min(count, 100):
                jobs |= self.applicable(SUBSETS, self.atoms[0])
            if count <= FEW_TENSORS:
                return jobs
            jobs |= self.on(self.atoms[0], TREES, 1)
        else:
            self.atoms = [atom for atom in self.atoms if bounds.is_open(atom)]
            by_gap = sorted(self.atoms, key=lambda atom: atom.floor - atom.width)[:ATOMS_AT_ONCE]
            for atom in dict.fromkeys(by_gap + self.atoms[-ATOMS_AT_ONCE:]):
                ratio = (atom.width - atom.floor) / (by_gap[0].width - by_gap[0].floor)
                jobs |= self.on(atom, TOTAL, max(ratio**0.5, SIDE_SHARE))
        if not self.options.heuristic and self.floor.atoms and (floor := self.floor.plan(work)):
            scale = FLOOR_SHARE * sum(jobs.values()) / sum(floor.values())
            jobs |= {job: share * scale for job, share in floor.items()}
        return jobs

    def on(self, atom: Piece, table: Table, share: float) -> dict[Job, float]:
        """The heuristics for orders, and the strategies of the table beside them."""
        self.jobs = {}
        if atom.n:
            self.improve(UPPER, atom, share)
        for copy in range(1 + self.options.threads // 4 if table is TREES else 1):
            self.jobs |= {job: share * x for job, x in self.applicable(table, atom, copy=copy)}
        return self.jobs
