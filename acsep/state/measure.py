"""What an elimination order costs. The strategies ask a piece's measure, and so serve any."""

from __future__ import annotations

from array import array
from collections.abc import Sequence

from acsep.core.graph import Graph
from acsep.triangulate.orders import width_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, SupportsIndex


class Measure:
    """This one is the width. `tables.py` has those for vertices with sizes."""

    sizes: Sequence[int] = ()
    weights = array("i")
    """For the annealer. Empty if all vertices weigh the same."""
    summed = False
    """Whether every bag adds to the cost. Otherwise only the dearest counts."""
    bit = 1.0
    """The annealer's weight for a factor of two."""

    def __reduce_ex__(self, protocol: SupportsIndex) -> Any:
        """There is just one for the width, also on another machine."""
        return "WIDTH" if self is WIDTH else super().__reduce_ex__(protocol)

    def most(self, n: int) -> int:
        """No order of so many vertices costs more."""
        return n - 1

    def of(self, graph: Graph, order: Sequence[int], width: int | None = None) -> int:
        """The cost of the order. Its `width` saves time, where that is known."""
        return width_of(graph, order) if width is None else width

    def level(self, cost: int) -> float:
        """The cost on a scale like that of widths."""
        return cost

    def weight(self, cost: int) -> float:
        """What a bag of this cost weighs in the annealer."""
        return cost + 1

    def capacity(self, limit: int) -> tuple[int, Sequence[int], int]:
        """For the kernel's searches: the width of the bags within `limit`, and what else binds."""
        return limit, (), 0

    def above(self, limit: int) -> int:
        """No bag costs more than `limit` and less than this."""
        return limit + 1


WIDTH = Measure()
