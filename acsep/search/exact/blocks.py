"""Growing feasible blocks bottom up, on the whole atom. The kernel's twin states the search."""

from __future__ import annotations

from acsep import kernel
from acsep.core.bits import DENSE_LIMIT
from acsep.core.limits import affordable
from acsep.search.strategy import SLICE, Question, Steps
from acsep.state.bounds import Bounds
from acsep.triangulate.orders import bags_of_order

MOST_VERTICES_FOR_HINTS = 512
"""On larger atoms, making the known order minimal costs more than its bags save."""
NARROW_GAP, MOST_VERTICES_FOR_ANY_GAP = 12, 4 * DENSE_LIMIT
"""Beyond both, a search on sets this wide would only use up the memory."""


def applies(bounds: Bounds, question: Question) -> bool:
    atom = question.atom
    if question.copy or atom.n <= DENSE_LIMIT:
        return not question.copy
    near = atom.ceiling - atom.offset - question.k <= NARROW_GAP
    return (near or atom.n <= MOST_VERTICES_FOR_ANY_GAP) and affordable(2 * atom.n**2)


def steps(bounds: Bounds, question: Question) -> Steps:
    atom, seed = question.atom, question.seed(bounds)
    k, sizes, limit = atom.measure.capacity(question.k)
    search = kernel.block_search(atom.rows, k, seed // 2 % atom.n if seed % 2 else -1, sizes, limit)
    if atom.n <= MOST_VERTICES_FOR_HINTS:
        search.hint(bags_of_order(atom.rows, list(atom.order)))
    yield from exhaust(bounds, question, search, "blocks")


def exhaust(
    bounds: Bounds,
    question: Question,
    search: kernel.Search,
    method: str,
    part: int = 0,
    parts: int = 1,
) -> Steps:
    """Run a search of the whole atom, or one part of it, to its end, and record the answer."""
    yield search.assist
    atom, reported = question.atom, 0
    while (answer := search.run(SLICE)) is None:
        yield search.work - reported
        reported = search.work
    if answer:
        bounds.offer_bags(atom, search.bags())
    else:
        bounds.prove_part(atom, atom.measure.above(question.k), method, part, parts)
