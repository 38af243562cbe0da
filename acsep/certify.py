"""Making a lower bound's minor small, and confirming its treewidth afresh."""

from __future__ import annotations

from acsep import kernel, pipeline
from acsep.bits import DENSE_LIMIT, Rows, fill, members
from acsep.check import check_minor
from acsep.errors import InvalidError
from acsep.exact.recursion import Recursion
from acsep.graph import Graph
from acsep.limits import Limits, Stop
from acsep.minor import BranchSets, Proof, compose, contracted
from acsep.options import Options

SHRINKING_WORK = 600_000_000
SECOND_METHOD_CHECKPOINTS = 8_000
"""About twenty seconds of the kernel's work."""


def shrink(graph: Graph, proof: Proof, limits: Limits) -> Proof:
    """Contract the minor for as long as it keeps its treewidth and the budget lasts."""
    if proof.method == "degree" or len(proof.branch_sets) > DENSE_LIMIT:
        return proof
    rows = check_minor(graph, proof.branch_sets).rows()
    marks, work = [0] * len(rows), 0
    try:
        with limits:
            while edges := kernel.choose_contractions(rows, marks, [0] * len(rows), 1, 0):
                if len(rows) <= proof.width + 1:
                    break
                sets = list(contracted(range(len(rows)), edges).values())
                recursion = Recursion(_contracted(rows, sets), proof.width - 1, 0)
                if any(work + recursion.work > SHRINKING_WORK for _ in recursion.steps()):
                    break
                work += recursion.work
                if recursion.bags is None:
                    sets = compose(recursion.minor(), sets)
                    rows, marks = _contracted(rows, sets), _contracted(marks, sets)
                    proof = Proof(proof.width, compose(sets, proof.branch_sets), recursion.method)
                else:
                    fill(marks, sum(1 << v for v in edges[0]))
    except (Stop, MemoryError):
        pass
    return proof


def _contracted(rows: Rows, sets: BranchSets) -> Rows:
    home = {v: index for index, branch_set in enumerate(sets) for v in branch_set}
    result = [0] * len(sets)
    for v, row in enumerate(rows):
        for u in members(row):
            if home[u] != home[v]:
                result[home[v]] |= 1 << home[u]
    return result


def confirm(graph: Graph, proof: Proof, memory_bytes: int | None = None) -> str:
    """Say how the claim was confirmed, or raise `InvalidError`.

    The plainest argument comes first. Then comes a search other than the one that found the minor,
    with no preprocessing, and only if that costs too much, the solver as a whole.
    """
    minor, width = check_minor(graph, proof.branch_sets), proof.width
    if min(map(len, minor.adjacency()), default=-1) >= width:
        return "its minimum degree"
    other = "blocks" if proof.method == "separators" else "separators"
    for how, options, countdown in (
        (
            f"the search over {other}",
            Options(at_most=width - 1, method=other, preprocess=False),
            SECOND_METHOD_CHECKPOINTS,
        ),
        ("the default search", Options(at_most=width - 1, seed=1), None),
    ):
        answer = pipeline.solve(minor, options, Limits(None, memory_bytes, countdown))
        if answer.lower >= width:
            return how
        if answer.upper < width:
            raise InvalidError(f"the minor has treewidth at most {answer.upper}, not {width}")
    raise MemoryError
