"""Simulated annealing over elimination trees.

A move exchanges a vertex with its parent. That changes the size of one bag and no other, so it is
judged and made in a few set operations, and any tree can be reached from any other.
"""

from __future__ import annotations

from random import Random

from acsep.core.bits import Rows, members
from acsep.core.limits import checkpoint


def annealer(rows: Rows, order: list[int], seed: int) -> Annealer:
    return Annealer(rows, order, seed)


class Annealer:
    def __init__(self, rows: Rows, order: list[int], seed: int) -> None:
        self.rows = rows
        self.random = Random(seed)
        self.work = 0
        position = {v: i for i, v in enumerate(order) if rows[v]}
        self.higher = {v: rows[v] for v in position}
        self.parent: dict[int, int] = {}
        self.children: dict[int, list[int]] = {v: [] for v in position}
        eliminated = 0
        for v in position:
            eliminated |= 1 << v
            self.higher[v] &= ~eliminated
            if self.higher[v]:
                parent = self.parent[v] = min(members(self.higher[v]), key=position.__getitem__)
                self.higher[parent] |= self.higher[v]
                self.children[parent].append(v)
        self.best_width = self.width
        self._best_order = self.order()

    @property
    def width(self) -> int:
        return max(map(int.bit_count, self.higher.values()), default=0)

    def order(self) -> list[int]:
        top_down = [v for v in self.higher if v not in self.parent]
        for v in top_down:
            top_down += self.children[v]
        return top_down[::-1]

    def best_order(self) -> list[int]:
        return self._best_order

    def run(self, budget: int, costs: list[float], target: int) -> None:
        """Anneal for `budget` more work, or until the width is at most `target`.

        A vertex that is eliminated with d neighbours costs `costs[d]`, in units of the temperature.
        No move makes a degree beyond the end of the table.
        """
        end, most = self.work + budget, len(costs) - 1
        while self.work < end and self.best_width > target:
            checkpoint()
            self.work += 3000 * len(self.higher) + 1
            for v in self.higher:
                if v in self.parent:
                    lowered = self._lowered(self.parent[v], v)
                    old, new = self.higher[v].bit_count(), lowered.bit_count()
                    rise = costs[min(new, most)] - costs[min(old, most)]
                    if new <= max(old, most) and rise + 0.1 <= self.random.expovariate(1):
                        self._rotate(self.parent[v], v, lowered)
            if self.width < self.best_width:
                self.best_width, self._best_order = self.width, self.order()

    def _lowered(self, parent: int, v: int) -> int:
        """The neighbours that `parent` would have, if eliminated just before v."""
        reached = self.rows[parent]
        for child in self.children[parent] + self.children[v]:
            if child != v and self.higher[child] >> parent & 1:
                reached |= self.higher[child]
        return reached & self.higher[parent] | 1 << v

    def _rotate(self, parent: int, v: int, lowered: int) -> None:
        self.higher[v], self.higher[parent] = self.higher[parent], lowered
        self.children[self.parent.pop(v)].remove(v)
        if parent in self.parent:
            self.children[self.parent[parent]].remove(parent)
            self._adopt(self.parent[parent], v)
        orphans, self.children[v] = self.children[v], []
        for child in orphans:
            self._adopt(parent if self.higher[child] >> parent & 1 else v, child)
        self._adopt(v, parent)

    def _adopt(self, parent: int, child: int) -> None:
        self.parent[child] = parent
        self.children[parent].append(child)
