"""The paper's figures, from our measurements."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from benchmarks.paper.report import Results, total

Measure = Callable[[dict[str, float], str], float]


def draw(exact: Results, dimacs: Results, folder: Path) -> None:
    _separators(exact).savefig(folder / "paper-separators.png", dpi=100)

    def split(row: dict[str, float], listing: str) -> float:
        return row[f"split_{listing}"]

    def atom(row: dict[str, float], listing: str) -> float:
        return row[f"atom_{listing}"] / row["vertices"]

    figure = Figure(figsize=(9, 8.4), layout="constrained")
    (a, b), (c, d) = figure.subplots(2, 2)
    _scatter(a, exact, split, "Seconds to decompose")
    _scatter(b, exact, atom, "Largest atom, as a share of the vertices", log=False)
    _scatter(c, exact, lambda row, listing: row[f"solve_{listing}"], "Seconds to solve the atoms")
    _scatter(d, exact, total, "Seconds in total")
    figure.savefig(folder / "paper-exact.png", dpi=100)

    sterile = {name: row for name, row in dimacs.items() if not row["all"]}
    others = {name: row for name, row in dimacs.items() if row["all"]}
    figure = Figure(figsize=(12, 4), layout="constrained")
    a, b, c = figure.subplots(1, 3)
    _scatter(a, sterile, split, "Sterile: seconds to decompose")
    _scatter(b, others, split, "Not sterile: seconds to decompose")
    _scatter(c, others, atom, "Not sterile: largest atom's share", log=False)
    figure.savefig(folder / "paper-dimacs.png", dpi=100)


def _separators(exact: Results) -> Figure:
    rows = sorted((row for row in exact.values() if row["all"]), key=lambda row: row["maximal"])
    figure = Figure(figsize=(10, 7), layout="constrained")
    above, below = figure.subplots(2, 1, sharex=True)
    ranks = range(len(rows))
    above.bar(ranks, [row["all"] for row in rows], 1, color="silver", label="all")
    above.bar(
        ranks, [row["maximal"] for row in rows], 1, color="#333", label="a maximal non-crossing set"
    )
    above.set(yscale="log", ylabel="almost-clique minimal separators")
    for method, colour, marker in (("mcs-m", "C2", "^"), ("mmd", "C0", "s"), ("mmaf", "C3", "o")):
        shares = [row[f"listed_{method}"] / row[f"extended_{method}"] for row in rows]
        below.plot(ranks, shares, marker, color=colour, markersize=3.5, label=method.upper())
    below.set(
        ylabel="listed / extended to maximal", xlabel="exact graphs, by the size of the maximal set"
    )
    above.legend()
    below.legend(ncols=3, loc="lower right")
    return figure


def _scatter(axes: Axes, results: Results, measure: Measure, title: str, log: bool = True) -> None:
    """A circle's area shows the number of vertices."""
    xs, ys = (
        [max(measure(row, listing), 1e-4) for row in results.values()]
        for listing in ("heuristic", "standard")
    )
    axes.scatter(xs, ys, [6 + row["vertices"] / 12 for row in results.values()], alpha=0.45)
    span = (min(xs + ys, default=1) / 2, max(xs + ys, default=1) * 2) if log else (0, 1.05)
    axes.plot(span, span, color="grey", linewidth=0.8)
    scale = "log" if log else "linear"
    axes.set(xscale=scale, yscale=scale, xlim=span, ylim=span, title=title)
    axes.set(xlabel="heuristic listing", ylabel="standard listing")
