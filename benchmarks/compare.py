"""Time acsep and any peers on a set of graphs, in one run. Run it again to resume."""

from __future__ import annotations

import argparse
import os
import shlex
import statistics
from functools import partial
from pathlib import Path
from random import Random

from acsep.batch import graphs
from acsep.batch.process import own_command
from acsep.batch.runner import run_all
from acsep.batch.table import Row, Table, aligned
from benchmarks.timing import COLUMNS, Cores, timed_run


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, epilog=timed_run.__doc__)
    add = parser.add_argument
    add("paths", metavar="PATH", nargs="+", help=".gr or .col files, or folders of them")
    add("-o", "--output", type=Path, required=True, help="the CSV of results")
    add(
        "--peer",
        metavar="NAME=COMMAND",
        action="append",
        default=[],
        help="{acsep} is acsep's command",
    )
    add("--arguments", default="", help="for acsep")
    add("--widths", metavar="CSV", help="known widths, in the columns name and treewidth")
    add("--limit", type=float, default=30, help="seconds, then a run is killed (default: 30)")
    add("--jobs", type=int, default=1, help="runs at a time")
    add("--cores", type=int, default=1, help="for each run")
    add("--shuffle", metavar="SEED", type=int, help="renumber the vertices")
    add(
        "--sample",
        metavar="N",
        type=int,
        help="run the peers on only so many graphs, drawn at random",
    )
    return parser.parse_args()


def main() -> None:
    request = parse()
    files = graphs.find(request.paths)
    solvers = {"acsep": [*own_command(), *shlex.split(request.arguments)]}
    for name, _, command in (peer.partition("=") for peer in request.peer):
        solvers[name] = shlex.split(command.replace("{acsep}", shlex.join(own_command())))
    os.makedirs(request.output.parent, exist_ok=True)
    table = Table(str(request.output), COLUMNS, key=("graph", "solver"))
    cores = Cores(request.jobs, request.cores)
    order = Random(0).sample(list(files), len(files))
    # The solvers take turns on each graph, so that a slow spell of the machine meets them all.
    tasks = {
        (name, solver): partial(
            tuple, (command, files[name], request.limit, request.shuffle, cores)
        )
        for rank, name in enumerate(order)
        for solver, command in solvers.items()
        if not table.get(name, solver)
        and (solver == "acsep" or rank < (request.sample or len(files)))
    }

    def record(key: tuple[str, str], result: Row | Exception) -> None:
        if isinstance(result, Exception):
            raise SystemExit(f"{key[1]} on {key[0]}: {result}")
        table.add({"graph": key[0], "solver": key[1], **result})

    run_all(timed_run, tasks, record, request.jobs)
    table.rewrite()
    known = graphs.known_widths(request.widths) if request.widths else {}
    rows = [summary(table, solver, list(files), known, request.limit) for solver in solvers]
    print(*aligned(rows, list(rows[0])), sep="", end="")


def summary(
    table: Table, solver: str, names: list[str], known: dict[str, int], limit: float
) -> Row:
    """A run with no proven answer counts as the limit. Ratios are of this solver to acsep."""
    pairs = [
        (row, own)
        for name in names
        if (row := table.get(name, solver)) and (own := table.get(name, "acsep"))
    ]

    def cost(row: Row) -> float:
        return float(row["seconds"]) if row["status"] == "solved" else limit

    solved = [row for row, _ in pairs if row["status"] == "solved"]
    memory = [int(row["memory_mib"]) for row in solved] or [0]
    widths = [
        max(int(row["width"]), 1) / max(int(own["width"]), 1)
        for row, own in pairs
        if row["width"] and own["width"]
    ]
    times = [cost(row) / cost(own) for row, own in pairs]
    wrong = sum(known.get(row["graph"], int(row["width"])) != int(row["width"]) for row in solved)
    return {
        "solver": solver,
        "solved": f"{len(solved)}/{len(pairs)}",
        "in 10 s": str(sum(cost(row) <= 10 for row in solved)),
        "wrong": str(wrong + sum(row["status"] == "invalid" for row, _ in pairs)),
        "median s": f"{statistics.median(cost(row) for row, _ in pairs):.3f}",
        "most s": f"{max(map(cost, solved), default=0):.2f}",
        "total s": f"{sum(cost(row) for row, _ in pairs):.1f}",
        "time ratio": f"{statistics.geometric_mean(times):.2f}",
        "width ratio": f"{statistics.geometric_mean(widths or [1]):.3f}",
        "median MiB": f"{statistics.median(memory):.0f}",
        "most MiB": str(max(memory)),
    }


if __name__ == "__main__":
    main()
