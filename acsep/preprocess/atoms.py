"""The clique-separator decomposition (Tarjan, 1985).

A clique minimal separator is a minimal separator of every minimal triangulation. So the atoms are
what is left of any one's clique tree, after contracting each edge whose separator is no clique.
"""

from __future__ import annotations

from acsep import kernel
from acsep.core.bits import Rows, is_clique


class Atom:
    """A maximal subgraph without a clique separator."""

    def __init__(self, separator: int, parent: int) -> None:
        self.vertices = 0
        self.separator = separator
        """The clique that it shares with its parent."""
        self.parent = parent
        """An earlier atom, or -1 for the first of a component."""
        self.bags: list[int] = []
        """A decomposition of it, from a first bag that holds the separator, parents first."""

    @property
    def width(self) -> int:
        return max(map(int.bit_count, self.bags)) - 1


def split_into_atoms(rows: Rows, chordal: Rows) -> list[Atom]:
    """The atoms of a graph, given a minimal triangulation of it."""
    atoms: list[Atom] = []
    home: list[int] = []
    for clique, separator, parent in kernel.clique_tree(chordal):
        if is_clique(rows, separator):
            atoms.append(Atom(separator, home[parent] if separator else -1))
            home.append(len(atoms) - 1)
        else:
            home.append(home[parent])
        atoms[home[-1]].vertices |= clique
        atoms[home[-1]].bags.append(clique)
    return atoms
