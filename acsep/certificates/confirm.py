"""Confirming a certificate: by the independent verifier, or else by acsep's own searches."""

from __future__ import annotations

from collections.abc import Iterable

from acsep import pipeline
from acsep.check import verify
from acsep.check.minor import check_minor
from acsep.core.graph import Graph
from acsep.core.limits import Limits
from acsep.core.options import Options
from acsep.errors import InvalidError
from acsep.search.exact.separators import tiny_and_dense

VERIFIER_SECONDS = 10
"""The time for which the verifier may search, before acsep's far quicker searches take over."""
QUICK_CHECKPOINTS = 100
"""This is under a second of the kernel's work."""


def confirm(graph: Graph, lines: Iterable[str], memory_bytes: int | None = None) -> tuple[int, str]:
    """Return the certificate's lower bound, and how it was confirmed, or raise `InvalidError`."""
    try:
        claim = verify.parse(lines, graph.n)
        try:
            argument = verify.verify(graph.n, graph.edges(), claim, VERIFIER_SECONDS)
            how = f"{argument}, in the independent verifier"
        except verify.GaveUpError as error:
            if claim.evidence:  # The verifier gives up on evidence only if numpy is missing.
                raise ImportError(str(error), name="numpy") from None
            minor = check_minor(graph, claim.branch_sets)
            how = f"{_search(minor, claim.width, claim.method, memory_bytes)}, in acsep itself"
    except verify.WrongError as error:
        raise InvalidError(str(error)) from None
    return claim.width, f"confirmed on a minor of {len(claim.branch_sets)} vertices by {how}"


def _search(minor: Graph, width: int, found_by: str, memory_bytes: int | None) -> str:
    """Return the name of the search that confirms the minor's treewidth.

    A search other than the one that found the minor comes first, with no preprocessing. Only if
    that costs too much does the solver as a whole take over.
    """

    def holds(options: Options, limits: Limits) -> bool:
        answer = pipeline.solve(minor, options, limits)
        if answer.upper < width:
            raise InvalidError(f"the minor has treewidth at most {answer.upper}, not {width}")
        return answer.lower >= width

    other = "blocks" if found_by == "separators" else "separators"
    second = Options(at_most=width - 1, method=other, preprocess=False, symmetry=False)
    if holds(second, Limits(None, memory_bytes, QUICK_CHECKPOINTS)):
        return f"the search over {other}"
    # On a tiny dense minor the default plan also ends with the search over separators, but first
    # spends time on looking for a narrower order.
    method = "separators" if tiny_and_dense(minor.n, width) else "auto"
    last = Options(at_most=width - 1, seed=1, method=method, symmetry=False)
    if not holds(last, Limits(None, memory_bytes)):
        raise MemoryError  # That is the only limit of this search.
    return "the default search" if method == "auto" else "the search over separators"
