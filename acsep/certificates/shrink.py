"""Making the minor of a lower bound small, so that its certificate is quick to check."""

from __future__ import annotations

from acsep import kernel
from acsep.check.minor import check_minor
from acsep.core.bits import DENSE_LIMIT, Rows, fill
from acsep.core.graph import Graph
from acsep.core.limits import Limits, Stop
from acsep.core.minor import BranchSets, Proof, compose, contracted
from acsep.kernel.subgraphs import minor_graph
from acsep.search.exact.recursion import ContractionSearch

SHRINKING_WORK = 600_000_000


def shrink(graph: Graph, proof: Proof, limits: Limits) -> Proof:
    """Contract a search's minor for as long as it keeps its treewidth and the budget lasts."""
    if (
        proof.argument.method not in ("blocks", "separators")
        or len(proof.branch_sets) > DENSE_LIMIT
    ):
        return proof
    rows = check_minor(graph, proof.branch_sets).rows()
    needed, work = [0] * len(rows), 0  # `needed` has the edges whose contraction lowers the width.
    count = len(rows)
    try:
        with limits:
            while len(rows) > proof.width + 1:
                # Many edges are contracted at once, and half as many after each failure.
                count = max(1, min(count, (len(rows) - proof.width) // 4))
                if not (
                    edges := kernel.choose_contractions(rows, needed, [0] * len(rows), count, work)
                ):
                    break
                sets = list(contracted(range(len(rows)), edges).values())
                search = ContractionSearch(_contracted(rows, sets), proof.width - 1, 0)
                if any(work + search.work > SHRINKING_WORK for _ in search.steps()):
                    break
                work += search.work
                if search.bags is None:
                    sets = compose(search.minor(), sets)
                    rows, needed = _contracted(rows, sets), _contracted(needed, sets)
                    proof = Proof(proof.width, compose(sets, proof.branch_sets), search.argument)
                elif count == 1:
                    fill(needed, sum(1 << v for v in edges[0]))
                else:
                    count //= 2
    except (Stop, MemoryError):
        pass
    return proof


def _contracted(rows: Rows, sets: BranchSets) -> Rows:
    return minor_graph(Graph(len(rows), kernel.ends_of_rows(rows)), sets).rows()
