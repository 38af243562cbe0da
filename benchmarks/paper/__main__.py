"""Run the paper's experiments, or resume them, then print the tables and draw the figures."""

from __future__ import annotations

import argparse
import json
import os
import sys
from functools import partial
from pathlib import Path

from acsep.batch import graphs
from acsep.batch.process import measure
from acsep.batch.runner import run_all
from acsep.batch.table import Row, Table
from benchmarks.paper import figures, report
from benchmarks.paper.experiment import COLUMNS
from benchmarks.timing import Cores


def experiment(path: str, name: str, limit: float, cores: Cores) -> Row:
    with cores.pinned():
        outcome = measure([sys.executable, "-m", "benchmarks.paper.experiment", path, name], limit)
    if outcome.status:
        raise RuntimeError(outcome.complaint)
    return {column: str(value) for column, value in json.loads(outcome.stdout).items()}


def run_set(name: str, request: argparse.Namespace) -> report.Results:
    if not (request.data / name).is_dir():
        print(f"{request.data / name} is missing, and is left out", file=sys.stderr)
        return {}
    table = Table(str(request.output / f"{name}.csv"), COLUMNS, key=("graph",))
    cores = Cores(request.jobs, 1)

    def record(graph: str, result: Row | Exception) -> None:
        if isinstance(result, Exception):
            print(f"{graph} has failed: {result}", file=sys.stderr)
        else:
            table.add({"graph": graph, **result})

    # The slowest come first, so that no core is left waiting for one at the end.
    found = graphs.find([str(request.data / name)])
    files = dict(sorted(found.items(), key=lambda item: -os.path.getsize(item[1])))
    tasks = {
        graph: partial(tuple, (path, name, request.limit, cores))
        for graph, path in files.items()
        if not table.get(graph)
    }
    run_all(experiment, tasks, record, request.jobs)
    if failed := sum(not table.get(graph) for graph in files):
        sys.exit(
            f"{failed} of the {len(files)} graphs in {name} have failed, so there is no report"
        )
    return {
        row["graph"]: {column: float(row[column]) for column in COLUMNS[1:] if row[column]}
        for row in table.rows.values()
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds pace2017-exact and dimacs")
    parser.add_argument("-o", "--output", type=Path, default=Path("results/paper"))
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--limit", type=float, default=7200, help="seconds for each graph")
    request = parser.parse_args()
    request.output.mkdir(parents=True, exist_ok=True)
    exact, dimacs = (run_set(name, request) for name in ("pace2017-exact", "dimacs"))
    if not exact:
        sys.exit("there are no exact graphs: run `make instances`")
    text = "\n".join(report.lines(exact, dimacs)) + "\n"
    (request.output / "report.md").write_text(text, encoding="utf-8")
    print(text, end="")
    figures.draw(exact, dimacs, request.output)


if __name__ == "__main__":
    main()
