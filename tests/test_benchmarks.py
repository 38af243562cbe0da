import lzma
import sys
import tarfile
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler
from threading import Thread

import pytest

from benchmarks.paper.experiment import measure
from pace_instances import cycle, petersen
from tests.support import ROOT, gr, needs_kernel, run


def module(name, *arguments):
    return run("-m", f"benchmarks.{name}", *arguments, command=[sys.executable], cwd=ROOT)


def test_download_from_a_local_server(tmp_path):
    (tmp_path / "graph").write_text(gr(petersen()))
    with tarfile.open(tmp_path / "all.tar.gz", "w:gz") as archive:
        for name in ("x/gr/exact/ex001.gr.xz", "x/he002.gr", "../../other.gr", "x/ex001.td"):
            archive.add(tmp_path / "graph", name)
    with HTTPServer(
        ("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path)
    ) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        url, out = f"http://127.0.0.1:{server.server_port}", tmp_path / "out"
        result = module("download", out, f"{url}/all.tar.gz", f"{url}/missing")
        server.shutdown()
    found = sorted(str(path.relative_to(out)) for path in out.glob("*/*"))
    assert found == [
        "pace2017-bonus/other.gr",
        "pace2017-exact/ex001.gr.xz",
        "pace2017-heuristic/he002.gr",
    ]
    assert (result.returncode, result.stderr.count("\n"), "404" in result.stderr) == (1, 1, True)


def test_the_estimate_for_a_divided_search():
    from benchmarks.cluster import divided_gain

    assert divided_gain(10, 6, 1, 8) == pytest.approx(10 / 3)  # 2 s stay, and 8 s are divided
    assert divided_gain(10, 11, 1, 8) == 1
    assert divided_gain(10, 4, 2, 8) == pytest.approx(10 / 3)


def test_make_validate_holds_a_download_against_its_published_widths(tmp_path):
    if not any(ROOT.glob("build/kernel/installed-*")):
        pytest.skip("`make` has not been run")
    files = {
        "a/gr/exact/ex001.gr.xz": gr(petersen()),
        "a/gr/exact/ex002.gr.xz": gr(cycle(5)),
        "a/td/exact/ex001.td.xz": "s td 6 5 10\n",
        "a/td/exact/ex002.td.xz": "c one too wide\ns td 2 4 5\n",
        "b/gr/open.gr.xz": gr(cycle(5)),
        "b/gr/x_4x4#8.gaifman_3.gr.xz": gr(cycle(5)),
        "b/td/x_4x4#8.gaifman_3.td.xz": "s td 3 3 5\n",
    }
    with tarfile.open(tmp_path / "all.tar.gz", "w:gz") as archive:
        for name, content in files.items():
            (tmp_path / "file").write_bytes(lzma.compress(content.encode()))
            archive.add(tmp_path / "file", name)
    assert module("download", tmp_path, (tmp_path / "all.tar.gz").as_uri()).returncode == 0

    def validate(folder):
        result = run("-s", "validate", f"INSTANCES={tmp_path}/{folder}", command=["make"], cwd=ROOT)
        return result.returncode, [line.split() for line in result.stdout.splitlines()[1:-1]]

    status, rows = validate("pace2017-exact")
    assert status != 0
    assert [row[:5] for row in rows] == [
        ["ex001", "optimal", "4", "4", "4"],
        ["ex002", "wrong", "2", "2", "3"],
    ]
    status, rows = validate("pace2017-bonus/")
    assert status == 0
    assert [row[:-2] for row in rows] == [
        ["open", "optimal", "2", "2"],
        ["x_4x4#8.gaifman_3", "optimal", "2", "2", "2"],
    ]


@needs_kernel
def test_compare_tells_slow_wrong_and_invalid_peers_apart(tmp_path):
    (tmp_path / "a.gr").write_text(gr(petersen()))
    (tmp_path / "w.csv").write_text("name,treewidth\na,4\n")
    peers = [
        "same={acsep} {in} -o {out}",
        "slow=sleep 60",
        "wrong=echo c width 5",
        "invalid=echo s td 0 0 10",
    ]
    options = [
        "-o",
        tmp_path / "t.csv",
        "--limit",
        4,
        "--widths",
        tmp_path / "w.csv",
        "--shuffle",
        1,
    ]
    result = module("compare", tmp_path / "a.gr", *options, *(f"--peer={peer}" for peer in peers))
    assert [line.split()[:4] for line in result.stdout.splitlines()[1:]] == [
        ["acsep", "1/1", "1", "0"],
        ["same", "1/1", "1", "0"],
        ["slow", "0/1", "0", "0"],
        ["wrong", "1/1", "1", "1"],
        ["invalid", "0/1", "0", "1"],
    ]


@needs_kernel
def test_the_papers_experiments_run_and_resume(tmp_path):
    for folder, name, graph in (
        ("pace2017-exact", "a", cycle(6)),
        ("pace2017-exact", "b", petersen()),
        ("dimacs", "c", cycle(5)),
    ):
        (tmp_path / folder).mkdir(exist_ok=True)
        (tmp_path / folder / f"{name}.gr").write_text(gr(graph))
    first, second = (module("paper", tmp_path, "-o", tmp_path / "out") for _ in range(2))
    assert first.stdout == second.stdout
    assert (
        "| Exact graphs with no almost-clique minimal separator | 9 of 200 | 1 of 2 |"
        in first.stdout
    )
    assert len(list((tmp_path / "out").glob("*.png"))) == 3
    (tmp_path / "dimacs/d.gr").write_text("p tw 1")
    third = module("paper", tmp_path, "-o", tmp_path / "out")
    assert (third.returncode, third.stdout) == (1, "")
    assert "1 of the 2 graphs in dimacs have failed" in third.stderr


def test_the_papers_experiment_solves_atoms_with_their_fill(tmp_path):
    """With every edge subdivided, the one large atom has no edges but the fill."""
    edges = [(v + 1, 11 + i) for i, edge in enumerate(petersen().edges()) for v in edge]
    (path := tmp_path / "a.gr").write_text("p tw 25 30\n" + "".join(f"{u} {v}\n" for u, v in edges))
    assert measure(str(path), exact=True)["treewidth"] == 4
