"""The reader of the file of `--sizes`, which has a vertex's name and its size in each row."""

from __future__ import annotations

import re
from itertools import compress

from acsep.core.graph import Graph
from acsep.errors import InputError, quoted
from acsep.read.factors import sizes_of
from acsep.read.tables.columns import value_of
from acsep.read.tables.header_detection import MOST_TITLE_ROWS, bare
from acsep.read.tables.table import Row, Table
from acsep.read.text import Text, load

MOST_COLUMNS = 20
"""Names and sizes are looked for in this many columns."""
ROUNDED_FROM = 10**11
"""From this value on, a spreadsheet writes a rounded number with an exponent."""
_SIZE_HEADINGS = {"size", "sizes", "cardinality", "card", "dim", "dimension", "domainsize"}
_SIZE_HEADINGS |= {"states", "nstates", "numstates", "levels"}
_NAME_HEADINGS = {"name", "vertex", "node", "variable", "var", "label"}


def add_sizes(graph: Graph, path: str) -> None:
    """Set the sizes of the graph's vertices to those in the file at `path`."""
    try:
        if graph.sizes is not None:
            raise InputError("the graph's file has sizes of its own")
        graph.sizes = _read(load(path), [graph.name(v) for v in range(graph.n)])
    except InputError as error:
        raise InputError(f"--sizes: {error}") from None


def _read(text: Text, names: list[str]) -> list[int]:
    """Return the size of each of `names`. Rows for other names, such as a header, are ignored."""
    known, table = set(names), Table(text)
    if tagged := {number for number, line in table.comments if line[1:2].strip()}:
        table = Table(text, table.delimiter, tagged)
    sizes: dict[str, object] = {}
    rows = _names_and_sizes(table, known) or table.rows()
    for index, (line, cells) in enumerate(rows):
        name, *values = filter(None, cells)
        if table.delimiter == " " and " ".join(cells[:-1]) in known:
            name, values = " ".join(cells[:-1]), cells[-1:]
        elif len(values) == 2 and name.isdigit() and values[0] in known and not table.row(0)[0]:
            name, *values = values  # after pandas' index
        name = name if name in known else name.removesuffix(".0")
        if name not in known or not cells[0]:
            continue
        if len(values) != 1:
            raise InputError(f"expected one size for {quoted(name)}", line)
        size = _number(values[0])
        heading = not index and isinstance(size, str) and size.isalpha()
        if not heading and sizes.setdefault(name, size) != size:
            raise InputError(f"{quoted(name)} has two sizes", line)
    return sizes_of(names, sizes)


def _names_and_sizes(table: Table, known: set[str]) -> list[Row] | None:
    """Return the rows cut down to a name and a size, if the table shows which columns those are.

    The column of names is the one that holds most vertices. The column of sizes is the one so
    headed, or else the only other one that has numbers beside the vertices.
    """
    tops = [list(map(bare, cells)) for cells in table.sample(MOST_TITLE_ROWS + 1)]
    top = next((i for i, words in enumerate(tops) if words[1:] and _SIZE_HEADINGS & {*words}), None)
    header, first = [], 0
    if top is not None and known.isdisjoint(table.row(top)):
        header, first = tops[top], top + 1
    rows = list(table.rows(first))
    width = min(max(table.lengths, default=0), MOST_COLUMNS)
    columns = [column.cells for column in table.columns(width, first)]
    headed = [i for i, word in enumerate(header[:width]) if word in _SIZE_HEADINGS]
    others = [i for i in range(width) if i not in headed]
    others = [i for i in others if _NAME_HEADINGS.intersection(header[i : i + 1])] or others
    held = {i: len(known.intersection(columns[i])) for i in others}
    fullest = [i for i in others if held[i] == max(held.values()) > 0]
    # Without a header, the choice is in doubt on a tie, or if the first column has vertices too.
    if not fullest or (not header and (len(fullest) > 1 or (fullest[0] > 0 and held[0] > 0))):
        return None
    listed = [name in known for name in columns[fullest[0]]]
    beside = {
        i: list(compress(columns[i], listed)) for i in headed or range(width) if i != fullest[0]
    }
    found = [i for i, cells in beside.items() if any(value_of(x) is not None for x in cells)]
    if len(found) != 1 or (len(fullest) > 1 and columns[fullest[0]] != columns[fullest[1]]):
        return None
    if not headed and width > 2 and beside[found[0]] == [str(i + 1) for i in range(sum(listed))]:
        return None  # The only numbers are those of the rows.
    if table.delimiter == " " and any(x[2:] and " ".join(x[:-1]) in known for _, x in rows):
        return None  # A name holds spaces, so the columns do not line up.
    if table.delimiter == " " and len({len(cells) for _, cells in compress(rows, listed)}) > 1:
        return None
    if header and any(any(cells[len(header) :]) for _, cells in compress(rows, listed)):
        return None  # A comma may have split a number.
    pairs = zip(rows, columns[fullest[0]], columns[found[0]], strict=True)
    return [(line, [name, size]) for (line, _), name, size in compress(pairs, listed)]


def _number(word: str) -> int | str:
    """Return the whole number that a cell spells, or else the cell, which is refused later.

    `1.000` and `1,000` may be one or a thousand, so neither counts as a number.
    """
    if re.fullmatch(r"\+?[0-9]{1,30}(\.[0-9]*)?[eE][+-]?[0-9]{1,3}", word):
        value = float(word)
        return int(value) if value.is_integer() and value < ROUNDED_FROM else word
    found = re.fullmatch(r"([+-]?[0-9]{1,30})(\.0+)?", word)
    return int(found[1]) if found and found[2] != ".000" else word
