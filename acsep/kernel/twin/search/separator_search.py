"""The separator search, which builds a decomposition top down (after Tamaki, SEA 2019).

A *block* is a connected set C, and the vertices outside C and N(C) lie *beyond* it. It is *small*
if it has no more vertices than lie beyond it, which means 2|C| + |N(C)| <= n. A *side* is a small
block whose neighbourhood is a minimal separator.

Some optimal decomposition is a minimal triangulation. For each of its bags K, Bouchitté and Todinca
(2001) show two things. The neighbourhood of each component of G - K is a minimal separator. And if
only a part P of K is removed, the rest of K lies in one component, whose neighbourhood is all of P.

Some bag has only small components. To find it, walk along the decomposition into a component that
is not small. What is left behind lies beyond that component and so is small, and the walk never
turns back. Take the last bag as the root. A block within a small block is small too.

So any vertex of a block is either in the block's top bag, or in a side whose neighbours are in that
bag. The search tries every such case, which adds to the known part P of the top bag. It then goes
on with the components that P leaves. Each must be small, unless its neighbourhood is all of P.

The largest component is decided first. On a hard infeasible instance it nearly always fails. So few
small blocks are ever decided, little is stored, and the branches for the root bag are independent.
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
    """Return a separator search for a decomposition of width at most k.

    The compiled kernel saves work in four ways, which the twin does without. First, it prunes a
    side that is bound to become too large. Second, in a sparse graph it tries the separators that
    halve the graph before all others, after which it can skip most sides, as
    `cpp/search/separator_search.cpp` proves. Third, given `orbits` and `sides` from
    `search/exact/symmetry.py`, it starts the root bag only from those sides, each of which comes
    with vertices that are in the bag. It also takes the starting side to be the largest that meets
    its orbit. Fourth, it explores only share number `part` out of `parts`, so the instance is
    infeasible only if all the shares say so.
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
        """Look for a top bag for `block`, and enter it in `tops` if there is one.

        Yields each block that must be decided before it can go on, and 0 where it can pause.
        """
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
        """Yield `outlet` with v, and then `outlet` with the neighbours of each side that holds v.

        A side grows from v by branching on a boundary vertex, which joins either the side or the
        bag. In between, `outlet` itself is yielded so that the caller can pause.
        """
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
