"""Check a graph, a decomposition of it, and a certificate of its lower bound."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager

from acsep.check.decomposition import check_decomposition
from acsep.cli.arguments import Parser, load_graph
from acsep.core import memory
from acsep.core.graph import Graph
from acsep.errors import DONE, NOT_PROVEN, InputError, InvalidError
from acsep.read import strict, td, text
from acsep.write import output


def main(arguments: list[str]) -> int:
    parser = Parser("check", __doc__)
    parser.add_graph("GRAPH", required=True)
    parser.add_argument("td", metavar="TD", nargs="?", help="the decomposition, or - for stdin")
    parser.option("--certificate FILE", "the lower bound's witness")
    parser.switch("--strict", "take only what the PACE validator takes")
    request = parser.parse_intermixed_args(arguments)
    graph = _strict_graph(request) if request.strict else load_graph(request)

    width = None
    if request.td:
        bags, edges = read_decomposition(request.td, graph, request.strict)
        width = check_decomposition(graph, bags, edges)
        lines = [f"valid: width {width}, {len(bags)} bags\n"]
    else:
        lines = [f"valid: {graph.n} vertices, {graph.m} edges\n"]
    status = DONE
    if request.certificate:
        lower, how = _confirmed(request.certificate, graph)
        lines.append(f"certificate: lower bound {lower}, {how}\n")
        if width == lower:
            lines.append(f"optimal: treewidth {width}\n")
        elif width is not None:
            lines.append(f"not proven optimal: treewidth between {lower} and {width}\n")
            status = NOT_PROVEN
    output.write("-", lines)
    return status


def read_decomposition(
    path: str, graph: Graph, strictly: bool = False
) -> tuple[list[list[int]], list[tuple[int, int]]]:
    data = text.load_bytes(path)
    with _judging("decomposition"):
        if strictly:
            return strict.read_td(data, graph.n)
        return td.read_td(text.decode(data), graph.n)


def _strict_graph(request: Namespace) -> Graph:
    data = text.load_bytes(request.file)
    with _judging("graph"):
        return strict.read_graph(text.decompressed(data))


def _confirmed(path: str, graph: Graph) -> tuple[int, str]:
    from acsep.certificates.confirm import confirm
    from acsep.read.certificate import read_certificate

    data = text.load_bytes(path)
    with _judging("certificate"):
        proof = read_certificate(text.decode(data), graph.n)
        how = confirm(graph, proof, memory.default_limit())
    return proof.width, f"confirmed on a minor of {len(proof.branch_sets)} vertices by {how}"


@contextmanager
def _judging(what: str) -> Iterator[None]:
    """A file that is being judged is invalid if it cannot be read."""
    try:
        yield
    except (InputError, InvalidError) as error:
        raise InvalidError(f"{what}: {error}") from None
