"""Listing minimal separators, where they are few. The kernel's twin states the search."""

from __future__ import annotations

from acsep import kernel
from acsep.search.exact.blocks import exhaust
from acsep.search.strategy import Question, Steps
from acsep.state.bounds import Bounds
from acsep.state.piece import Piece

DENSE_RATIO = 2.2
"""With fewer vertices than this times k, minimal separators are few enough to list."""
PLAIN_WORK = 8_000_000
"""A search that takes longer repays looking for symmetry."""


def are_few(atom: Piece, k: int) -> bool:
    return atom.n < DENSE_RATIO * k


def applies(bounds: Bounds, question: Question) -> bool:
    k, sizes, _ = question.atom.measure.capacity(question.k)
    return not question.copy and not sizes and are_few(question.atom, k)


def steps(bounds: Bounds, question: Question) -> Steps:
    atom, k = question.atom, question.atom.measure.capacity(question.k)[0]
    search = kernel.separator_search(atom.rows, k)
    if bounds.options.symmetry and search.run(PLAIN_WORK) is None:
        from acsep.search.exact.symmetry import automorphisms, first_sides

        yield search.work
        if atom.group is None:
            atom.group = automorphisms(atom.rows)
        if atom.group:
            search = kernel.separator_search(
                atom.rows, k, atom.group, first_sides(atom.rows, atom.group)
            )
    yield from exhaust(bounds, question, search, "separators")
