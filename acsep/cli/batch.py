"""Solve and check many graphs. Run the same command again to resume."""

from __future__ import annotations

import gc
import os
import signal
from argparse import Namespace
from collections import Counter

from acsep import memory
from acsep.batch import graphs
from acsep.batch.job import COLUMNS, RESULT_COLUMNS, VERSION, solve_and_check
from acsep.batch.runner import run_all
from acsep.batch.table import Row, Table, aligned
from acsep.check import check_decomposition
from acsep.cli import BAD_INPUT, DONE, INVALID, NOT_PROVEN
from acsep.cli.arguments import Parser, whole_number
from acsep.errors import InputError, InvalidError
from acsep.read import read_graph, text
from acsep.read.td import read_td
from acsep.write import output

DEFAULT_SECONDS = 600
_EXITS = {
    "invalid": INVALID,
    "wrong": INVALID,
    "bad input": BAD_INPUT,
    "failed": BAD_INPUT,
    "limit": NOT_PROVEN,
}


def _parse(arguments: list[str]) -> Namespace:
    parser = Parser("batch", __doc__)
    add = parser.add_argument
    add("paths", metavar="PATH", nargs="+", help="a graph, or a folder of them")
    add(
        "-o",
        "--output",
        metavar="DIR",
        default="results",
        help="for the .td files and results.csv (default: results)",
    )
    add(
        "-j",
        "--jobs",
        metavar="N",
        type=whole_number(1, 4096),
        help="graphs at a time (default: 1, or what the cluster has)",
    )
    add("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    add("--widths", metavar="CSV", help="known widths, in the columns name and treewidth")
    add("--restart", action="store_true", help="solve every graph again")
    parser.add_format()
    parser.add_search()
    parser.set_defaults(time_limit=DEFAULT_SECONDS)
    return parser.parse_intermixed_args(arguments)


def main(arguments: list[str]) -> int:
    request = _parse(arguments)
    gc.enable()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    files = graphs.find(request.paths, skip=request.output)
    known = graphs.known_widths(request.widths) if request.widths else {}
    output.make_folder(request.output)
    table = Table(os.path.join(request.output, "results.csv"), COLUMNS, key=("graph",))
    _solve_the_rest(request, files, table)
    statuses = _report(files, table, known)
    exits = {_EXITS.get(status, DONE) for status in statuses}
    if request.heuristic:
        exits.discard(NOT_PROVEN)
    return min(exits - {DONE}, default=DONE)


def _flags(request: Namespace) -> tuple[list[str], list[str]]:
    """What each job passes on for reading its graph, and for solving it."""
    reading = [f"--format={request.format}"] * bool(request.format)
    reading += [] if request.header is None else ["--header" if request.header else "--no-header"]
    reading += [f"--columns={request.columns}"] * bool(request.columns)
    solving = [f"--seed={request.seed}", f"--threads={request.threads}"]
    solving += ["--heuristic"] * request.heuristic
    if request.memory_limit or not request.scheduler:
        share = request.memory_limit or memory.default_limit() // (request.jobs or 1)
        solving.append(f"--memory-limit={max(share, 2**20)}")
    return reading, solving


def _solve_the_rest(request: Namespace, files: dict[str, str], table: Table) -> None:
    reading, solving = _flags(request)
    options = " ".join(flag.lstrip("-") for flag in reading)
    digests = {name: graphs.digest(path) for name, path in files.items()}

    def td_path(name: str) -> str:
        return os.path.join(request.output, f"{name}.td")

    def is_done(name: str) -> bool:
        row = table.get(name)
        if request.restart or not row or row["sha256"] != digests[name]:
            return False
        settled = row["status"] == "optimal" or (
            row["status"] == "limit" and float(row["time_limit"]) >= request.time_limit
        )
        if not settled or not os.path.exists(td_path(name)):
            return False
        if row.get("options"):
            return row["options"] == options
        return ".gr." in f"{files[name]}." or (not request.columns and still_fits(name))

    def still_fits(name: str) -> bool:
        """An earlier release may have read the file as another graph."""
        try:
            graph = read_graph(files[name], request.format, request.header, request.columns)
            check_decomposition(graph, *read_td(text.load(td_path(name)), graph.n))
        except (InputError, InvalidError):
            return False
        return True

    def record(name: str, result: tuple[Row, bytes | None] | Exception) -> None:
        row, td = (
            ({"status": "failed", "message": str(result)}, None)
            if isinstance(result, Exception)
            else result
        )
        if td is not None:
            output.make_folder(os.path.dirname(td_path(name)))
            output.write_bytes(td_path(name), [td])
        table.add(
            {
                "graph": name,
                "sha256": digests[name],
                "time_limit": str(request.time_limit),
                "version": VERSION,
                "options": options,
                **row,
            }
        )

    tasks = {
        name: (
            lambda path=path: (
                graphs.content(path),
                os.path.basename(path),
                reading,
                solving,
                request.time_limit,
            )
        )
        for name, path in files.items()
        if not is_done(name)
    }
    run_all(solve_and_check, tasks, record, request.jobs, request.scheduler)


def _report(files: dict[str, str], table: Table, known: dict[str, int]) -> set[str]:
    """Judge, store and print the results. Returns the statuses that occur."""
    rows = [
        _judged(table.get(name) or {}, known.get(os.path.basename(name), graphs.stated_width(path)))
        for name, path in files.items()
    ]
    for row in rows:
        table.update(row)
    table.rewrite()
    counts = Counter(row["status"] for row in rows)
    summary = ", ".join(f"{count} {status}" for status, count in counts.most_common())
    output.write("-", [*aligned(rows, RESULT_COLUMNS), f"{len(rows)} graphs: {summary}\n"])
    return set(counts)


def _judged(row: Row, width: int | None) -> Row:
    """The row, with its bounds held against the known width."""
    row = {**row, "expected": "" if width is None else str(width)}
    if (
        width is not None
        and row["status"] in ("optimal", "limit")
        and not int(row["lower_bound"]) <= width <= int(row["upper_bound"])
    ):
        row["status"] = "wrong"
    return row
