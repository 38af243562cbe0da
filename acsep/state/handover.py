"""A minor whose search a recursion leaves to the workers of a cluster."""

from __future__ import annotations

from collections.abc import Callable


class Handover:
    """The search goes on for as long as the recursion holds on to this."""

    def __init__(self, vertices: list[int]) -> None:
        self.vertices = vertices
        """The recursion's number for each vertex of the minor."""
        self.order: list[int] | None = None
        """After a yes, in the recursion's numbers. A no raises the lower bound instead."""


HandoverMaker = Callable[[int, list[tuple[int, int]]], Handover | None]
"""Called with k and the contractions. None if there is no other worker just now."""
