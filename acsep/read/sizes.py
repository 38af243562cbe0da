"""The file of `--sizes`: a vertex's name and its size in each row."""

from __future__ import annotations

import re

from acsep.core.graph import Graph
from acsep.errors import InputError, quoted
from acsep.read.factors import sizes_of
from acsep.read.table import Table
from acsep.read.text import Text, load


def add_sizes(graph: Graph, path: str) -> None:
    try:
        if graph.sizes is not None:
            raise InputError("the graph's file has sizes of its own")
        graph.sizes = _read(load(path), [graph.name(v) for v in range(graph.n)])
    except InputError as error:
        raise InputError(f"--sizes: {error}") from None


def _read(text: Text, names: list[str]) -> list[int]:
    """Rows for other names, such as a title and a header, are passed over."""
    known, table = set(names), Table(text)
    if tagged := {number for number, line in table.remarks if line[1:2].strip()}:
        table = Table(text, table.delimiter, tagged)
    sizes: dict[str, object] = {}
    for index, (line, cells) in enumerate(table.rows()):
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


def _number(word: str) -> int | str:
    """`1.000` and `1,000` may be one or a thousand, so they stay words."""
    found = re.fullmatch(r"([+-]?[0-9]{1,30})(\.0+)?", word)
    return int(found[1]) if found and found[2] != ".000" else word
