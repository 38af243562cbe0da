"""One graph on one and on two single-core Dask workers, and an estimate for more."""

from __future__ import annotations

import argparse
import logging
import os
from collections.abc import Iterable, Iterator
from math import exp, log
from statistics import NormalDist, geometric_mean

from distributed import LocalCluster

from acsep.batch import graphs
from acsep.batch.process import own_command
from benchmarks.timing import Cores, timed_run

ESTIMATES = (8, 64)


def race_gain(times: list[float], fixed: float, workers: int) -> float:
    """Take the time beyond `fixed` as log-normal over the seeds, and let each worker race one.

    The gain is the median of one seed over the median of the fastest.
    """
    spread = NormalDist.from_samples(log(max(time - fixed, 0.01)) for time in times)
    fastest = spread.mean + spread.stdev * NormalDist().inv_cdf(1 - 0.5 ** (1 / workers))
    return (fixed + exp(spread.mean)) / (fixed + exp(fastest))


def divided_gain(alone: float, paired: float, fixed: float, workers: int) -> float:
    """By Amdahl's law: what a second worker saves is half of the time that can be divided."""
    divided = min(max(0, 2 * (alone - paired)), max(0, alone - fixed))
    return alone / (alone - divided + divided / workers)


def gains_of(alone: list[float], paired: list[float], fixed: float) -> list[float]:
    """The measured gain, and then the estimates."""
    one, two = geometric_mean(alone), geometric_mean(paired)
    racing = [race_gain(alone, fixed, workers) for workers in ESTIMATES]
    return [one / two, *racing, *(divided_gain(one, two, fixed, n) for n in ESTIMATES)]


def pinned_cluster(workers: int) -> LocalCluster:
    """Each worker is held to a core of its own."""
    cluster = LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        dashboard_address="127.0.0.1:0",
        silence_logs=logging.ERROR,
    )
    for worker, core in zip(
        cluster.workers.values(), sorted(os.sched_getaffinity(0)), strict=False
    ):
        for thread in os.listdir(f"/proc/{worker.pid}/task"):
            os.sched_setaffinity(int(thread), [core])
    return cluster


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", metavar="PATH", nargs="+", help=".gr files, or folders of them")
    parser.add_argument("--shuffles", type=int, default=4, help="numberings of each graph")
    parser.add_argument("--limit", type=float, default=120, help="seconds, then a run is killed")
    request = parser.parse_args()
    cores = Cores(1, 2)

    def seconds(workers: int, path: str, shuffles: Iterable[int]) -> Iterator[float]:
        """An idle cluster uses the processor too, so there is only one at a time."""
        with pinned_cluster(workers) as cluster:
            command = [*own_command(), "--scheduler", cluster.scheduler_address]
            for shuffle in shuffles:
                row = timed_run(command, path, request.limit, shuffle, cores)
                if row["status"] != "solved":
                    raise SystemExit(f"{path}: {row['status']}")
                yield float(row["seconds"])

    estimates = [f"{how}, {n} |" for how in ("Racing", "Dividing") for n in ESTIMATES]
    print("| Graph | One worker, s | Two, s | Gain |", *estimates)
    print("| --- |" + " ---: |" * (3 + len(estimates)))
    gains = []
    fixed = min(seconds(1, "pace_instances/queen-6x6.gr", (0, 0)))
    for name, path in graphs.find(request.paths).items():
        alone, paired = (list(seconds(n, path, range(1, request.shuffles + 1))) for n in (1, 2))
        gains.append(gains_of(alone, paired, fixed))
        spans = (f"{min(times):.1f} to {max(times):.1f} |" for times in (alone, paired))
        print(f"| {name} |", *spans, *(f"{gain:.2f} |" for gain in gains[-1]), flush=True)
    means = map(geometric_mean, zip(*gains, strict=True))
    print("| Geometric mean | | |", *(f"{gain:.2f} |" for gain in means))
    print(f"\nA small graph takes {fixed:.1f} s.")


if __name__ == "__main__":
    main()
