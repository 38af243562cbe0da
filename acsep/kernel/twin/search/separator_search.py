"""The search over minimal separators, top down, after Tamaki (SEA 2019).

A component C is *small* if 2|C| + |N(C)| <= n. Every minimal triangulation has a bag whose
components are all small, and the blocks inside a small block are small. So take any vertex of a
block: it is in the block's bag, or in a *side*, a small full component of a minimal separator.
Either way the bag grows, and at most one of the parts that it leaves holds the rest of it. That
part is full, and only it can be large.

The largest part is decided first. On a hard no it nearly always fails, so few small blocks are
ever decided, little is stored, and the branches for the root bag are independent.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from acsep.core.bits import Rows, least, neighbours
from acsep.kernel.twin.search.base import Search


def separator_search(
    rows: Rows,
    k: int,
    orbits: Sequence[int] = (),
    sides: Sequence[tuple[int, int]] = (),
    part: int = 0,
    parts: int = 1,
) -> Search:
    """The kernel saves work in three ways, which the twin does without.

    It drops a side that must become too large. Under symmetry, it starts the root bag only from the
    `sides`, each with vertices that are in the bag, and takes that side to be the largest to meet
    its orbit. And it searches just one of so many `parts`: then a no counts once all have said it.
    """
    return SeparatorSearch(rows, k)


class SeparatorSearch(Search):
    def steps(self) -> Iterator[None]:
        stack, tried = [self.decide(self.all)], {0}
        while stack:
            if (block := next(stack[-1], None)) is None:
                stack.pop()
            elif block not in tried:
                tried.add(block)
                stack.append(self.decide(block))
            yield

    def small(self, block: int, boundary: int) -> bool:
        return 2 * block.bit_count() + boundary.bit_count() <= self.all.bit_count()

    def decide(self, block: int) -> Iterator[int]:
        """Yields each block that must be decided before it goes on, and 0 to pause."""
        outlet = neighbours(self.rows, block)
        if (block | outlet).bit_count() <= self.k + 1:
            self.tops[block] = block | outlet
            return
        for bag in self.larger_bags(outlet, least(block)):
            yield 0
            if bag == outlet:
                continue
            for part, around in sorted(self.split(block & ~bag), key=lambda x: -x[0].bit_count()):
                if around.bit_count() <= self.k and (around == bag or self.small(part, around)):
                    yield part
                if part not in self.tops:
                    break
            else:
                self.tops[block] = bag
                return

    def larger_bags(self, outlet: int, v: int) -> Iterator[int]:
        """Grow a side from v: a boundary vertex joins it, or the bag. The outlet is a pause."""
        yield outlet | 1 << v
        stack = [(1 << v, self.rows[v], outlet)]
        while stack:
            side, boundary, bag = stack.pop()
            self.work += 1000
            if not self.small(side, boundary) or bag.bit_count() > self.k + 1:
                continue
            if free := boundary & ~bag:
                u = least(free)
                grown = side | 1 << u
                stack.append((grown, (boundary | self.rows[u]) & ~grown, bag))
                stack.append((side, boundary, bag | 1 << u))
            elif any(around == boundary for _, around in self.split(self.all & ~side & ~boundary)):
                yield bag
            yield outlet
