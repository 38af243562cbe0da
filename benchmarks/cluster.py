"""One graph on one and on two single-core Dask workers, and an estimate for more."""

from __future__ import annotations

import argparse
import logging
from math import exp, log
from statistics import NormalDist, geometric_mean

from distributed import LocalCluster

from acsep.batch import graphs
from acsep.batch.process import own_command
from benchmarks.timing import Cores, timed_run

ESTIMATES = (2, 8, 64)


def race_gain(times: list[float], fixed: float, workers: int) -> float:
    """Take the time beyond `fixed` as log-normal over the seeds, and let each worker race one.

    The gain is the median of one seed over the median of the fastest.
    """
    spread = NormalDist.from_samples(log(max(time - fixed, 0.01)) for time in times)
    fastest = spread.mean + spread.stdev * NormalDist().inv_cdf(1 - 0.5 ** (1 / workers))
    return (fixed + exp(spread.mean)) / (fixed + exp(fastest))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", metavar="PATH", nargs="+", help=".gr files, or folders of them")
    parser.add_argument("--shuffles", type=int, default=4, help="numberings of each graph")
    parser.add_argument("--limit", type=float, default=120, help="seconds, then a run is killed")
    request = parser.parse_args()
    cores = Cores(1, 2)

    def cluster(workers: int) -> LocalCluster:
        return LocalCluster(
            n_workers=workers,
            threads_per_worker=1,
            dashboard_address="127.0.0.1:0",
            silence_logs=logging.ERROR,
        )

    def seconds(on: LocalCluster, path: str, shuffle: int) -> float:
        command = [*own_command(), "--scheduler", on.scheduler_address]
        row = timed_run(command, path, request.limit, shuffle, cores)
        if row["status"] not in ("solved", "timeout"):
            raise SystemExit(f"{path}: {row['status']}")
        return float(row["seconds"])

    print("| Graph | One worker, s | Two, s | Gain |", *(f"Estimate, {n} |" for n in ESTIMATES))
    print("| --- |" + " ---: |" * (3 + len(ESTIMATES)))
    gains = []
    with cluster(1) as one, cluster(2) as two:
        fixed = min(seconds(one, "pace_instances/queen-6x6.gr", 0) for _ in range(2))
        for name, path in graphs.find(request.paths).items():
            shuffles = range(1, request.shuffles + 1)
            runs = [(seconds(one, path, i), seconds(two, path, i)) for i in shuffles]
            alone, paired = map(list, zip(*runs, strict=True))
            gains.append([geometric_mean(alone) / geometric_mean(paired)])
            gains[-1] += [race_gain(alone, fixed, workers) for workers in ESTIMATES]
            spans = (f"{min(times):.1f} to {max(times):.1f} |" for times in (alone, paired))
            print(f"| {name} |", *spans, *(f"{gain:.2f} |" for gain in gains[-1]), flush=True)
    means = map(geometric_mean, zip(*gains, strict=True))
    print("| Geometric mean | | |", *(f"{gain:.2f} |" for gain in means))
    print(f"\nA small graph takes {fixed:.1f} s.")


if __name__ == "__main__":
    main()
