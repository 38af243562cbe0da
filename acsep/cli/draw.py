"""Draw a decomposition of a graph, or its atoms, as an SVG or a PNG."""

from __future__ import annotations

from acsep import pipeline
from acsep.check.decomposition import check_decomposition
from acsep.cli.arguments import Parser, load_graph, preprocessing_options, seconds
from acsep.cli.atoms import checked_atoms
from acsep.cli.check import read_answer
from acsep.core import memory
from acsep.core.bag_tree import Tree
from acsep.core.limits import Limits
from acsep.errors import DONE, NOT_PROVEN, optional
from acsep.write import output
from acsep.write.picture import picture


def main(arguments: list[str]) -> int:
    parser = Parser("draw", __doc__)
    parser.add_graph("GRAPH")
    parser.add_argument("td", metavar="TD", nargs="?", help="the decomposition (default: solve)")
    parser.option("-o --output OUT", "a .svg or .png file (default: SVG on stdout)", default="-")
    parser.switch("--atoms", "draw the atoms")
    parser.option("--time-limit SECONDS", "for solving", type=seconds)
    parser.add_preprocessing()
    request = parser.parse_intermixed_args(arguments)
    kind = "svg" if request.output == "-" else request.output.lower().rpartition(".")[2]
    if kind not in ("svg", "png"):
        parser.error("the picture's name must end in .svg or .png")
    if request.atoms and request.td:
        parser.error("give --atoms or a decomposition, not both")
    optional("matplotlib")
    graph = load_graph(request)

    status = DONE
    if request.atoms:
        tree = checked_atoms(graph, request)
        title = f"{len(tree.bags)} atoms, the largest of {tree.width + 1} vertices"
    elif request.td:
        stored = read_answer(request.td, graph)
        bags, edges = stored.bags, stored.edges
        title = f"width {check_decomposition(graph, bags, edges)}"
        tree = Tree.from_edges(bags, edges)
    else:
        options = preprocessing_options(request)
        answer = pipeline.solve(graph, options, Limits(request.time_limit, memory.default_limit()))
        tree, title = answer.tree, f"treewidth {answer.upper}"
        if not answer.optimal:
            status, title = NOT_PROVEN, f"width {answer.upper}, lower bound {answer.lower}"
    output.write_bytes(request.output, [picture(graph, tree, title, kind)])
    return status
