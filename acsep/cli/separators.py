"""List almost-clique minimal separators, one to a line."""

from __future__ import annotations

from acsep.cli.arguments import Parser, load_graph
from acsep.core.bits import members
from acsep.core.options import LISTINGS
from acsep.errors import DONE
from acsep.preprocess.decompose import dense, list_separators
from acsep.preprocess.listing import all_separators, extend_to_maximal
from acsep.write import output
from acsep.write.td import printable


def main(arguments: list[str]) -> int:
    parser = Parser("separators", __doc__)
    parser.add_graph()
    parser.add_output()
    parser.add_triangulation()
    parser.choice("--listing", (*LISTINGS, "all", "minor-safe"))
    parser.switch("--maximal", "extend the list to a maximal non-crossing set")
    request = parser.parse_args(arguments)
    if request.maximal and request.listing == "all":
        parser.error("--listing all has crossing separators, so it cannot be made --maximal")
    graph = load_graph(request)
    rows = dense(graph)
    found = list_separators(rows, request.listing, request.triangulation)
    if request.maximal:
        found = extend_to_maximal(rows, found, all_separators(rows))
    words = [printable(graph.name(v), spaces=False) for v in range(graph.n)]
    output.write(
        request.output, (" ".join(words[v] for v in members(each)) + "\n" for each in found)
    )
    return DONE
