"""The pieces into which preprocessing cuts a graph, and how their orders are glued again."""

from __future__ import annotations

from array import array
from collections.abc import Sequence

from acsep import kernel
from acsep.core.bits import Rows
from acsep.core.graph import Graph
from acsep.core.minor import Lift
from acsep.state.measure import WIDTH, Measure
from acsep.state.record import Record
from acsep.triangulate.orders import ending_with

TYPE_CHECKING = False  # `typing` is slow to import
if TYPE_CHECKING:
    from typing import Any


class Piece:
    """A graph that stands for part of the input, with the best elimination order known for it.

    `lift` turns a minor of the piece into a minor of the input whose treewidth is greater by
    `offset`, the number of universal vertices that were set aside. Widths include the offset.
    Under another measure, what is called a width here is that measure's cost.
    """

    def __init__(
        self, graph: Graph | Rows, lift: Lift, offset: int = 0, measure: Measure = WIDTH
    ) -> None:
        self._graph = graph if isinstance(graph, Graph) else None
        self._rows = None if isinstance(graph, Graph) else graph
        self.n = graph.n if isinstance(graph, Graph) else len(graph)
        self.lift = lift
        self.offset = offset
        self.measure = measure
        self.floor = 0
        """Where costs are summed, a lower bound for this piece alone."""
        self.group: list[list[int]] | None = None
        """Some automorphisms, once they have been looked for."""
        self.shared: dict[str, Any] = {}
        """What the jobs of one strategy have in common, under its module's name."""
        self.parts_done: dict[tuple[int, int], set[int]] = {}
        """Of a search that is divided, by the width to be proven and the number of parts."""
        self.cuts: list[int] = []
        """Where the recursion has lately found its minors to come apart, at any width."""
        self.recent: list[Sequence[int]] = []
        """Good orders that heuristics have reported lately."""
        self.order: Sequence[int] = range(self.n)
        self.width = measure.most(self.n) + offset
        """Of `order`, or of the glued order if that is narrower."""
        self.records: dict[str, Record] = {}
        """By the name of the strategy."""
        self.own_width = self.width
        self._parent: Piece | None = None
        self._segments: list[Segment] = []
        self._sum = 0
        self._part_widths: dict[int, int] = {}  # how many parts have each width

    @property
    def graph(self) -> Graph:
        if self._graph is None:
            self._graph = Graph(self.n, kernel.ends_of_rows(self.rows))
        return self._graph

    @property
    def rows(self) -> Rows:
        if self._rows is None:
            self._rows = self.graph.rows()
        return self._rows

    @property
    def ceiling(self) -> int:
        """The width below which an order of this piece starts to help those around it."""
        return (
            min(self.width, self._parent.ceiling)
            if self._parent and not self.measure.summed
            else self.width
        )

    def cost_of(self, order: Sequence[int], width: int | None = None) -> int:
        """Without the offset. The order's `width` saves time, where that is known."""
        return self.measure.of(self.graph, order, width)

    def inner(self, graph: Graph | Rows, lift: Lift, universal: int = 0) -> Piece:
        """A piece of this one. `lift` turns its minors into this one's."""
        return Piece(graph, lambda minor: self.lift(lift(minor)), self.offset + universal)

    def parts(self) -> list[Piece]:
        """The pieces that it was split into, the largest first."""
        pieces = (part.piece for part in self._segments if isinstance(part, Part))
        return sorted(pieces, key=lambda piece: -piece.n)

    def split(self, segments: list[Segment], fixed: int = 0) -> None:
        """From now on the piece can also be eliminated segment by segment.

        A segment that is a plain list of vertices must meet no degree above the lower bound.
        Where costs are summed, all those together cost `fixed`.
        """
        self._segments, self._sum = segments, fixed
        for part in segments:
            if isinstance(part, Part):
                part.piece._parent = self
                self._count(part.piece.width, 1)
        self._update()

    def adopt(self, order: Sequence[int], width: int) -> None:
        """Keep the order if it is no wider than the one in hand."""
        if width <= self.own_width:
            self.order, self.own_width = order, width
            self._update()

    def glued_order(self) -> Sequence[int]:
        if not self._segments or self.own_width < self._glued_width:
            return self.order
        order = array("i")
        for segment in self._segments:
            order.extend(segment.order() if isinstance(segment, Part) else segment)
        return order

    @property
    def _glued_width(self) -> int:
        return self._sum if self.measure.summed else max(self._part_widths, default=-1)

    def _count(self, width: int, change: int) -> None:
        self._sum += width * change
        self._part_widths[width] = self._part_widths.get(width, 0) + change
        if not self._part_widths[width]:
            del self._part_widths[width]

    def _update(self) -> None:
        before, self.width = self.width, self.own_width
        if self._segments:
            self.width = min(self.width, self._glued_width)
        if self._parent and self.width != before:
            self._parent._count(self.width, 1)
            self._parent._count(before, -1)
            self._parent._update()


class Part:
    """A piece within a larger one, to which it is attached by a clique."""

    def __init__(self, piece: Piece, vertices: Sequence[int], clique: Sequence[int] = ()) -> None:
        self.piece = piece
        self.vertices = vertices
        """The larger piece's number for each vertex."""
        self.clique = clique

    def order(self) -> list[int]:
        """An order of the vertices outside the clique, which a later segment eliminates."""
        order = self.piece.glued_order()
        if self.clique:
            order = ending_with(self.piece.graph, order, self.clique)[: -len(self.clique)]
        return [self.vertices[v] for v in order]


Segment = Sequence[int] | Part
