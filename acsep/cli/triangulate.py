"""Triangulate a graph: minimally (mmaf, mmd, mcs-m), or along a greedy order (md, mf, maf)."""

from __future__ import annotations

from acsep.check.decomposition import check_decomposition
from acsep.cli.arguments import Parser, load_graph
from acsep.core.bits import fill, set_of
from acsep.core.graph import Graph
from acsep.core.options import RULES, TRIANGULATIONS
from acsep.errors import DONE
from acsep.preprocess.decompose import dense, elimination_order
from acsep.triangulate.orders import tree_of_order
from acsep.write import output
from acsep.write.pace import format_graph
from acsep.write.td import format_td, name_comments
from acsep.write.views import format_order


def main(arguments: list[str]) -> int:
    parser = Parser("triangulate", __doc__)
    parser.add_graph()
    parser.add_output()
    parser.choice("--method", TRIANGULATIONS + RULES)
    parser.choice("--output-format", ("td", "order", "gr"), "its clique tree, its order, or itself")
    request = parser.parse_args(arguments)
    graph = load_graph(request)
    rows = dense(graph)
    order = elimination_order(rows, request.method)
    tree = tree_of_order(graph, order)
    check_decomposition(graph, tree.bags, tree.edges())
    if request.output_format == "td":
        output.write(
            request.output, format_td(graph, tree, [f"width {tree.width} by {request.method}"])
        )
    elif request.output_format == "order":
        output.write(request.output, format_order(graph, order))
    else:
        for bag in tree.bags:
            fill(rows, set_of(bag))
        output.write(request.output, [format_graph(Graph.from_rows(rows), name_comments(graph))])
    return DONE
