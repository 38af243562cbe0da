"""The kernel's interface in plain Python: the statement of each algorithm, without the tricks.

Searches and annealers take a connected graph. They ignore vertices with an empty row, so a
contracted graph keeps its parent's numbers.
"""

from acsep.kernel.twin.annealer import Annealer, annealer
from acsep.kernel.twin.block_search import block_search
from acsep.kernel.twin.contraction import choose_contractions, contraction_bound
from acsep.kernel.twin.cuts import cells, vertex_cut
from acsep.kernel.twin.elimination import bag_lines, decompose, elimination_degrees, sparse_order
from acsep.kernel.twin.minor_stack import MinorStack
from acsep.kernel.twin.reduction import reduce
from acsep.kernel.twin.search import Search
from acsep.kernel.twin.separator_search import separator_search
from acsep.kernel.twin.triangulation import (
    clique_tree,
    fill_substars,
    greedy_order,
    lb_triangulation,
    mcs_m,
)

__all__ = [
    "Annealer",
    "MinorStack",
    "Search",
    "annealer",
    "bag_lines",
    "block_search",
    "cells",
    "choose_contractions",
    "clique_tree",
    "contraction_bound",
    "decompose",
    "elimination_degrees",
    "fill_substars",
    "greedy_order",
    "lb_triangulation",
    "mcs_m",
    "reduce",
    "separator_search",
    "sparse_order",
    "vertex_cut",
]
