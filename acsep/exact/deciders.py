"""The strategies that settle "is the width of this piece at most k?" and record the answer."""

from __future__ import annotations

from collections.abc import Iterator

from acsep import kernel
from acsep.bounds import Bounds
from acsep.exact.recursion import Recursion
from acsep.exact.scheduler import SLICE, Steps
from acsep.piece import Piece
from acsep.triangulate.orders import bags_of_order, order_of_bags

MOST_VERTICES_FOR_HINTS = 512
"""On larger pieces, making the known order minimal costs more than its bags save."""


def by_blocks(bounds: Bounds, piece: Piece, k: int, seed: int) -> Steps:
    search = kernel.block_search(piece.rows, k, -1 if seed % 2 == 0 else seed // 2 % piece.n)
    if piece.n <= MOST_VERTICES_FOR_HINTS:
        search.hint(bags_of_order(piece.rows, list(piece.order)))
    yield from _exhaust(bounds, piece, k, search, "blocks")


def by_separators(bounds: Bounds, piece: Piece, k: int, seed: int) -> Steps:
    yield from _exhaust(bounds, piece, k, kernel.separator_search(piece.rows, k), "separators")


def by_recursion(bounds: Bounds, piece: Piece, k: int, seed: int) -> Steps:
    return _recurse(bounds, piece, k, seed, 1)


def by_patient_recursion(bounds: Bounds, piece: Piece, k: int, seed: int) -> Steps:
    return _recurse(bounds, piece, k, seed, 5)


def sliced(recursion: Recursion) -> Iterator[int]:
    reported = 0
    for _ in recursion.steps():
        if recursion.work - reported >= SLICE:
            yield recursion.work - reported
            reported = recursion.work


def _recurse(bounds: Bounds, piece: Piece, k: int, seed: int, patience: float) -> Steps:
    recursion = Recursion(piece.rows, k, seed, patience)
    yield recursion.backlog.assist
    yield from sliced(recursion)
    if recursion.bags is None:
        minor = recursion.minor()
        bounds.prove(piece, k + 1, lambda: minor, recursion.method)
    else:
        _offer_bags(bounds, piece, recursion.bags)


def _exhaust(bounds: Bounds, piece: Piece, k: int, search: kernel.Search, method: str) -> Steps:
    yield search.assist
    reported = 0
    while (answer := search.run(SLICE)) is None:
        yield search.work - reported
        reported = search.work
    if answer:
        _offer_bags(bounds, piece, search.bags())
    else:
        bounds.prove(piece, k + 1, lambda: [[v] for v in range(piece.n)], method)


def _offer_bags(bounds: Bounds, piece: Piece, bags: list[int]) -> None:
    bounds.offer(piece, order_of_bags(bags), max(map(int.bit_count, bags)) - 1)
