"""Confirming the treewidth of a minor afresh."""

from __future__ import annotations

from acsep import pipeline
from acsep.check.minor import check_minor
from acsep.core.graph import Graph
from acsep.core.limits import Limits
from acsep.core.minor import Proof
from acsep.core.options import Options
from acsep.errors import InvalidError

SECOND_METHOD_CHECKPOINTS = 8_000
"""About twenty seconds of the kernel's work."""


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
