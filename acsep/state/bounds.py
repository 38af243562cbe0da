"""What is known about the treewidth at any moment of a solve. All threads pool it here."""

from __future__ import annotations

from _thread import allocate_lock
from collections.abc import Sequence

from acsep.core.bag_tree import Tree
from acsep.core.graph import Graph
from acsep.core.minor import Witness
from acsep.core.options import Options
from acsep.state.handover import HandoverMaker
from acsep.state.measure import WIDTH, Measure
from acsep.state.piece import Piece
from acsep.state.record import Record
from acsep.triangulate.orders import ending_with, order_of_bags, tree_of_order

RECENT_ORDERS = 50


class Start:
    """The user's own answer: an elimination order, and perhaps the path of a contraction."""

    def __init__(self, order: list[int], path: list[tuple[int, ...]] | None = None) -> None:
        self.order, self.path = order, path


class Observer:
    """Is told how a solve goes. This one ignores it."""

    def stage(self, name: str, detail: str) -> None:
        """A stage has ended."""

    def improved(self, lower: int, upper: int) -> None:
        """One of the bounds has moved."""

    def working(self, piece: Piece) -> None:
        """A slice of work on the piece begins."""

    def finished(self, leftovers: object) -> None:
        """The answer is ready. Holding on to `leftovers` puts off freeing the searches' memory."""


class Bounds:
    """The lower bound with its witness, and the upper bound with its elimination order."""

    def __init__(
        self,
        graph: Graph,
        options: Options,
        observer: Observer | None = None,
        measure: Measure = WIDTH,
    ) -> None:
        self.whole = Piece(graph, lambda minor: minor, measure=measure)
        self.options = options
        self.observer = observer or Observer()
        self.lower = min(graph.n - 1, 0)
        self.width_lower = self.lower
        """The same, unless the objective is a cost."""
        self.witness: Witness = lambda: [[0]][: graph.n]
        self.method = "degree"
        """How the witness was found to have that treewidth."""
        self.workers = 1
        """Of a cluster, just now."""
        self.hand_over: HandoverMaker | None = None
        """On a worker of a cluster."""
        self.changes = 0
        """Grows whenever the plan may have to change."""
        self._told: tuple[int, int] | None = None
        self.lock = allocate_lock()
        """While it is held, no bound and no width moves."""

    @property
    def upper(self) -> int:
        return max(self.lower, self.whole.width)

    @property
    def version(self) -> int:
        return self.changes

    @property
    def settled(self) -> bool:
        return self.options.settled(self.lower, self.upper)

    def is_open(self, piece: Piece) -> bool:
        """Whether the piece may still matter to the answer."""
        return piece.ceiling > self.options.goal(self.lower) and not self.settled

    def prove(self, piece: Piece, width: int, minor: Witness, method: str) -> None:
        """Record that a minor of the piece has at least this treewidth."""
        with self.lock:
            if width + piece.offset > self.lower:
                self.lower, self.method = width + piece.offset, method
                self.width_lower = self.lower
                self.witness = lambda: piece.lift(minor())
                self.changes += 1
                self.announce()

    def prove_part(self, piece: Piece, width: int, method: str, part: int, parts: int) -> None:
        """Record that a part of a search of the piece has found nothing below this width."""
        (done := piece.parts_done.setdefault((width, parts), set())).add(part)
        if done.issuperset(range(parts)):
            self.prove(piece, width, lambda: [[v] for v in range(piece.n)], method)

    def offer(self, piece: Piece, order: Sequence[int], width: int) -> None:
        """Record an elimination order of the piece that has at most this width."""
        with self.lock:
            before = piece.width
            piece.adopt(order, width + piece.offset)
            if piece.width < before:
                self.changes += 1
                self.announce()

    def report(
        self, piece: Piece, record: Record, order: Sequence[int], width: int, work: int, known: int
    ) -> None:
        """Record how a heuristic's trial has ended. The plan then weighs the heuristics anew."""
        self.offer(piece, order, width)
        with self.lock:
            record.add(order, width + piece.offset, work, known)
            if piece.measure.summed and width < 2 * piece.width:
                piece.recent = [*piece.recent[-RECENT_ORDERS:], order]
            self.changes += 1

    def replan(self) -> None:
        with self.lock:
            self.changes += 1

    def offer_path(self, path: list[tuple[int, ...]]) -> None:
        """Record a way to contract the network, if that is the objective."""

    def path(self) -> list[tuple[int, ...]] | None:
        return None

    def checked_cost(self, tree: Tree) -> int:
        return tree.width

    def offer_bags(self, piece: Piece, bags: list[int]) -> None:
        self.offer(piece, order_of_bags(bags), max(map(int.bit_count, bags)) - 1)

    def glue(self, last: list[int] | None) -> Tree:
        """The best decomposition of the whole graph, with the clique `last` in its root bag."""
        graph, order = self.whole.graph, self.whole.glued_order()
        return tree_of_order(graph, ending_with(graph, order, last) if last else order, self.upper)

    def announce(self) -> None:
        if self._told != (self.lower, self.upper):
            self._told = self.lower, self.upper
            self.observer.improved(*self._told)
