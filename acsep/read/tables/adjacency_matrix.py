"""The reader of adjacency matrices in text, with or without labels.

Every entry is an edge, except for 0 and the words for a missing value.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from functools import cached_property

from acsep.core.graph import Graph, require_size
from acsep.core.limits import paced
from acsep.errors import InputError, quoted
from acsep.read.named_graph import named
from acsep.read.tables.columns import value_of
from acsep.read.tables.header_detection import MOST_TITLE_ROWS
from acsep.read.tables.table import Table
from acsep.read.text import Text

_TRUTH = {"true": 1.0, "false": 0.0}
_ABSENT = ("", "na", "nan", "inf", "-inf", "infinity", "∞", "-")


class Matrix:
    """The square of numbers that ends a table. The constructor raises `InputError` if there is
    none.

    `n` is the size of the square, `top` is its first row in the table, and `title` is the number of
    rows above the square and its header. `labelled` says whether each row starts with a label.
    """

    def __init__(self, table: Table) -> None:
        if not len(table):
            raise InputError("the input has no rows", 1)
        width = table.lengths[-1]
        from_below = enumerate(reversed(table.lengths))
        tall = next((i for i, length in from_below if length != width), len(table))
        self.table = table
        refusal = InputError(f"{tall} rows of {width} cells are not a square matrix")
        for n, labelled, headed in _shapes(width, tall, table.row(len(table) - tall)[0]):
            self.n, self.top, self.labelled = n, len(table) - n, labelled
            self.above = table.row(self.top - 1) if self.top else []
            """The cells of the row above the square, which may be its header."""
            headed |= labelled and len(self.above) == n > 1  # R writes no top left cell.
            self.title = self.top - headed
            if self.title > MOST_TITLE_ROWS:
                continue
            rows = [cells[0] for _, cells in table.rows(self.top)] if labelled else []
            columns = self.above[-n:] if headed else []
            try:
                if self._is_plausible(rows, columns):
                    self.values = self._values()
                    self._match_labels(rows, columns)
                    return
            except InputError as error:
                refusal = error
        raise refusal

    @cached_property
    def entries(self) -> dict[tuple[int, int], float]:
        """The entries that are neither zero nor missing, by their row and column."""
        found: dict[tuple[int, int], float] = {}
        for u, (line, cells) in enumerate(paced(self.table.rows(self.top), 100)):
            values = map(self.values.__getitem__, cells[self.labelled :])
            found |= {(u, v): x for v, x in zip(self.place, values, strict=True) if x}
            require_size(self.n, len(found) // 2, line)
        return found

    @property
    def zero_diagonal(self) -> bool:
        """Whether the diagonal has no entries."""
        return not any((v, v) in self.entries for v in range(self.n))

    @property
    def symmetric(self) -> bool:
        return all(self.entries.get((v, u)) == x for (u, v), x in paced(self.entries.items()))

    @property
    def complete(self) -> bool:
        """Whether every position off the diagonal has an entry."""
        return sum(u != v for u, v in self.entries) == self.n * (self.n - 1)

    def graph(self) -> Graph:
        self._require_one_way_to_omit_edges()
        entries, ends = self.entries, array("i")
        for u, v in paced(entries):
            if u < v or (u > v and (v, u) not in entries):
                ends.extend((u, v))
        return named(self.names, ends) if self.names else Graph(self.n, ends)

    def _is_plausible(self, rows: list[str], columns: list[str]) -> bool:
        """Return whether the cells that would be labels are all filled and distinct.

        This also sets `labels_in_doubt` if only one side has labels and those are numbers that do
        not count up, since they may then be entries.
        """
        sides = [side for side in (rows, columns) if side]
        numbers = len(sides) == 1 and all(value_of(label) is not None for label in sides[0])
        self.labels_in_doubt = numbers and not _counts(sides[0])
        return all(len(set(side)) == self.n and "" not in side for side in sides)

    def _values(self) -> dict[str, float | None]:
        """Return the number that each distinct cell stands for, or None for a missing value."""
        values: dict[str, float | None] = {}
        for line, cells in self.table.rows(self.top):
            for word in set(cells[self.labelled :]).difference(values):
                values[word] = _TRUTH.get(word.lower(), value_of(word.replace(",", ".")))
                if values[word] is None and word.lower() not in _ABSENT:
                    raise InputError(f"the entry {quoted(word)} is not a number", line)
        return values

    def _match_labels(self, rows: list[str], columns: list[str]) -> None:
        """Name the vertices, and match each column to the row that has the same label."""
        self.names = rows or columns
        self.place: list[int] | range = range(self.n)
        """For each column, the row of the same vertex."""
        self.matched = bool(rows) and set(rows) == set(columns)
        if self.matched:
            position = {name: v for v, name in enumerate(rows)}
            self.place = [position[name] for name in columns]
        elif rows and columns and _counts(rows) and value_of(columns[0]) is None:
            self.names = columns
        elif rows and columns and not _counts([name.lstrip("VX") for name in columns]):
            raise InputError("the matrix's rows and columns have different labels")

    def _require_one_way_to_omit_edges(self) -> None:
        """Refuse a matrix that has both zeros and missing values off the diagonal.

        If NaN or infinity means "no edge", a zero may be an edge of weight 0.
        """
        if not any(word and value is None for word, value in self.values.items()):
            return
        off_diagonal: set[str] = set()
        for u, (_, cells) in enumerate(paced(self.table.rows(self.top), 100)):
            row = zip(self.place, cells[self.labelled :], strict=True)
            off_diagonal.update(word for v, word in row if v != u)
        absent = sorted(word for word in off_diagonal if word and self.values[word] is None)
        if absent and any(self.values[word] == 0 for word in off_diagonal):
            raise InputError(f"both 0 and {quoted(absent[0])} may mean 'no edge': keep only one")


def _shapes(width: int, tall: int, corner: str) -> Iterator[tuple[int, bool, bool]]:
    """Yield the ways in which `tall` rows of `width` cells can be a square matrix.

    Each is the size of the matrix, whether its rows have labels, and whether its columns have.
    `corner` is the top left cell.
    """
    if tall == width:
        if width > 1 and not corner:
            yield width - 1, True, True
        yield width, False, False
        if width > 1 and corner:
            yield width - 1, True, True
    elif tall == width + 1:
        yield width, False, True
    elif tall == width - 1:
        yield tall, True, False


def _counts(labels: list[str]) -> bool:
    """Return whether the labels are 0, 1, 2, ... or 1, 2, 3, ..."""
    return any(labels == [str(start + i) for i in range(len(labels))] for start in (0, 1))


def read(text: Text) -> Graph:
    return Matrix(Table(text)).graph()
