"""Annealing a contraction tree under its true cost, by turning ((a, b), c) into ((a, c), b).

After Kalachev, Panteleev and Yung (arXiv 2108.05665).
"""

from __future__ import annotations

from array import array
from collections import Counter
from itertools import chain
from math import log2
from random import Random

from acsep.core.limits import checkpoint
from acsep.kernel.twin.networks.steps import Tensors


class ContractionTree:
    def __init__(self, tensors: Tensors, logs: list[float], steps: array[int], seed: int) -> None:
        self.logs, self.leaves, self.random = logs, len(tensors) - 1, Random(seed)
        self.legs = list(map(set, tensors[:-1]))
        self.children: dict[int, list[int]] = {}
        holders = Counter(chain(*tensors))
        for a, b in zip(steps[::2], steps[1::2], strict=True):
            holders.subtract(self.legs[a] & self.legs[b])
            self.children[len(self.legs)] = [a, b]
            self.legs.append({index for index in self.legs[a] | self.legs[b] if holders[index] > 1})
        self.work = 0
        self.best = self._cost()
        """The logarithm of the least cost so far."""
        self._best_steps = steps

    def best_steps(self) -> array[int]:
        return self._best_steps

    def run(self, budget: int, coldness: float, breadth: float) -> None:
        """A move that multiplies the cost of its two steps by r is taken with the odds
        r ** -coldness. The share `breadth` of the whole cost is added to both sides of that ratio,
        which lets cheap steps move freely."""
        end = self.work + budget
        while self.work < end:
            checkpoint()
            self.work += 5000 * self.leaves
            base = self._cost() + log2(breadth or 1e-300)
            for top in self.children:
                self._try_rotation(top, coldness, base)
            if (cost := self._cost()) < self.best:
                self.best, self._best_steps = cost, self._steps()

    def _try_rotation(self, top: int, coldness: float, base: float) -> None:
        legs = self.legs
        middle, c = self.random.sample(self.children[top], 2)
        if middle in self.children:
            a, b = self.random.sample(self.children[middle], 2)
            joined = (legs[a] | legs[c]) & (legs[b] | legs[top])
            before = self._sum([legs[a] | legs[b], legs[middle] | legs[c]], base)
            after = self._sum([legs[a] | legs[c], joined | legs[b]], base)
            if (after - before) * coldness <= -log2(1 - self.random.random()):
                self.children[middle], self.children[top] = [a, c], [middle, b]
                legs[middle] = joined

    def _cost(self) -> float:
        return self._sum([self.legs[a] | self.legs[b] for a, b in self.children.values()])

    def _sum(self, steps: list[set[int]], *more: float) -> float:
        """The logarithm of the steps' cost, and of `more` such logarithms."""
        terms = [*more, *(sum(map(self.logs.__getitem__, step)) for step in steps)] or [0.0]
        most = max(terms)
        return most + log2(sum(2 ** (term - most) for term in terms))

    def _steps(self) -> array[int]:
        top_down = [len(self.legs) - 1]
        for node in top_down:
            top_down += [child for child in self.children[node] if child >= self.leaves]
        number = {node: self.leaves + i for i, node in enumerate(reversed(top_down))}
        return array("i", (number.get(v, v) for node in number for v in self.children[node]))
