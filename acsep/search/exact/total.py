"""The least total table, by the dynamic programme of Bouchitté and Todinca over blocks.

The block search lists every potential maximal clique whose table is below the total in hand. A
block then costs the least, over its caps, of the cap's table and the blocks that it leaves.
"""

from __future__ import annotations

from collections.abc import Generator
from math import prod

from acsep import kernel
from acsep.core.bits import components, everything, members
from acsep.core.limits import checkpoint
from acsep.search.strategy import SLICE, Question, Steps
from acsep.state.bounds import Bounds
from acsep.state.piece import Piece

WORK_PER_CAP, CAPS_AT_ONCE = 10_000, 400


def steps(bounds: Bounds, question: Question) -> Steps:
    atom, known = question.atom, question.atom.width
    k, sizes, limit = atom.measure.capacity(known)
    search, reported = kernel.block_search(atom.rows, k, -1, sizes, limit, True), 0
    while search.run(SLICE) is None:
        yield search.work - reported
        reported = search.work
    cost, bags = yield from cheapest(atom, search.caps(), known)
    if bags:
        bounds.offer_bags(atom, bags)
    bounds.prove(atom, cost, list, "blocks")


def cheapest(
    atom: Piece, caps: list[tuple[int, int]], limit: int
) -> Generator[int, None, tuple[int, list[int]]]:
    """The least total that the caps give and its bags, or else the limit and no bags."""
    rows, sizes = atom.rows, atom.measure.sizes
    best: dict[int, tuple[int, int]] = {}
    for turn, (bag, block) in enumerate(sorted(caps, key=lambda cap: cap[1].bit_count()), 1):
        if turn % CAPS_AT_ONCE == 0:
            checkpoint()
            yield CAPS_AT_ONCE * WORK_PER_CAP
        cost, least = prod(sizes[v] for v in members(bag)), best.get(block, (limit,))[0]
        if cost < least:
            cost += sum(best.get(part, (limit,))[0] for part, _ in components(rows, block & ~bag))
            if cost < least:
                best[block] = cost, bag
    if (whole := everything(rows)) not in best:
        return limit, []
    blocks = [whole]
    for block in blocks:
        blocks += [part for part, _ in components(rows, block & ~best[block][1])]
    return best[whole][0], [best[block][1] for block in blocks]
