"""Readers of files with a vertex and its neighbours in each row: adjacency lists, and SIF.

SIF is Cytoscape's format, whose rows are `VERTEX RELATION NEIGHBOUR...`.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import islice

from acsep.core.graph import Graph
from acsep.core.limits import paced
from acsep.errors import InputError, quoted
from acsep.read.named_graph import NamedGraph
from acsep.read.tables.table import Row, Table
from acsep.read.text import Text

RELATIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts", "interacts with"}
"""The relations that Cytoscape's manual and its exported SIF files use."""


def lists(table: Table) -> Iterator[Row]:
    """Yield each vertex's line number, and a list of that vertex followed by its neighbours."""
    if has_colons(table):
        for line, cells in table.rows():
            head, colon, rest = " ".join(cells).partition(":")
            if not colon or re.search(r"[:(){}]", rest) or len(head.split()) != 1:
                raise InputError("expected 'VERTEX: NEIGHBOURS'", line)
            yield line, [head.strip(), *rest.strip(" []").replace(",", " ").split()]
    elif is_multiline(table):
        rows = table.rows()
        for line, cells in rows:
            if len(cells) != 2 or not cells[1].isdecimal() or len(cells[1]) > 9:
                raise InputError(f"expected 'VERTEX DEGREE', not {quoted(' '.join(cells))}", line)
            below = [row for _, row in islice(rows, int(cells[1]))]
            if len(below) != int(cells[1]) or any(len(row) != 1 for row in below):
                raise InputError(f"expected {cells[1]} lines of one neighbour each", line)
            yield line, [cells[0], *(row[0] for row in below)]
    else:
        yield from ((line, list(filter(None, cells))) for line, cells in table.rows())


def has_colons(table: Table) -> bool:
    """Return whether each of the first rows starts with `VERTEX:`."""
    rows = [" ".join(cells) for cells in table.sample()]
    return all(re.match(r"[^\s:]+ ?:( |$)", row) for row in rows) and bool(rows)


def is_multiline(table: Table) -> bool:
    """Return whether the table has networkx's multiline layout.

    That has a line `VERTEX DEGREE`, and then a line `NEIGHBOUR {…}` for each neighbour.
    """
    return "}\n" in table.text.content and 1 in table.lengths


def graph_of(rows: Iterable[Row]) -> Graph:
    """Return the graph in which the first cell of each row is adjacent to the row's other cells."""
    graph = NamedGraph()
    for line, (head, *others) in paced(rows, 1000):
        graph.vertex(head, line)
        for other in others:
            graph.edge(head, other, line)
    return graph.graph()


def read_adjlist(text: Text) -> Graph:
    return graph_of(lists(Table(text)))


def interactions(text: Text) -> Iterator[Row]:
    """Yield the rows of a SIF file. They are split at tabs if the file has any, else at spaces."""
    delimiter = "\t" if "\t" in text.content else None
    for number, line in text.lines():
        cells = list(filter(None, map(str.strip, line.split(delimiter))))
        if len(cells) == 2:
            raise InputError(f"expected 'VERTEX RELATION VERTEX', not {quoted(line)}", number)
        if not line.startswith("# "):
            yield number, cells


def read_sif(text: Text) -> Graph:
    return graph_of((line, cells[:1] + cells[2:]) for line, cells in interactions(text))
