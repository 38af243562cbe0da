"""Peers as commands that print JSON: `pyagrum FILE.bif`, or `cotengra FILE.json SECONDS`."""

import json
import sys
from math import prod

from acsep.read import read_graph, text


def pyagrum_tables(path: str) -> dict[str, int]:
    """It gets the structure alone, since its own reader refuses some names of states."""
    import pyagrum

    graph, network = read_graph(path), pyagrum.BayesNet()
    assert graph.sizes and graph.tensors
    for v, size in enumerate(graph.sizes):
        network.add(pyagrum.RangeVariable(f"v{v}", "", 1, size), v)
    for child, *parents in graph.tensors[:-1]:
        for parent in parents:
            network.addArc(parent, child)
    tree = pyagrum.JunctionTreeGenerator().junctionTree(network)
    tables = [prod(graph.sizes[v] for v in tree.clique(node)) for node in tree.nodes()]
    return {"largest-table": max(tables), "total-table": sum(tables)}


def cotengra_path(path: str, seconds: float) -> list[tuple[int, ...]]:
    import cotengra
    import kahypar  # noqa: F401 (without it, cotengra would silently use other methods)

    network = json.loads(text.load(path).content)
    symbol = {index: cotengra.get_symbol(i) for i, index in enumerate(network["size_dict"])}
    *inputs, output = (
        [symbol[x] for x in each] for each in (*network["inputs"], network["output"])
    )
    optimizer = cotengra.HyperOptimizer(max_time=seconds, max_repeats=10**9, parallel=False)
    tree = optimizer.search(inputs, output, {symbol[x]: n for x, n in network["size_dict"].items()})
    return list(tree.get_path())


if __name__ == "__main__":
    if sys.argv[1] == "pyagrum":
        print(json.dumps(pyagrum_tables(sys.argv[2])))
    else:
        print(json.dumps(cotengra_path(sys.argv[2], float(sys.argv[3]))))
