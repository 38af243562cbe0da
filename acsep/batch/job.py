"""One graph of a batch. It is solved and checked in processes of its own, from bytes to bytes."""

from __future__ import annotations

import re
from pathlib import Path
from tempfile import TemporaryDirectory

from acsep.batch.process import measure, own_command
from acsep.batch.table import Row
from acsep.errors import BAD_INPUT, DONE, INVALID, NOT_PROVEN

VERSION = "1"
_FIGURES = ["graph", "status", "lower_bound", "upper_bound", "expected", "seconds", "memory_mib"]
RESULT_COLUMNS = [*_FIGURES, "message"]
COLUMNS = [*RESULT_COLUMNS, "time_limit", "sha256", "version"]
GRACE_SECONDS = 120
"""For reading, checking and writing a very large graph after its time limit."""


def solve_and_check(
    data: bytes,
    file_name: str,
    start: bytes | None,
    reading: list[str],
    solving: list[str],
    time_limit: float,
) -> tuple[Row, bytes | None]:
    """The graph's row of results, and its decomposition if that is valid. `start` is a `.td`."""
    with TemporaryDirectory(prefix="acsep-") as folder:
        graph = Path(folder, "graph" + "".join(Path(file_name).suffixes[-2:]))
        td = Path(folder, "answer")
        graph.write_bytes(data)
        command = [*own_command(), str(graph), *reading, *solving, f"--time-limit={time_limit}"]
        if start:
            td.write_bytes(start)
            command.append(f"--start={td}")
        solved = measure(command, time_limit + GRACE_SECONDS, folder=folder)
        row = {"seconds": f"{solved.seconds:.3f}", "memory_mib": str(solved.peak_bytes >> 20)}
        bounds = re.search(
            rb"^c lower bound (\S+), upper bound (\S+) \((.*)\)", solved.stdout, re.MULTILINE
        )
        if solved.status not in (DONE, NOT_PROVEN) or not bounds:
            bad = solved.status == BAD_INPUT and solved.complaint != "out of memory"
            status = "bad input" if bad else "failed"
            return row | {"status": status, "message": solved.complaint}, None
        td.write_bytes(solved.stdout)
        command = [*own_command(), "check", str(graph), str(td), *reading]
        checked = measure(command, 5 * GRACE_SECONDS, folder=folder)
    lower, upper, state = map(bytes.decode, bounds.groups())
    if not checked.stdout.startswith(f"valid: width {upper},".encode()):
        status = "invalid" if checked.status in (DONE, INVALID) else "failed"
        return row | {"status": status, "message": checked.complaint}, None
    row |= {"lower_bound": lower, "upper_bound": upper}
    row["status"] = "optimal" if lower == upper else "limit"
    return row | {"message": state.partition(": ")[2]}, solved.stdout
