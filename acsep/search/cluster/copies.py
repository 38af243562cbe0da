"""A worker's copy of an atom and its bounds, which keeps every finding for the client."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from threading import Event, Lock
from weakref import WeakValueDictionary

from acsep.core.graph import Graph
from acsep.core.minor import Witness, contracted
from acsep.core.options import Options
from acsep.search.cluster.messages import Findings, Minor, News
from acsep.search.exact.recursion import add_cuts
from acsep.state.bounds import Bounds
from acsep.state.handover import Handover
from acsep.state.measure import WIDTH, Measure
from acsep.state.piece import Piece
from acsep.state.record import Record
from acsep.state.tables import Contraction
from acsep.triangulate.orders import order_of_bags


class Outbox:
    """The findings that have not been sent yet."""

    def __init__(self) -> None:
        self.findings, self.lock = Findings(), Lock()
        self.urgent = Event()
        """Ends the round early."""
        self.minors: WeakValueDictionary[Minor, Handover] = WeakValueDictionary()

    def take(self) -> Findings:
        with self.lock:
            findings, self.findings = self.findings, Findings()
            findings.minors = [minor for minor, each in self.minors.items() if not each.order]
        return findings

    def answer(self, minor: Minor, order: Sequence[int]) -> None:
        if handover := self.minors.get(minor):
            handover.order = [handover.vertices[v] for v in order]


class Copy(Bounds):
    """The bounds as a strategy sees them on a worker: those of one atom."""

    def __init__(
        self, outbox: Outbox, number: int, options: Options, atom: tuple[Graph, int, Measure]
    ) -> None:
        super().__init__(Graph(0, array("i")), options)
        self.outbox, self.number, self.lock = outbox, number, outbox.lock
        self.atom = Piece(atom[0], lambda minor: minor, *atom[1:])
        self.shared_cuts: set[int] = set()
        if isinstance(self.atom.measure, Contraction):
            self.network = self.atom.measure.network
        if self.atom.measure is WIDTH:
            self.hand_over = self._hand_over

    def _hand_over(self, k: int, edges: list[tuple[int, int]]) -> Handover | None:
        if self.workers == 1:
            return None
        sets = contracted(range(self.atom.n), edges)
        minor = Minor(self.number, k, tuple(map(tuple, sets.values())))
        with self.lock:
            handover = self.outbox.minors.setdefault(minor, Handover(list(sets)))
        self.outbox.urgent.set()
        return handover

    def learn(self, news: News) -> None:
        with self.lock:
            self.lower = max(self.lower, news.lower)
            self.atom.adopt(news.order, news.width)
            self.atom.recent += news.recent
            for name, record in news.records.items():  # strategies hold on to their records
                if record.work >= (own := self.atom.records.setdefault(name, Record())).work:
                    vars(own).update(vars(record))
            if news.steps:
                self.steps, self.cost = news.steps
        unsent, self.atom.cuts[:] = self.new_cuts(), news.cuts
        add_cuts(self.atom.cuts, unsent)
        self.shared_cuts = set(news.cuts)

    def new_cuts(self) -> list[int]:
        cuts = [cut for cut in self.atom.cuts.copy() if cut not in self.shared_cuts]
        self.shared_cuts.update(cuts)
        return cuts

    def prove(self, piece: Piece, width: int, minor: Witness, method: str) -> None:
        with self.lock:
            self.lower = max(self.lower, width + piece.offset)
            self.outbox.findings.proofs.append((self.number, width, minor(), method))
        self.outbox.urgent.set()

    def prove_part(self, piece: Piece, width: int, method: str, part: int, parts: int) -> None:
        with self.lock:
            self.outbox.findings.parts.append((self.number, width, method, part, parts))
        self.outbox.urgent.set()

    def offer(self, piece: Piece, order: Sequence[int], width: int) -> None:
        with self.lock:
            if width + piece.offset < piece.width:
                self.outbox.findings.orders[self.number] = order
            piece.adopt(order, width + piece.offset)

    def offer_bags(self, piece: Piece, bags: list[int]) -> None:
        self.offer(piece, order := order_of_bags(bags), piece.cost_of(order))
        self.outbox.urgent.set()

    def offer_steps(self, steps: array[int]) -> None:
        cost = self.network.cost(steps)
        with self.lock:
            if cost < self.cost:
                self.steps, self.cost, self.outbox.findings.steps = steps, cost, steps

    def report(
        self, piece: Piece, record: Record, order: Sequence[int], width: int, work: int, known: int
    ) -> None:
        self.offer(piece, order, width)
        with self.lock:
            record.add(order, width + piece.offset, work, known)
            name = next(name for name, each in [*piece.records.items()] if each is record)
            self.outbox.findings.trials.append((self.number, name, order, work, known))
