"""The search over lists of minimal separators, after Tamaki (SEA 2019).

A component C is *small* if 2|C| + |N(C)| <= n. Every minimal triangulation has a bag whose
components are all small, and the blocks inside a small block are small. So it is enough to decide
the small full components of the minimal separators of size at most k, smallest first.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from acsep.core.bits import Rows, least, members, neighbours
from acsep.kernel.twin.search.base import Search


def separator_search(
    rows: Rows, k: int, group: Sequence[list[int]] = (), sides: Sequence[tuple[int, int]] = ()
) -> Search:
    """Given automorphisms, the kernel grows only the `sides`, each clear of the set beside it, and
    takes the images of what is feasible. It also drops a side that must become too large. Neither
    changes an answer, so the twin does without."""
    return SeparatorSearch(rows, k)


class SeparatorSearch(Search):
    def __init__(self, rows: Rows, k: int) -> None:
        super().__init__(rows, k)
        self.listed: list[int] = []
        self.feasible_from: list[list[tuple[int, int]]] = [[] for _ in rows]  # by least vertex

    def steps(self) -> Iterator[None]:
        yield from self.list_small_sides()
        for block in [*sorted(self.listed, key=int.bit_count), self.all]:
            yield from self.find_cap(block)

    def list_small_sides(self) -> Iterator[None]:
        """Grow a side from its least vertex. A boundary vertex moves in, or is barred for good."""
        n = self.all.bit_count()
        stack = [(1 << v, self.rows[v], (1 << v) - 1) for v in members(self.all)]
        while stack:
            side, boundary, barred = stack.pop()
            self.work += 1000
            too_large = 2 * side.bit_count() + boundary.bit_count() > n
            if too_large or (boundary & barred).bit_count() > self.k:
                continue
            if free := boundary & ~barred:
                v = least(free)
                grown = side | 1 << v
                stack.append((grown, (boundary | self.rows[v]) & ~grown, barred))
                stack.append((side, boundary, barred | 1 << v))
            elif any(around == boundary for _, around in self.split(self.all & ~side & ~boundary)):
                self.listed.append(side)
            yield

    def find_cap(self, block: int) -> Iterator[None]:
        """The least uncovered vertex goes into the bag, or lies in a feasible block."""
        outlet = neighbours(self.rows, block)
        stack = [(outlet, block)]
        while stack:
            bag, rest = stack.pop()
            v = least(rest)
            self.work += 100 * len(self.feasible_from[v])
            options = [around for part, around in self.feasible_from[v] if not part & ~rest]
            for added in (1 << v, *options):
                larger = bag | added
                if larger == bag or larger.bit_count() > self.k + 1:
                    continue
                left = [part for part in self.split(rest & ~larger) if part[0] not in self.tops]
                if not left:
                    self.tops[block] = larger
                    self.feasible_from[least(block)].append((block, outlet))
                    return
                if len(left) == 1 and left[0][1] == larger:
                    stack.append((larger, left[0][0]))
            yield
