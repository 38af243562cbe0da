"""Minors, which witness lower bounds: the treewidth of a graph is at least that of any minor."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence

from acsep.core.graph import Graph

BranchSets = list[list[int]]
"""A minor: for each of its vertices, the connected set of the graph that is contracted into it."""
Lift = Callable[[BranchSets], BranchSets]
"""A function that turns a minor of a smaller graph into a minor of the graph it was made from."""
Witness = Callable[[], BranchSets]
"""A function that builds a minor, so that the work is done only if a certificate is wanted."""


class Argument:
    """The reason why a minor has a certain treewidth. This base class needs no further evidence."""

    has_evidence = False

    def __init__(self, method: str) -> None:
        self.method = method
        """The argument's name in a certificate."""

    def supports(self, minor: Graph, width: int) -> bool:
        """Return False if a check of the evidence shows that it does not prove this treewidth."""
        if self.method == "degree":
            return min(map(len, minor.adjacency()), default=-1) >= width
        return minor.n > width

    def evidence(self, minor: Graph) -> Iterator[str]:
        """Return the lines that a certificate holds after the branch sets."""
        return iter(())


DEGREE, BLOCKS, SEPARATORS = Argument("degree"), Argument("blocks"), Argument("separators")
"""The minor's least degree is the bound, or one of the two exhaustive searches has proven it."""


class Proof:
    """The claim that a minor has at least this treewidth, with the argument for it.

    The last `universal` branch sets are adjacent to all others, so each adds one to the treewidth.
    The argument is about the minor without them.
    """

    def __init__(
        self, width: int, branch_sets: BranchSets, argument: Argument, universal: int = 0
    ) -> None:
        self.width = width
        self.branch_sets = branch_sets
        self.argument = argument
        self.universal = universal
        self.evidence: list[str] = []
        """The argument's evidence, as the lines of a certificate, once the proof is checked."""


def contracted(vertices: Iterable[int], steps: Iterable[tuple[int, int]]) -> dict[int, list[int]]:
    """Return the branch set of each vertex that is left after the steps.

    A step (v, into) contracts v into its neighbour, or deletes v if `into` is -1.
    """
    sets = {v: [v] for v in vertices}
    for v, into in steps:
        moved = sets.pop(v)
        if into >= 0:
            if len(moved) > len(sets[into]):
                moved, sets[into] = sets[into], moved
            sets[into] += moved
    return sets


def compose(inner: BranchSets, outer: BranchSets) -> BranchSets:
    """Return `inner`, which is a minor of the minor `outer`, as a minor of the graph itself."""
    return [[v for vertex in branch_set for v in outer[vertex]] for branch_set in inner]


def renumbering(vertices: Sequence[int]) -> Lift:
    """Return the lift from the subgraph on these vertices, numbered in this order."""
    return lambda minor: [[vertices[v] for v in branch_set] for branch_set in minor]
