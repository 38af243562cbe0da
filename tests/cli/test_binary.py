import json

import cotengra
import networkx as nx
import numpy as np
import pytest
from cotengra.pathfinders.path_flowcutter import FlowCutterOptimizer

from acsep import kernel
from pace_instances import queen
from tests.support import ROOT, gr, run, td_width

DIST = ROOT / "dist"
pytestmark = pytest.mark.skipif(
    not (DIST / "tw-exact").exists(), reason="`make binary` has not been run"
)


def test_it_needs_no_python(tmp_path):
    bare = {"command": [DIST / "tw-exact"], "env": {"PATH": ""}, "cwd": tmp_path}
    result = run("-s", 1, stdin=gr(queen(6)), **bare)
    assert (result.returncode, result.stderr, td_width(queen(6), result.stdout)) == (0, "", 25)
    assert run("--version", **bare).stdout.endswith(f"kernel {kernel.variants()[0]}\n")


@pytest.mark.parametrize(
    "lines",
    [
        nx.generate_graphml,
        nx.generate_gexf,
        lambda graph: [json.dumps(nx.node_link_data(graph))],
        lambda graph: ["source,target", *(f'"v,{u}","v,{v}"' for u, v in graph.edges)],
    ],
    ids=["graphml", "gexf", "json", "csv"],
)
def test_it_has_the_parsers(lines):
    result = run("-v", stdin="\n".join(lines(nx.petersen_graph())), command=[DIST / "tw-exact"])
    assert "10 vertices, 15 edges" in result.stderr
    assert result.stdout.startswith("c lower bound 4, upper bound 4 (optimal)")


@pytest.mark.parametrize("shape", [(2, 2), (5, 5)])
def test_cotengra_contracts_with_it(shape):
    inputs, output, shapes, sizes = cotengra.utils.lattice_equation(shape, d_min=2, d_max=2)
    random = np.random.default_rng(1)
    arrays = [random.random(each) for each in shapes]
    optimizer = FlowCutterOptimizer(max_time=5, seed=1, executable=str(DIST / "tw-heuristic"))
    path = optimizer(list(map(set, inputs)), set(output), sizes)
    assert optimizer.out.startswith("c status ")
    ours, greedy = (
        cotengra.array_contract(arrays, inputs, output, optimize=way) for way in (path, "greedy")
    )
    assert ours == pytest.approx(greedy)
