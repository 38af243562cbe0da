"""Algorithm 1 of the paper: fill safe separators until none is left, and lift minors back."""

from __future__ import annotations

from acsep.bits import Rows, components, everything, fill, is_clique, members, set_of
from acsep.minor import BranchSets
from acsep.preprocess.almost_clique import apex, heuristic_listing, standard_listing
from acsep.preprocess.minor_safe import MinorSearch, Model
from acsep.triangulate.minimal import minimal_separators, minimal_triangulation


class Filling:
    """A graph with its safe separators filled. It has the same treewidth as the original."""

    def __init__(
        self,
        rows: Rows,
        triangulation: str = "mmaf",
        listing: str = "heuristic",
        minor_safe: bool = False,
    ) -> None:
        self.rows = rows.copy()
        self.chordal: Rows = []
        """A minimal triangulation of the filled graph."""
        self.rounds = 0
        # Each separator with its rows before it was filled, and its models unless it has an apex.
        self._fills: list[tuple[int, list[int], list[Model] | None]] = []
        search = MinorSearch(len(rows))
        while True:
            self.rounds += 1
            before = len(self._fills)
            self.chordal = minimal_triangulation(self.rows, triangulation)
            if listing == "standard":
                found = standard_listing(self.rows)
            else:
                found = heuristic_listing(self.rows, self.chordal)
            for separator in found:
                self._fill(separator, None)
            if minor_safe and len(self._fills) == before:
                for separator in sorted(minimal_separators(self.chordal), key=int.bit_count):
                    if not is_clique(self.rows, separator) and (
                        models := search.models(self.rows, separator)
                    ):
                        self._fill(separator, models)
            if len(self._fills) == before:
                return

    def _fill(self, separator: int, models: list[Model] | None) -> None:
        if not is_clique(self.rows, separator):
            self._fills.append((separator, [self.rows[v] for v in members(separator)], models))
            fill(self.rows, separator)

    def lift(self, atom: list[int]) -> BranchSets:
        """The branch sets that make an atom of the filled graph a minor of the original.

        The fills are undone last to first. An atom has no clique separator, so apart from the sets
        that meet the separator, it lies in one component. The sets are cut back to that side, and
        a model from another side then supplies the separator's edges.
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
