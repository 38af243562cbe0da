"""Time and memory on graphs of small treewidth, at 100,000 and at 1,000,000 vertices."""

from __future__ import annotations

from collections.abc import Callable
from multiprocessing import get_context
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from acsep.batch.process import measure, own_command
from acsep.core.graph import Graph
from acsep.write.pace import format_graph
from benchmarks.timing import Cores, shuffled
from pace_instances import cycle, grid, partial_k_tree


def tree(n: int) -> Graph:
    random = Random(1)
    return Graph.from_edges(n, ((random.randrange(v), v) for v in range(1, n)))


def triangles(n: int) -> Graph:
    return Graph.from_edges(n, ((v, v - v % 3 + (v + 1) % 3) for v in range(n - n % 3)))


FAMILIES: dict[str, tuple[Callable[[int], Graph], int]] = {
    "path": (lambda n: grid(1, n), 1),
    "tree": (tree, 1),
    "cycle": (cycle, 2),
    "partial 3-tree": (lambda n: partial_k_tree(n, 3, 0.8, 1), 3),
    "triangles": (triangles, 2),
}


def write(family: str, n: int, path: Path) -> None:
    path.write_bytes(shuffled(format_graph(FAMILIES[family][0](n), []).encode(), 1))


def main() -> None:
    with TemporaryDirectory() as folder, Cores(1, 1).pinned():
        path = Path(folder, "graph.gr")
        for family, (_, width) in FAMILIES.items():
            figures = []
            for n in (100_000, 1_000_000):
                # A child's peak memory starts from its parent's, so this process must stay small.
                writer = get_context("fork").Process(target=write, args=(family, n, path))
                writer.start()
                writer.join()
                outcome = measure([*own_command(), "-o", f"{path}.td"], 600, str(path))
                with open(f"{path}.td") as answer:
                    assert (
                        answer.readline()
                        == f"c lower bound {width}, upper bound {width} (optimal)\n"
                    )
                figures.append((outcome.seconds, outcome.peak_bytes >> 20))
            (t0, m0), (t1, m1) = figures
            runs = "".join(f"{seconds:8.2f} s {mebibytes:5} MiB" for seconds, mebibytes in figures)
            print(f"{family:15}{runs}   growth {t1 / t0:4.1f} and {m1 / m0:4.1f}")


if __name__ == "__main__":
    main()
