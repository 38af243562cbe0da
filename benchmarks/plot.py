"""Plot graphs solved against time, one panel for each table that `benchmarks.compare` wrote."""

from __future__ import annotations

import argparse
import csv
from collections.abc import Iterator
from pathlib import Path

from matplotlib.figure import Figure

RECORDED = {"pid2017_seconds": "PID 2017", "rtw_seconds": "RTW", "tw2021_seconds": "tw 2021"}

Curve = tuple[str, list[float], int]
"""A solver, its times on the graphs that it solved, and the number of graphs that it was given."""


def read(path: Path) -> list[dict[str, str]]:
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def measured(path: Path) -> Iterator[Curve]:
    rows = read(path)
    for solver in sorted({row["solver"] for row in rows}, key=str.lower):
        own = [row for row in rows if row["solver"] == solver]
        yield solver, [float(row["seconds"]) for row in own if row["status"] == "solved"], len(own)


def recorded(path: Path) -> Iterator[Curve]:
    rows = read(path)
    for column, solver in RECORDED.items():
        if column in rows[0]:
            yield solver, [float(row[column]) for row in rows if row[column]], len(rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", type=Path, nargs="+")
    parser.add_argument("-o", "--output", required=True)
    parser.add_argument("--limit", type=float, default=30)
    parser.add_argument("--recorded", type=Path, help="earlier times of peers, for the first panel")
    request = parser.parse_args()
    figure = Figure(figsize=(5.5 * len(request.tables), 4.6), layout="constrained")
    panels = figure.subplots(1, len(request.tables), squeeze=False)[0]
    colours: dict[str, str] = {}
    for index, (axes, path) in enumerate(zip(panels, request.tables, strict=True)):
        curves = [(curve, "-") for curve in measured(path)]
        if request.recorded and index == 0:
            curves += [(curve, ":") for curve in recorded(request.recorded)]
        for (solver, times, count), style in curves:
            shares = [100 * solved / count for solved in (*range(len(times) + 1), len(times))]
            label = f"{solver}{', recorded earlier' * (style == ':')}: {len(times)} of {count}"
            colour = colours.setdefault(solver, f"C{len(colours)}")
            xs = [0.01, *sorted(times), request.limit]
            axes.step(xs, shares, style, where="post", label=label, color=colour)
        axes.set(xscale="log", xlim=(0.03, request.limit), ylim=(0, 102), title=f"{path.stem} set")
        axes.set(xlabel="seconds for each graph", ylabel="graphs solved, %")
        axes.grid(alpha=0.3)
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.16), ncols=2, fontsize=8)
    figure.savefig(request.output, dpi=100)


if __name__ == "__main__":
    main()
