"""A graph and a chain of its contractions: the state of the recursion in `exact/recursion.py`."""

from __future__ import annotations

from acsep.bits import Rows, contract, fill, is_clique, members
from acsep.kernel.twin.block_search import block_search
from acsep.kernel.twin.contraction import choose_contractions
from acsep.kernel.twin.search import Search
from acsep.kernel.twin.triangulation import clique_tree, lb_triangulation

MOST_INHERITED_HINTS = 200


class Level:
    def __init__(self, rows: Rows, marks: Rows, hints: list[int]) -> None:
        self.rows = rows
        self.marks = marks
        """Pairs whose merging is known to give a yes, here or in a larger minor."""
        self.hints = hints
        self.v = self.into = -1
        """The latest edge to be contracted."""
        self.search: Search | None = None


class MinorStack:
    """Every method works on the top level, the smallest minor, and asks whether tw <= k."""

    def __init__(self, rows: Rows, k: int) -> None:
        self.k = k
        self.levels = [Level(rows, [0] * len(rows), [])]
        self.work = 0
        self._bags: list[int] = []

    @property
    def depth(self) -> int:
        return len(self.levels) - 1

    @property
    def size(self) -> int:
        return len(self.levels[0].rows) - self.depth

    @property
    def stalled(self) -> bool:
        search = self.levels[-1].search
        return bool(search and search.stalled)

    def rows(self) -> Rows:
        return self.levels[-1].rows

    def bags(self) -> list[int]:
        """Those of the latest yes, each after its parent."""
        return self._bags

    def edges(self) -> list[tuple[int, int]]:
        """The contractions (v, into) that lead to the top level."""
        return [(level.v, level.into) for level in self.levels[:-1]]

    def descend(self, count: int, seed: int) -> int:
        """Contract up to `count` unmarked edges, and return how many. Marks and hints pass down."""
        edges = choose_contractions(self.rows(), self.levels[-1].marks, count, seed)
        for v, into in edges:
            level = self.levels[-1]
            level.v, level.into = v, into
            rows, marks = level.rows.copy(), level.marks.copy()
            contract(rows, v, into)
            contract(marks, v, into)
            inherited = level.hints[-MOST_INHERITED_HINTS:]
            hints = [bag ^ 1 << v | 1 << into if bag >> v & 1 else bag for bag in inherited]
            self.levels.append(Level(rows, marks, hints))
            self.work += 1000 * len(rows)
        return len(edges)

    def climb(self, budget_each: int, budget: int) -> bool | None:
        """After a yes, undo contractions for as long as each gives a yes within `budget_each`.

        Returns the answer at the level where it stops. After `budget` it stops on a yes too.
        """
        end = self.work + budget
        while self.depth and self.work < end:
            self.levels.pop()
            level = self.levels[-1]
            split, merged, around = 1 << level.v, 1 << level.into, level.rows[level.v]
            if around.bit_count() <= self.k and is_clique(level.rows, around ^ merged):
                self._bags.append(around | split)
                continue
            for bag in self._bags:
                level.hints += [bag | split, bag ^ merged | split, bag] if bag & merged else [bag]
            if not (answer := self.search(budget_each)):
                return answer
        return True

    def tighten(self) -> bool:
        """Where a climb has stopped: put both ends in the merged vertex's bags, and minimise.

        If the bags are then narrow enough, that is a yes. Otherwise the narrow ones become hints.
        Merging any two vertices that all the wide ones share would give a yes, so those are marked.
        """
        level = self.levels[-1]
        both = 1 << level.v | 1 << level.into
        met = [v for bag in self._bags for v in members(bag | both if bag & both else bag)]
        order = list(dict.fromkeys([*met, *range(len(level.rows))]))[::-1]
        chordal = lb_triangulation(level.rows, order)
        cliques = [clique for clique, _, _ in clique_tree(chordal) if clique & clique - 1]
        common = -1
        for clique in cliques:
            if clique.bit_count() > self.k + 1:
                common &= clique
        if common < 0:
            self._bags = cliques
            return True
        fill(level.marks, common | both)
        level.hints += cliques
        return False

    def search(self, budget: int) -> bool | None:
        """Go on with the level's block search, which grows towards the vertex that was split."""
        level = self.levels[-1]
        level.search = search = level.search or block_search(level.rows, self.k, level.into)
        before = search.work
        search.hint(level.hints)
        if answer := search.run(budget):
            self._bags = search.bags()
        self.work += search.work - before
        return answer
