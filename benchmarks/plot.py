"""Plot graphs solved against time, one panel for each table that `benchmarks.compare` wrote."""

from __future__ import annotations

import argparse
from pathlib import Path

from matplotlib.figure import Figure

from acsep.batch.table import Table
from benchmarks.timing import COLUMNS


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", type=Path, nargs="+")
    parser.add_argument("-o", "--output", required=True)
    parser.add_argument("--limit", type=float, default=30)
    request = parser.parse_args()
    figure = Figure(figsize=(5 * len(request.tables), 3.8), layout="constrained")
    colours: dict[str, str] = {}
    for axes, path in zip(
        figure.subplots(1, len(request.tables), squeeze=False)[0], request.tables, strict=True
    ):
        rows = Table(str(path), COLUMNS, key=("graph", "solver")).rows.values()
        for solver in sorted({row["solver"] for row in rows}, key=str.lower):
            own = [row for row in rows if row["solver"] == solver]
            times = sorted(float(row["seconds"]) for row in own if row["status"] == "solved")
            shares = [100 * count / len(own) for count in (*range(len(times) + 1), len(times))]
            colour = colours.setdefault(solver, f"C{len(colours)}")
            label = f"{solver}: {len(times)} of {len(own)}"
            axes.step(
                [0.01, *times, request.limit], shares, where="post", label=label, color=colour
            )
        axes.set(xscale="log", xlim=(0.03, request.limit), ylim=(0, 102), title=path.stem)
        axes.set(xlabel="seconds for each graph", ylabel="graphs solved, %")
        axes.grid(alpha=0.3)
        axes.legend(loc="upper left", fontsize=9)
    figure.savefig(request.output, dpi=110)


if __name__ == "__main__":
    main()
