"""Minors, as the witnesses of lower bounds: treewidth never grows when a minor is taken."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

CERTIFICATE_VERSION = 1
"""Of the file that a `Proof` is stored in."""

BranchSets = list[list[int]]
"""A minor: for each of its vertices, the disjoint connected set that is contracted into it."""

Lift = Callable[[BranchSets], BranchSets]
Witness = Callable[[], BranchSets]
"""A minor that is only built if someone asks for it."""


class Proof:
    """The claim that a minor has at least this treewidth, and the method that showed it."""

    def __init__(self, width: int, branch_sets: BranchSets, method: str) -> None:
        self.width = width
        self.branch_sets = branch_sets
        self.method = method


def contracted(vertices: Iterable[int], steps: Iterable[tuple[int, int]]) -> dict[int, list[int]]:
    """The branch set of each vertex that survives the steps (v, into). Into -1 deletes v."""
    sets = {v: [v] for v in vertices}
    for v, into in steps:
        moved = sets.pop(v)
        if into >= 0:
            if len(moved) > len(sets[into]):
                moved, sets[into] = sets[into], moved
            sets[into] += moved
    return sets


def compose(inner: BranchSets, outer: BranchSets) -> BranchSets:
    """A minor of the minor `outer`, as a minor of the graph itself."""
    return [[v for vertex in branch_set for v in outer[vertex]] for branch_set in inner]


def renumbering(vertices: Sequence[int]) -> Lift:
    return lambda minor: [[vertices[v] for v in branch_set] for branch_set in minor]
