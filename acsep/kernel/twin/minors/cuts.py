"""Cuts that a minor should keep large.

A contraction within a cut makes it smaller. Once it fits in a bag, the minor may be easy.
"""

from __future__ import annotations

from collections.abc import Sequence

from acsep.core.bits import Rows, components, everything, members

GROWTH = 3.0
"""A cut's weight grows by this factor with each vertex that it loses."""
RESCALE_AT = 1.5


def trimmed(rows: Rows, cut: int) -> int:
    """The cut without those vertices that separate nothing."""
    parts = [part for part, _ in components(rows, everything(rows) & ~cut)]
    before = None
    while cut != before:
        before = cut
        for v in members(cut):
            touched = [i for i, part in enumerate(parts) if rows[v] & part]
            if len(touched) == 1:
                parts[touched[0]] |= 1 << v
                cut ^= 1 << v
    return cut


class Cuts:
    def __init__(self, n: int, cuts: Sequence[int], k: int) -> None:
        self.holding: list[set[int]] = [set() for _ in range(n)]
        for i, cut in enumerate(cuts):
            for v in members(cut):
                self.holding[v].add(i)
        self.weights = [GROWTH ** min(0, k + 1 - cut.bit_count()) for cut in cuts]
        self.scale = sum(self.weights)

    def share(self, u: int, v: int) -> float:
        """Of the weight, in the cuts that hold both."""
        weight = sum(self.weights[i] for i in self.holding[u] & self.holding[v])
        return weight and weight / self.scale

    def merge(self, v: int, into: int) -> None:
        for i in self.holding[v] & self.holding[into]:
            self.weights[i] *= GROWTH
        self.holding[into] |= self.holding[v]
        if (total := sum(self.weights)) > RESCALE_AT * self.scale:
            self.scale = total
