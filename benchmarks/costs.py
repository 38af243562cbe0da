"""Table sizes and contraction costs, beside published figures and peers. It prints Markdown."""

from __future__ import annotations

import argparse
import csv
import json
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from math import log2
from pathlib import Path
from random import Random
from statistics import median
from typing import Any

import acsep
from acsep.batch.process import measure, own_command
from acsep.check.costs import contraction_cost
from acsep.read import read_graph
from acsep.read.objects import Labelled
from benchmarks.timing import Cores

PEERS = [sys.executable, "-m", "benchmarks.cost_peers"]
Cells = list[object]


def output_of(command: list[str]) -> Any:
    outcome = measure(command, 600)
    if not outcome.stdout:
        raise SystemExit(f"{' '.join(command)}: {outcome.complaint}")
    return json.loads(outcome.stdout), outcome.seconds


def solved(path: Path, objective: str, seconds: int) -> Any:
    how = [f"--minimize={objective}", f"--time-limit={seconds}", "--output-format=json"]
    return output_of([*own_command(), str(path), *how])[0]


def bayes(data: Path, known: dict[str, str]) -> Cells:
    path, cells = data / "bayes" / f"{known['name']}.bif.gz", Cells()
    peer, _ = output_of([*PEERS, "pyagrum", str(path)])
    for objective in ("total-table", "largest-table"):
        answer = solved(path, objective, 10)
        floor = "proven" if answer["optimal"] else f"{answer['cost_lower_bound']:,}"
        cells += [f"{answer['cost']:,}", floor, f"{peer[objective]:,}"]
    return [known["name"], f"{int(known['best_known_total']):,}", *cells]


def networks(data: Path, known: dict[str, str]) -> Cells:
    path = data / "networks" / f"{known['name']}.json.xz"
    graph, answer = read_graph(str(path)), solved(path, "contraction", 30)
    peer, seconds = output_of([*PEERS, "cotengra", str(path), "30"])
    costs = (
        contraction_cost(graph.sizes or [], graph.tensors or [], x) for x in (answer["path"], peer)
    )
    ours, theirs, floor = (f"{log2(cost):.2f}" for cost in (*costs, answer["cost_lower_bound"]))
    published = known["best_log2_cost"], known["cotengra_90s_log2_cost"]
    return [known["name"], ours, floor, *published, theirs, f"{seconds:.0f}"]


def expressions() -> Iterator[Cells]:
    """Twenty of opt_einsum's random expressions of each size, both solvers in this process."""
    from opt_einsum.paths import DynamicProgramming
    from opt_einsum.testing import rand_equation

    acsep.solve(
        {"inputs": ["a", "a", "a"], "output": "", "size_dict": {"a": 2}}, minimize="contraction"
    )
    for count in range(4, 15, 2):
        proven, cheaper, dearer, ours, theirs = 0, 0, 0, [], []
        for seed in range(20):
            regularity, outputs = Random(seed).randint(2, 5), seed % 3
            equation, _, sizes = rand_equation(
                count, regularity, outputs, seed=seed, return_size_dict=True
            )
            terms, output = equation.split("->")
            network = {"inputs": terms.split(","), "output": output, "size_dict": sizes}
            start = time.perf_counter()
            result = acsep.solve(network, minimize="contraction")
            middle = time.perf_counter()
            path = DynamicProgramming(search_outer=True)(
                list(map(set, terms.split(","))), set(output), sizes
            )
            ours.append(1000 * (middle - start))
            theirs.append(1000 * (time.perf_counter() - middle))
            graph = Labelled(network).graph
            cost = contraction_cost(graph.sizes or [], graph.tensors or [], path)
            proven += result.optimal
            cheaper += (result.cost or 0) < cost
            dearer += (result.cost or 0) > cost
        faster = sum(a < b for a, b in zip(ours, theirs, strict=True))
        yield [
            count,
            proven,
            cheaper,
            dearer,
            f"{median(ours):.1f}",
            f"{median(theirs):.1f}",
            faster,
        ]


HEADINGS = {
    "bayes": "Network | Best known total | Total | Floor | pyAgrum | Largest | Floor | pyAgrum",
    "networks": "Network | acsep | Floor | Best known | Annealer | cotengra | Its seconds",
    "expressions": "Tensors | Proven | Cheaper | Dearer | acsep, ms | dp, ms | acsep faster",
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("set", choices=HEADINGS)
    parser.add_argument("data", type=Path, nargs="?", help="the folder with SET/ and SET.csv")
    parser.add_argument("--jobs", type=int, default=1, help="cores to use")
    request = parser.parse_args()
    cores = Cores(request.jobs, 1)
    run: Callable[[Path, dict[str, str]], Cells] = bayes if request.set == "bayes" else networks

    def pinned(known: dict[str, str]) -> Cells:
        with cores.pinned():
            return run(request.data, known)

    heading = HEADINGS[request.set]
    print(f"| {heading} |\n| --- |{' ---: |' * heading.count('|')}")
    if request.set == "expressions":
        rows = expressions()
    else:
        lines = (request.data / f"{request.set}.csv").read_text().splitlines()
        rows = ThreadPoolExecutor(request.jobs).map(pinned, csv.DictReader(lines))
    for cells in rows:
        print(f"| {' | '.join(map(str, cells))} |", flush=True)


if __name__ == "__main__":
    main()
