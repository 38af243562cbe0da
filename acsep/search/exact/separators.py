"""Listing minimal separators, where they are few. The kernel's twin states the search."""

from __future__ import annotations

from acsep import kernel
from acsep.search.exact.blocks import exhaust
from acsep.search.strategy import Question, Steps
from acsep.state.bounds import Bounds
from acsep.state.piece import Piece

DENSE_RATIO = 2.2
"""With fewer vertices than this times k, minimal separators are few enough to list."""


def are_few(atom: Piece, k: int) -> bool:
    return atom.n < DENSE_RATIO * k


def applies(bounds: Bounds, question: Question) -> bool:
    k, sizes, _ = question.atom.measure.capacity(question.k)
    return not question.copy and not sizes and are_few(question.atom, k)


def steps(bounds: Bounds, question: Question) -> Steps:
    k = question.atom.measure.capacity(question.k)[0]
    search = kernel.separator_search(question.atom.rows, k)
    yield from exhaust(bounds, question, search, "separators")
