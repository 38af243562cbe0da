"""Minimal triangulations: chordal supergraphs from which no added edge can be left out."""

from __future__ import annotations

from acsep import kernel
from acsep.core.bits import Rows, is_clique


def minimal_triangulation(rows: Rows, method: str = "mmaf") -> Rows:
    """Triangulate by MCS-M, or by the scheme of Berry, Heggernes and Simonet (2003).

    The scheme runs a greedy elimination, MD or MAF, but fills only the minimal separators inside
    the sets that the elimination would fill, and repeats. A minimal triangulation of the result is
    one of the original. When a round fills nothing the graph is chordal as a rule. In the rare case
    that it is not, LB-Triang finishes the job.
    """
    if method == "mcs-m":
        return kernel.mcs_m(rows)
    rule = {"mmaf": "maf", "mmd": "md"}[method]
    while True:
        order = kernel.greedy_order(rows, rule, None)[0]
        filled = kernel.fill_substars(rows, order)
        if filled == rows:
            chordal = all(is_clique(rows, clique) for clique, _, _ in kernel.clique_tree(rows))
            return rows if chordal else kernel.lb_triangulation(rows, order)
        rows = filled


def minimal_separators(chordal: Rows) -> list[int]:
    """The minimal separators of a chordal graph, but for the empty one, each once."""
    return list(dict.fromkeys(shared for _, shared, _ in kernel.clique_tree(chordal) if shared))
