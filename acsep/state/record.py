"""How one way of looking for narrow orders has fared on a piece."""

from __future__ import annotations

from collections.abc import Sequence


class Record:
    def __init__(self) -> None:
        self.order: Sequence[int] = ()
        self.width = 0
        """Of that order, its best."""
        self.latest = 0
        """The width that its last trial reached."""
        self.trials = 0
        """How many have ended."""
        self.work = self.useful = 0
        """All its work, and that up to its last improvement."""

    def add(self, order: Sequence[int], width: int, work: int, known: int) -> None:
        """A trial is useful if it beats what was `known` before it."""
        self.trials += 1
        self.work += work
        self.latest = width
        if width < known:
            self.useful = self.work
        if not self.order or width <= self.width:
            self.order, self.width = order, width
