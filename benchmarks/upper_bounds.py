"""Widths under a time limit, on 52 graphs beyond exact reach. Run it again to resume."""

from __future__ import annotations

import argparse
import json
import shlex
import statistics
import sys
from collections.abc import Iterator
from functools import partial
from itertools import chain, combinations
from pathlib import Path

from acsep.batch.process import own_command
from acsep.batch.runner import run_all
from acsep.batch.table import Row, Table
from acsep.core.graph import Graph
from acsep.read import read_graph, text
from acsep.write.pace import format_graph
from benchmarks.timing import COLUMNS, Cores, shuffled, timed_run

DIMACS = ("le450_5a", "le450_25a", "le450_15c", "DSJC250.1", "DSJC500.1", "school1")
LARGE_EDGES, QUICK_EDGES = 100_000, 20_000
GOATD = [sys.executable, str(Path(__file__).with_name("heuristic_peers.py")), "goatd"]
RATIOS = (
    ("heuristic", "goatd"),
    ("heuristic", "earlier"),
    ("heuristic 1 s", "goatd 1 s"),
    ("default", "heuristic"),
    ("2 threads", "heuristic 1.8x"),
)


def line_graph(path: Path) -> Graph:
    """A vertex for each index, and a clique for each tensor and for the output."""
    network = json.loads(text.load(str(path)).content)
    number: dict[str, int] = {}
    cliques = [
        sorted({number.setdefault(index, len(number)) for index in tensor})
        for tensor in (*network["inputs"], network["output"])
    ]
    edges = chain.from_iterable(combinations(clique, 2) for clique in cliques)
    return Graph.from_edges(len(number), sorted(set(edges)))


def prepared(data: Path, folder: Path, seed: int) -> Iterator[Path]:
    """Each graph as a `.gr` file, with its vertices shuffled."""
    sources = sorted([*data.glob("pace2017-heuristic/*.gr*"), *data.glob("networks/*.json*")])
    folder.mkdir(parents=True, exist_ok=True)
    for source in sources + [data / "dimacs" / f"{name}.col.xz" for name in DIMACS]:
        path = folder / f"{source.name.removesuffix('.xz').rpartition('.')[0]}.gr"
        if not path.exists():
            graph = line_graph(source) if ".json" in source.name else read_graph(str(source))
            edges = {(min(edge), max(edge)) for edge in graph.edges() if edge[0] != edge[1]}
            plain = format_graph(Graph.from_edges(graph.n, sorted(edges)), [])
            path.write_bytes(shuffled(plain.encode(), seed))
        yield path


def commands(path: Path, earlier: str | None) -> dict[str, list[str]]:
    with path.open() as file:
        edges = int(file.readline().split()[3])
    seconds = 20 if edges > LARGE_EDGES else 10
    heuristic = [*own_command(), "--heuristic", "--time-limit"]
    runs = {
        "heuristic": [*heuristic, str(seconds)],
        "goatd": [*GOATD, str(seconds)],
        "default": [*own_command(), "--time-limit", str(seconds)],
        "heuristic 1.8x": [*heuristic, str(1.8 * seconds)],
        "2 threads": [*heuristic, str(seconds), "--threads", "2"],
    }
    if earlier:
        runs["earlier"] = [*shlex.split(earlier), "--heuristic", "--time-limit", str(seconds)]
    if edges <= QUICK_EDGES:
        runs |= {"heuristic 1 s": [*heuristic, "1"], "goatd 1 s": [*GOATD, "1"]}
    return runs


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("data", type=Path, help="the folder with pace2017-heuristic/, networks/ and dimacs/")
    add("-o", "--output", type=Path, required=True, help="the CSV of results")
    add("--earlier", metavar="COMMAND", help="an earlier release of acsep")
    add("--only", metavar="RUN", action="append", help="just these runs, such as goatd")
    add("--jobs", type=int, default=1, help="cores to use")
    add("--shuffle", metavar="SEED", type=int, default=1)
    request = parser.parse_args()
    folder = request.output.with_name(f"shuffled-{request.shuffle}")
    paths = list(prepared(request.data, folder, request.shuffle))
    table = Table(str(request.output), COLUMNS, key=("graph", "solver"))

    def record(key: tuple[str, str], result: Row | Exception) -> None:
        if isinstance(result, Exception):
            raise SystemExit(f"{key[1]} on {key[0]}: {result}")
        table.add({"graph": key[0], "solver": key[1], **result})

    for each in range(1, min(request.jobs, 2) + 1):
        cores = Cores(request.jobs // each, each)
        tasks = {
            (path.stem, name): partial(tuple, (command, str(path), 300, None, cores))
            for path in paths
            for name, command in commands(path, request.earlier).items()
            if ("--threads" in command) == (each == 2)
            and name in (request.only or [name])
            and not table.get(path.stem, name)
        }
        run_all(timed_run, tasks, record, request.jobs // each)
    table.rewrite()
    print(*report(table, [path.stem for path in paths]), sep="\n")


def report(table: Table, graphs: list[str]) -> Iterator[str]:
    """In Markdown: every row, and then the ratios."""
    names = list(dict.fromkeys(chain.from_iterable(RATIOS)))

    def cell(graph: str, name: str, column: str = "width") -> str:
        return (table.get(graph, name) or {}).get(column, "")

    yield f"| Graph | {' | '.join(names)} | goatd's seconds |"
    yield "| --- |" + " ---: |" * (len(names) + 1)
    for graph in graphs:
        taken = f"{float(cell(graph, 'goatd', 'seconds') or 0):.1f}"
        yield f"| {graph} | {' | '.join(cell(graph, name) for name in names)} | {taken} |"
    yield "\n| Widths | Geometric mean | Worst | Wins | Ties | Losses |\n|" + " --- |" * 6
    for ours, theirs in RATIOS:
        both = [graph for graph in graphs if cell(graph, ours) and cell(graph, theirs)]
        if ratios := {g: int(cell(g, ours)) / int(cell(g, theirs)) for g in both}:
            worst, values = max(ratios, key=ratios.__getitem__), list(ratios.values())
            yield (
                f"| {ours} over {theirs} | {statistics.geometric_mean(values):.3f} "
                f"| {ratios[worst]:.3f}, {worst} | {sum(x < 1 for x in values)} "
                f"| {values.count(1)} | {sum(x > 1 for x in values)} |"
            )
    own = [row for row in table.rows.values() if not row["solver"].startswith(("goatd", "earl"))]
    yield f"\nMost memory: {max((int(row['memory_mib']) for row in own), default=0)} MiB"
    for row in table.rows.values():
        if row["status"] not in ("solved", "unproven"):
            yield f"{row['solver']} on {row['graph']}: {row['status']}"


if __name__ == "__main__":
    main()
