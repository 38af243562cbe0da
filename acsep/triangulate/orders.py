"""Passing between elimination orders and bags, on bit sets."""

from __future__ import annotations

from acsep import kernel
from acsep.bits import Rows, members


def order_of_bags(bags: list[int]) -> list[int]:
    """An elimination order no wider than the bags, each of which comes after its parent."""
    top_down, seen = [], 0
    for bag in bags:
        top_down += members(bag & ~seen)
        seen |= bag
    return top_down[::-1]


def bags_of_order(rows: Rows, order: list[int]) -> list[int]:
    """Potential maximal cliques that make up a decomposition no wider than `order`."""
    absent = [v for v, row in enumerate(rows) if not row]
    chordal = kernel.lb_triangulation(rows, absent + [v for v in order if rows[v]])
    return [clique for clique, _, _ in kernel.clique_tree(chordal) if clique & clique - 1]
