"""Our numbers beside the paper's, as Markdown."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from statistics import geometric_mean, median

Results = dict[str, dict[str, float]]

CLOSENESS_BOUNDS = (1.0, 1.1, 1.2, 1.3, 1.4, 1.5, 1.7, 3.0)
CLOSENESS = {
    "mmd": (50, 173, 199, 200, 200, 200, 200, 200),
    "mmaf": (79, 194, 199, 200, 200, 200, 200, 200),
    "mcs-m": (27, 42, 78, 115, 150, 160, 180, 200),
}
WIDTH_BOUNDS = (1.0, 1.1, 1.2, 1.3, 1.4, 2.6, 3.9, 8.8)
WIDTHS = {
    "mmd": (22, 40, 76, 125, 146, 200, 200, 200),
    "mmaf": (48, 94, 160, 181, 194, 200, 200, 200),
    "mcs-m": (14, 18, 29, 42, 53, 164, 190, 200),
}
COUNTS = {"ex069": (148, 100), "ex150": (161, 102), "ex109": (1588, 716)}
RATIOS = {
    "ρ1, time to decompose": ("split", {0.005: 156, 0.05: 193, 0.12: 200}),
    "ρ2, largest atom": ("atom", {1.1: 195, 1.5: 200}),
    "ρ3, time to solve the atoms": ("solve", {1.1: 168, 1.2: 184, 1.5: 200}),
}


def ratios(results: Results, above: str, below: str) -> list[float]:
    """0/0 counts as 1."""
    pairs = ((row[above], row[below]) for row in results.values())
    return [a / b if b else float("inf") if a else 1 for a, b in pairs]


def within(values: list[float], bound: float) -> int:
    return sum(value <= bound + 1e-9 for value in values)


def total(row: dict[str, float], listing: str) -> float:
    return row[f"split_{listing}"] + row[f"solve_{listing}"]


def lines(exact: Results, dimacs: Results) -> Iterator[str]:
    yield from _table(("Counts", "Paper", "Here"), _counts(exact, dimacs))
    for title, bounds, paper, above, below in (
        ("Extended / listed ≤", CLOSENESS_BOUNDS, CLOSENESS, "extended_{}", "listed_{}"),
        ("tw(H) / tw(G) ≤", WIDTH_BOUNDS, WIDTHS, "width_{}", "treewidth"),
    ):
        rows: list[Sequence[object]] = []
        for method, counts in paper.items():
            values = ratios(exact, above.format(method), below.format(method))
            rows.append((f"{method.upper()}, paper", *counts))
            rows.append((f"{method.upper()}, here", *(within(values, bound) for bound in bounds)))
        yield from _table((title, *bounds), iter(rows))
    yield from _table(("Heuristic / standard", "Paper", "Here"), _comparison(exact, dimacs))


def _counts(exact: Results, dimacs: Results) -> Iterator[Sequence[object]]:
    def sterile(results: Results) -> str:
        return f"{sum(not row['all'] for row in results.values())} of {len(results)}"

    middle = median(row["maximal"] for row in exact.values())
    for name, (everything, maximal) in COUNTS.items():
        if row := exact.get(name):
            yield f"All almost-clique minimal separators of {name}", everything, int(row["all"])
            yield f"A greedy maximal set of {name}", maximal, int(row["maximal"])
    yield ("Median size of a greedy maximal set", 101, f"{middle:g}")
    yield "Exact graphs with no almost-clique minimal separator", "9 of 200", sterile(exact)
    yield "Sterile DIMACS graphs", "41 of 73", sterile(dimacs)


def _comparison(exact: Results, dimacs: Results) -> Iterator[Sequence[object]]:
    for title, (what, paper) in RATIOS.items():
        values = ratios(exact, f"{what}_heuristic", f"{what}_standard")
        if what == "atom":
            yield f"{title} = 1", 153, values.count(1)
        for bound, count in paper.items():
            yield f"{title} ≤ {bound}", count, within(values, bound)
        yield f"{title}, geometric mean", "", f"{geometric_mean(max(v, 1e-9) for v in values):.3g}"
    faster = sum(total(row, "heuristic") < total(row, "standard") for row in exact.values())
    yield "Total time is lower", "consistently", faster
    sums = (
        sum(total(row, listing) for row in exact.values()) for listing in ("heuristic", "standard")
    )
    yield "Total time over the set", "", " / ".join(f"{value:.0f} s" for value in sums)
    sterile = {name: row for name, row in dimacs.items() if not row["all"]}
    tenfold = within(ratios(sterile, "split_heuristic", "split_standard"), 0.1)
    yield "Sterile DIMACS graphs with ρ1 ≤ 0.1", "all", f"{tenfold} of {len(sterile)}"


def _table(head: Sequence[object], rows: Iterator[Sequence[object]]) -> Iterator[str]:
    for row in (head, ["---"] + ["---:"] * (len(head) - 1), *rows):
        yield f"| {' | '.join(map(str, row))} |"
    yield ""
