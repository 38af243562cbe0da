"""What a strategy is: a module with two functions, each called with the bounds and a question.

`applies` says whether it is worth trying. Without it, the strategy's row in the plan decides alone.
`steps` records what it finds in the bounds, and yields the work of each step. It may also yield a
function by which other threads assist.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

from acsep.state.bounds import Bounds
from acsep.state.piece import Piece
from acsep.state.record import Record

SLICE = 4_000_000
"""The work after which a strategy should yield. A unit takes a nanosecond or two."""

Assist = Callable[[int], int]
"""Called with a budget. Returns the work done, or 0 if there is none to share just now."""
Steps = Iterator[int | Assist]


class Question:
    """What a strategy is set to work on. `k` is the width in question, if there is one."""

    def __init__(
        self, name: str, atom: Piece, k: int = 0, copy: int = 0, patience: int = 1
    ) -> None:
        self.name = name
        """The strategy's module within this package, and then perhaps `/` and a variant."""
        self.atom, self.k = atom, k
        self.copy = copy
        """Above 0 where further threads repeat the question, with other seeds."""
        self.patience = patience
        """More of it finds a hard yes sooner, and less a hard no."""

    @property
    def variant(self) -> str:
        return self.name.partition("/")[2]

    @property
    def record(self) -> Record:
        return self.atom.records.setdefault(self.name, Record())

    def seed(self, bounds: Bounds) -> int:
        return bounds.options.seed + 7919 * self.copy
