"""Spanning trees that spread traffic evenly over a graph. `search/lower/routing.py` says why.

The router keeps a list of trees. Each is a tree of shortest paths from a root drawn by weight,
under lengths that grow steeply with the load that the other trees put on a vertex. The kernel also
lets a slowly moving price scale each length, and counts the traffic on an edge when it contracts.
Neither matters for the truth of the bound.
"""

from __future__ import annotations

from array import array
from heapq import heappop, heappush
from itertools import chain
from math import exp
from operator import mul, sub
from random import Random

from acsep.core.graph import Graph
from acsep.core.limits import checkpoint
from acsep.kernel.twin.minors.contraction import quotient


class Router:
    """The graph must be connected. A vertex's *congestion* is its load over its capacity."""

    def __init__(self, n: int, ends: array[int], capacities: array[int], seed: int) -> None:
        self.work = 0
        self._ends, self._adjacency = ends, Graph(n, ends).adjacency()
        self._capacities, self._random = capacities, Random(seed)
        self._weights = [max(0.5, len(around) - 2) for around in self._adjacency]
        self._trees: list[list[int]] = []
        self._loads: list[list[float]] = []
        self._total, self._remoteness = [0.0] * n, [0.0] * n
        self._home = array("i")

    def route(self, first: int, last: int) -> None:
        """Grow the trees with these numbers. An existing tree is replaced only by a cheaper one."""
        for i in range(first, last):
            checkpoint()
            old = self._loads[i] if i < len(self._trees) else None
            others = list(map(sub, self._total, old)) if old else self._total
            congestion = [load / room for load, room in zip(others, self._capacities, strict=True)]
            most = max(congestion) or 1
            lengths = [exp(min(10, 1 + len(self._trees) / 8) * x / most) for x in congestion]
            loads = self._loads_of(tree := self._shortest_paths(lengths))
            if old and sum(map(mul, lengths, loads)) > sum(map(mul, lengths, old)):
                continue
            self._trees[i : i + 1], self._loads[i : i + 1] = [tree], [loads]
            self._total = [rest + own for rest, own in zip(others, loads, strict=True)]

    def estimate(self) -> float:
        """Return the least capacity that carries the traffic, in units of the least vertex's."""
        wanted, capacity = len(self._trees) / 2, 0.0
        pairs = zip(self._total, self._capacities, strict=True)
        for load, room in sorted(pairs, key=lambda pair: -pair[0] / pair[1]):
            if wanted > 0:
                wanted, capacity = wanted - load, capacity + room * min(1, wanted / load)
        return capacity / min(self._capacities)

    def reweigh(self, step: float) -> None:
        """Move weight away from the vertices that were far from the roots since the last call."""
        mean = sum(map(mul, self._weights, self._remoteness)) / sum(self._weights) or 1
        pairs = zip(self._weights, self._remoteness, strict=True)
        weights = [weight * exp(-step * min(far / mean - 1, 1)) for weight, far in pairs]
        least = 0.01 * sum(weights) / len(weights)
        self._weights, self._remoteness = [max(least, x) for x in weights], [0.0] * len(weights)
        self._loads = list(map(self._loads_of, self._trees))
        self._total = [sum(loads[v] for loads in self._loads) for v in range(len(weights))]

    def contracted(self, keep: float) -> Router:
        """Return a router for a minor with at least this share of the vertices. It contracts
        those of least load, and starts with their weights."""
        home = list(range(n := len(self._weights)))
        for v in sorted(range(n), key=self._total.__getitem__)[: int((1 - keep) * n)]:
            into = home[min(self._adjacency[v], key=self._total.__getitem__)]
            home = [into if x == home[v] else x for x in home]
        number = {x: i for i, x in enumerate(dict.fromkeys(home))}
        capacities, weights = array("i", [2**30] * len(number)), [0.0] * len(number)
        for v, x in enumerate(homes := array("i", map(number.__getitem__, home))):
            capacities[x] = min(capacities[x], self._capacities[v])
            weights[x] += self._weights[v]
        ends = quotient(n, self._ends, homes)
        coarser = Router(len(number), ends, capacities, self._random.getrandbits(32))
        coarser._weights, coarser._home = weights, homes
        return coarser

    def weights(self) -> array[int]:
        scale = 1000 * len(self._weights) / sum(self._weights)
        return array("i", [round(weight * scale) for weight in self._weights])

    def trees(self) -> array[int]:
        """Return the trees in the form that `tree_loads` takes."""
        return array("i", chain.from_iterable(self._trees))

    def ends(self) -> array[int]:
        return self._ends

    def home(self) -> array[int]:
        """Return this graph's vertex for each vertex of the one that it was contracted from."""
        return self._home

    def _shortest_paths(self, lengths: list[float]) -> list[int]:
        (root,) = self._random.choices(range(len(lengths)), self._weights)
        parents, queue = {root: root}, [(lengths[root], root)]
        while queue:
            distance, u = heappop(queue)
            self._remoteness[u] += distance
            for v in self._adjacency[u] - parents.keys():
                parents[v] = u
                heappush(queue, (distance + lengths[v], v))
        self.work += 3000 * len(lengths)
        return [parents[v] for v in range(len(lengths))]

    def _loads_of(self, parents: list[int]) -> list[float]:
        top_down = [v for v, parent in enumerate(parents) if parent == v]
        for v in top_down:
            top_down += [u for u in self._adjacency[v] if parents[u] == v]
        subtree = self._weights.copy()
        for v in top_down[:0:-1]:
            subtree[parents[v]] += subtree[v]
        return [min(own / subtree[top_down[0]], 0.5) for own in subtree]
