"""Searching the minimal separators, where they are few. The kernel's twin states the search."""

from __future__ import annotations

from acsep import kernel
from acsep.core.bits import TINY
from acsep.search.exact.blocks import exhaust
from acsep.search.strategy import Question, Steps
from acsep.state.bounds import Bounds
from acsep.state.piece import Piece

DENSE_RATIO = 2.2
"""With fewer vertices than this times k, minimal separators are few enough to search."""
SYMMETRIC_RATIO, FEW_ORBITS = 7, 4
"""The same for an atom whose vertices are of so few kinds, where one separator stands for many."""
PLAIN_WORK = 8_000_000
"""A search that takes longer repays looking for symmetry."""


def are_few(n: int, k: int) -> bool:
    return n < DENSE_RATIO * k


def tiny_and_dense(n: int, k: int) -> bool:
    """Whether no other search comes near this one."""
    return n <= TINY and are_few(n, k)


def may_be_symmetric(atom: Piece, k: int) -> bool:
    """Until its automorphisms are known, the degrees stand in for them."""
    if atom.n > min(TINY, SYMMETRIC_RATIO * k):
        return False
    if atom.group is None:
        return len(set(map(int.bit_count, atom.rows))) <= FEW_ORBITS
    from acsep.search.exact.symmetry import orbits

    return len(orbits(atom.rows, atom.group)) <= FEW_ORBITS


def applies(bounds: Bounds, question: Question) -> bool:
    atom = question.atom
    k, sizes, _ = atom.measure.capacity(question.k)
    if question.copy or sizes:
        return False
    return are_few(atom.n, k) or (bounds.options.symmetry and may_be_symmetric(atom, k))


def steps(bounds: Bounds, question: Question) -> Steps:
    """The variant is `PART/PARTS`: on a cluster, each worker searches one part."""
    atom, k = question.atom, question.atom.measure.capacity(question.k)[0]
    part, parts = map(int, question.variant.split("/"))
    search = kernel.separator_search(atom.rows, k)
    if search.run(PLAIN_WORK) is not None:
        yield from exhaust(bounds, question, search, "separators")
        return
    from acsep.search.exact.symmetry import automorphisms, first_sides, orbits

    yield search.work
    if bounds.options.symmetry and atom.group is None:
        atom.group = automorphisms(atom.rows)
        bounds.replan()
    if bounds.options.method == "auto" and not applies(bounds, question):
        return
    if atom.group:
        if __name__ not in atom.shared:
            atom.shared[__name__] = (
                orbits(atom.rows, atom.group),
                first_sides(atom.rows, atom.group),
            )
        kinds, sides = atom.shared[__name__]
        search = kernel.separator_search(atom.rows, k, kinds, sides, part, parts)
    elif parts > 1:
        search = kernel.separator_search(atom.rows, k, [], [], part, parts)
    yield from exhaust(bounds, question, search, "separators", part, parts)
