"""Safe reductions, alternated with the lower bound that lets them apply.

The rules eliminate vertices whose neighbours are a clique, or nearly one, if their degree is within
a proven lower bound. `kernel/cpp/minors/reduction.cpp` has each rule and why it is safe.
"""

from __future__ import annotations

from array import array
from itertools import islice

from acsep import kernel
from acsep.core.graph import Graph
from acsep.core.minor import BranchSets, Witness, compose, contracted
from acsep.kernel.subgraphs import subgraph

REPEAT_UP_TO_EDGES = 100_000
"""On a core with more edges, the contraction bound takes too long to be worked out repeatedly."""


class Reduction:
    """A graph, and the minor of it that is left: the core.

    The treewidth is the larger of `lower` and the core's. Eliminating `eliminated`, in order, turns
    the graph into the core and meets no degree above `lower`.
    """

    def __init__(self, graph: Graph, lower: int) -> None:
        self.graph = self.core = graph
        self.vertices: range | list[int] = range(graph.n)
        """The graph's number for each vertex of the core."""
        self.eliminated = array("i")
        self._into = array("i")
        """The vertex that each eliminated one was contracted into, or -1 if it was deleted."""
        self.lower = lower
        self.witness: Witness = list
        """The minor that proves `lower`, once that has risen. Until then it is empty."""

    def apply_rules(self, with_bound: bool = True) -> None:
        """Apply the rules. `with_bound`, go on until the contraction bound lets no more apply."""
        self._reduce()
        while with_bound and self.core.n and self.bound() and self._reduce():
            with_bound = self.core.m <= REPEAT_UP_TO_EDGES

    def bound(self) -> bool:
        """Raise the lower bound to the core's contraction bound, and return whether it rose."""
        bound, removed, into = kernel.contraction_bound(self.core.n, self.core.ends)
        if bound <= self.lower:
            return False
        steps = self.eliminated + self._outer(removed), self._into + self._outer(into)
        self.lower, self.witness = bound, lambda: self._minor(*steps)
        return True

    def lift(self, minor: BranchSets) -> BranchSets:
        """Return a minor of the core as a minor of the graph."""
        sets = contracted(range(self.graph.n), zip(self.eliminated, self._into, strict=True))
        return compose(minor, [sets[v] for v in self.vertices])

    def _reduce(self) -> bool:
        """Apply the rules to the core, and return whether they removed a vertex."""
        removed, into, ends, lower, steps, clique = kernel.reduce(
            self.core.n, self.core.ends, self.lower
        )
        eliminated, targets = self.eliminated + self._outer(removed), self._into + self._outer(into)
        steps, clique = len(self.eliminated) + steps, self._outer(clique)
        if not removed:
            return False
        kept = sorted(set(range(self.core.n)).difference(removed))
        core = subgraph(Graph(self.core.n, ends), kept)
        self.core, self.vertices = core, [self.vertices[v] for v in kept]
        self.eliminated, self._into = eliminated, targets
        if lower > self.lower:
            self.lower, self.witness = lower, lambda: self._clique(steps, clique)
        return True

    def _outer(self, vertices: array[int]) -> array[int]:
        """Return the graph's numbers for these vertices of the core. -1 stays -1."""
        if self.core is self.graph:
            return vertices
        return array("i", map([*self.vertices, -1].__getitem__, vertices))

    def _minor(self, removed: array[int], into: array[int]) -> BranchSets:
        return list(contracted(range(self.graph.n), zip(removed, into, strict=True)).values())

    def _clique(self, steps: int, clique: array[int]) -> BranchSets:
        done = islice(zip(self.eliminated, self._into, strict=True), steps)
        sets = contracted(range(self.graph.n), done)
        return [sets[v] for v in clique]
