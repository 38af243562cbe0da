"""How soon a signal is answered, and how closely a memory limit is kept."""

from __future__ import annotations

import argparse
import shlex
import subprocess
import time
from itertools import product
from pathlib import Path
from random import Random
from statistics import median
from tempfile import TemporaryDirectory

from acsep.batch.process import measure, own_command
from acsep.core.graph import Graph
from acsep.write.pace import format_graph
from benchmarks.timing import Cores
from pace_instances import grid, queen


def random_graph(n: int, m: int) -> Graph:
    random = Random(1)
    return Graph.from_edges(n, ((random.randrange(n), random.randrange(n)) for _ in range(m)))


DELAYS, RUNS = (0.15, 0.3, 0.7, 2), 3
GRAPHS = {
    "queen 14x14": queen(14),
    "grid 70x70": grid(70, 70),
    **{f"random, {n} vertices": random_graph(n, 10_000) for n in (400, 3000, 7000)},
}


def answer_time(command: list[str], path: Path, delay: float) -> float:
    """From SIGTERM to the end of the output."""
    with subprocess.Popen([*command, str(path)], stdout=subprocess.PIPE) as process:
        time.sleep(delay)
        start = time.perf_counter()
        process.terminate()
        assert process.stdout
        assert b"\ns td " in process.stdout.read()
        return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--earlier", type=shlex.split, help="a command that takes turns with acsep")
    commands = {"acsep": own_command(), "earlier": parser.parse_args().earlier}
    commands = {name: command for name, command in commands.items() if command}
    with TemporaryDirectory() as folder, Cores(1, 1).pinned():
        path = Path(folder, "graph.gr")
        for name, graph in GRAPHS.items():
            path.write_text(format_graph(graph, []))
            times = {solver: [list[float]() for _ in DELAYS] for solver in commands}
            for _, (moment, delay), solver in product(range(RUNS), enumerate(DELAYS), commands):
                times[solver][moment].append(answer_time(commands[solver], path, delay))
            for solver, rows in times.items():
                print(f"{name:24}{solver:8}", *(f"{1000 * median(x):4.0f} ms" for x in rows))
        path.write_text(format_graph(queen(10), []))
        for limit in (60, 100):
            options = [f"--memory-limit={limit}M", "--method=blocks"]
            outcome = measure([*own_command(), *options], 600, str(path))
            assert b"memory limit" in outcome.stdout
            print(f"limit {limit} MiB: peak {outcome.peak_bytes / 2**20:.0f} MiB")


if __name__ == "__main__":
    main()
