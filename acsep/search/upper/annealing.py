"""Simulated annealing of a piece's elimination tree, in ever longer cycles.

It pays on pieces of up to a few hundred vertices. On larger ones its moves are too local.
"""

from __future__ import annotations

from collections.abc import Iterator

from acsep import kernel
from acsep.search.strategy import SLICE, Question
from acsep.state.bounds import Bounds

PHASES = 8
FIRST_COLDNESS, LAST_COLDNESS = 0.7, 5.6


def costs(k: int, coldness: float) -> list[float]:
    """What each degree costs. It grows exponentially, so the widest bags matter most."""
    return [coldness * (1 + 3 / k) ** (degree - k) for degree in range(2 * k)]


def steps(bounds: Bounds, question: Question) -> Iterator[int]:
    piece, seed = question.atom, question.seed(bounds)
    slices = 1
    while True:
        seed += 1
        annealer = kernel.annealer(piece.rows, list(piece.order), seed)
        for phase in range(PHASES * slices):
            coldness = FIRST_COLDNESS * (LAST_COLDNESS / FIRST_COLDNESS) ** (
                phase / (PHASES * slices - 1)
            )
            k = max(2, annealer.best_width)
            annealer.run(SLICE // 4, costs(k, coldness), bounds.lower - piece.offset)
            if annealer.best_width + piece.offset < piece.width:
                bounds.offer(piece, annealer.best_order(), annealer.best_width)
            yield SLICE // 4
        slices *= 2
