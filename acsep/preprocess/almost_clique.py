"""Algorithm 1 of Tamaki, *A heuristic for listing almost-clique minimal separators of a graph*."""

from __future__ import annotations

from collections.abc import Callable

from acsep.preprocess.atoms import Atom, split_into_atoms
from acsep.preprocess.filling import Filling
from acsep.state.piece import Segment


def algorithm_1(
    graph: Filling,
    treewidths: Callable[[list[Atom]], list[Segment]] = lambda atoms: [],
    maximum: Callable[[list[Segment]], None] = lambda widths: None,
) -> list[Atom]:
    """The numbers are the lines of the paper's listing. Returns the atoms.

    A solve hands in lines 6 and 7. They only set the atoms up for the search, which then narrows
    all their widths side by side, and the maximum with them.
    """
    while True:  # 1
        separators = graph.non_crossing_separators()  # 2
        changed = graph.fill(separators)  # 3
        if not changed:  # 4
            break
    atoms = split_into_atoms(graph.rows, graph.chordal)  # 5
    widths = treewidths(atoms)  # 6
    maximum(widths)  # 7
    return atoms
