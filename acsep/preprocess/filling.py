"""The bookkeeping of Algorithm 1: which separators were filled, and how to lift minors back.

`almost_clique.py` has the algorithm. A separator is *safe* if filling it keeps the treewidth.
`listing.py` shows that for an almost-clique, which is a clique with one more vertex, its *apex*.
`minor_safe.py` shows it for a separator that has two *models*, which are rooted clique minors.
"""

from __future__ import annotations

from acsep.core.bits import Rows, components, everything, fill, is_clique, members, set_of
from acsep.core.minor import BranchSets, Lift, Witness, compose
from acsep.core.options import Options
from acsep.preprocess.listing import apex, heuristic_listing, standard_listing
from acsep.preprocess.minor_safe import MinorSearch, Model
from acsep.triangulate.minimal import minimal_separators, minimal_triangulation


class Filling:
    """A graph with its safe separators filled. It has the same treewidth as the original."""

    def __init__(self, rows: Rows, options: Options) -> None:
        self.rows = rows.copy()
        self.options = options
        self.chordal: Rows = []
        """A minimal triangulation of the graph as it was last listed."""
        self.rounds = 0
        """How often separators have been listed. The paper's experiments report this."""
        # Each separator with its rows before it was filled, and its models unless it has an apex.
        self._fills: list[tuple[int, list[int], list[Model] | None]] = []
        self._search = MinorSearch(len(rows))

    def non_crossing_separators(self) -> list[int]:
        """Return almost-clique minimal separators, none of which separates two vertices of another.

        Filling one of them then joins no two components of another. So the others stay minimal
        separators, and all of them can be filled in turn.
        """
        self.rounds += 1
        self.chordal = minimal_triangulation(self.rows, self.options.triangulation)
        if self.options.listing == "standard":
            return standard_listing(self.rows)
        return heuristic_listing(self.rows, self.chordal)

    def fill(self, separators: list[int]) -> bool:
        """Make the separators cliques, and return whether the graph has changed.

        If they were all cliques already, and the options ask for it, minor-safe ones are filled.
        """
        before = len(self._fills)
        for separator in separators:
            self._fill(separator, None)
        if self.options.minor_safe and len(self._fills) == before:
            for separator in sorted(minimal_separators(self.chordal), key=int.bit_count):
                if not is_clique(self.rows, separator) and (
                    models := self._search.models(self.rows, separator)
                ):
                    self._fill(separator, models)
        return len(self._fills) > before

    def _fill(self, separator: int, models: list[Model] | None) -> None:
        if not is_clique(self.rows, separator):
            self._fills.append((separator, [self.rows[v] for v in members(separator)], models))
            fill(self.rows, separator)

    def clique(self, atom: list[int]) -> Witness:
        """Return the witness for an atom that is a clique of the filled graph."""
        return lambda: self.lift(atom)

    def lifting(self, atom: list[int]) -> Lift:
        """Return the lift from an atom of the filled graph to the original graph."""
        return lambda minor: compose(minor, self.lift(atom))

    def lift(self, atom: list[int]) -> BranchSets:
        """Return the branch sets that make an atom of the filled graph a minor of the original.

        The sets start as single vertices, and the fills are undone last to first. Throughout, two
        sets are adjacent exactly if their vertices of the atom are. If the sets hold fewer than two
        vertices of a filled separator, they use none of its edges.

        Otherwise, the sets that meet the separator are a clique of the atom. An atom has no clique
        separator, so all its other sets lie in one component, `side`, which is empty if there are
        no others. Every set is cut back to that side and the separator. This loses no connection,
        because any path that leaves them goes out and comes back through the filled separator. The
        other components are then free, and contracting them supplies the separator's edges.
        """
        rows, sets = self.rows.copy(), [1 << v for v in atom]
        for separator, old_rows, models in reversed(self._fills):
            for v, row in zip(members(separator), old_rows, strict=True):
                rows[v] = row
            if (sum(sets) & separator).bit_count() < 2:
                continue
            parts = list(components(rows, everything(rows) & ~separator))
            apart = sum(branch_set for branch_set in sets if not branch_set & separator)
            side = next((part for part, _ in parts if part & apart), 0)
            if models:
                model = next(model for model in models if not sum(model.values()) & side)
            else:
                top = apex(rows, separator)
                assert top is not None
                model = {top: next(p for p, around in parts if around == separator and p != side)}
            sets = [
                branch_set & (side | separator)
                | set_of(
                    v
                    for root in members(branch_set & separator)
                    for v in members(model.get(root, 0))
                )
                for branch_set in sets
            ]
        return [members(branch_set) for branch_set in sets]
