"""Edge lists and CSV: two names to a row. Further columns, such as weights, are ignored."""

from __future__ import annotations

import csv
from array import array
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice
from unicodedata import normalize

from acsep.errors import InputError, quoted
from acsep.formats.headings import end_columns, is_header, is_number
from acsep.formats.text import Text
from acsep.graph import Graph, require_size

SAMPLE_ROWS = 200
MOST_TITLE_ROWS = 5

Row = tuple[int, list[str]]


def read(text: Text, header: bool | None) -> Graph:
    rows = _rows(text)
    sample = list(islice(rows, SAMPLE_ROWS))
    _refuse_other_formats(sample)
    sample = _without_title(sample)
    (first_line, first), width = sample[0], len(sample[-1][1])
    left, right = end_columns(first) if header is not False else (0, 1)
    number: dict[str, int] = {}
    ends = array("i")
    for line, cells in chain(sample[1:], rows):
        if cells == first:
            continue
        if len(cells) <= max(left, right) or not cells[left] or not cells[right]:
            raise InputError(f"expected two vertices, not {quoted(' '.join(cells))}", line)
        if len(cells) != len(first) and (len(cells) != width or not is_header_row(first)):
            raise InputError(
                f"the row has {len(cells)} columns, and line {first_line} has {len(first)}", line
            )
        ends.append(number.setdefault(cells[left], len(number)))
        ends.append(number.setdefault(cells[right], len(number)))
        require_size(len(number), len(ends) // 2, line)
    if header is None:
        others = [cells for _, cells in sample[1:]]
        header = (left, right) != (0, 1) or is_header(
            first, others, number, len(ends) // 2, first_line
        )
    if not header:
        if len(first) < 2 or not all(first[:2]):
            raise InputError(f"expected two vertices, not {quoted(' '.join(first))}", first_line)
        number, ends = _with_first_edge(first[:2], number, ends)
    return _named(list(number), ends)


def is_header_row(cells: list[str]) -> bool:
    return not any(map(is_number, cells))


def _rows(text: Text) -> Iterator[Row]:
    delimiter = _delimiter([line for _, line in islice(_lines(text), SAMPLE_ROWS)])
    for number, line in _lines(text):
        if delimiter == " " and '"' not in line:
            cells = line.partition(" {")[0].partition(" #")[0].split()  # networkx writes a dict
        else:
            try:
                spaced = " ".join(line.split()) if delimiter == " " else line
                cells = next(csv.reader([spaced], delimiter=delimiter, skipinitialspace=True))
            except csv.Error as error:
                raise InputError(f"the row cannot be read: {error}", number) from None
            if (
                delimiter != " "
                and line.count('"') % 2
                and any(cell.lstrip().startswith('"') for cell in line.split(delimiter))
            ):
                raise InputError("a quotation mark is never closed", number)
            cells = [cell.strip() for cell in cells]
        if not line.isascii():
            cells = [normalize("NFC", cell.replace("\u200b", "")) for cell in cells]
        yield number, cells


def _lines(text: Text) -> Iterator[tuple[int, str]]:
    """Lines keep their tabs, since an empty cell counts."""
    for first, block in text.blocks():
        for number, line in enumerate(() if block.isspace() else block.split("\n"), first):
            bare = line.strip()
            if bare.strip(',;"\t ') and bare[0] not in "#%" and bare[:4].lower() != "sep=":
                yield number, line


def _delimiter(lines: list[str]) -> str:
    """The first that stands between two cells in most rows."""
    for delimiter in "\t;,|":
        if 2 * sum(delimiter in line.strip().strip(delimiter) for line in lines) > len(lines) - 1:
            spaced = delimiter == "," and all(
                (len(line.partition(",")[0].split()) > 2
                and is_number(line.split()[0]))
                or "{" in line.partition(",")[0]
                for line in lines[-3:]
            )
            if not spaced and (
                delimiter != "\t"
                or all("\t" in line for line in lines[MOST_TITLE_ROWS:] or lines[-1:])
            ):
                return delimiter
    return " "


def _refuse_other_formats(sample: list[Row]) -> None:
    if not sample:
        raise InputError("the input has no edges", 1)
    rest = [row for row in sample if row[1][0].lower() != "c"]
    commented = rest and rest[0] != sample[0] and all(is_number(row[1][0]) for row in rest)
    if commented or (rest and all(row[1][0].lower() == "e" and len(row[1]) > 2 for row in rest)):
        raise InputError("this looks like a PACE or DIMACS file without its 'p' line", rest[0][0])
    if len(sample[-1][1]) >= max(4, len(sample) - 1) or len(sample[-1][1]) == len(sample) == 3:
        if all(set(cells[1:]) <= {"0", "1"} for _, cells in sample[1:]) and len(sample) > 2:
            raise InputError(
                "this looks like an adjacency matrix, not a list of edges", sample[0][0]
            )


def _without_title(sample: list[Row]) -> list[Row]:
    """A title is words that name no vertex, in a row of another shape or above a header."""
    usual = Counter(len(cells) for _, cells in reversed(sample)).most_common(1)[0][0]
    for _ in range(MOST_TITLE_ROWS):
        cells, others = sample[0][1], [row[1] for row in sample[1:]]
        names = {name for row in others for name in row[:2]}
        if (
            not others
            or is_number(cells[0])
            or cells[0] in names
            or (len(cells) > 1 and cells[1] and not is_number(cells[1]) and cells[1] in names)
        ):
            break
        lone = len(cells) < 2 or not any(cells[1:])
        above_header = (
            len(others) > 1
            and is_header_row(others[0])
            and all(is_number(row[0]) for row in others[MOST_TITLE_ROWS:] or others[-1:])
            and not any(is_number(row[0]) for row in others[:1])
        )
        if not (lone or len(cells) != usual or above_header):
            break
        sample = sample[1:]
    return sample


def _with_first_edge(
    edge: list[str], number: dict[str, int], ends: array[int]
) -> tuple[dict[str, int], array[int]]:
    final = {name: v for v, name in enumerate(dict.fromkeys(chain(edge, number)))}
    moved = [final[name] for name in number]
    return final, array("i", chain((final[name] for name in edge), map(moved.__getitem__, ends)))


def _named(names: list[str], ends: array[int]) -> Graph:
    """Whole numbers are sorted, so that a file with the vertices 1..n keeps them."""
    graph = Graph(len(names), ends, names)
    if not all(map(is_number, names)):
        return graph
    values = [int(name) if name.isdigit() else float(name) for name in names]
    order = sorted(range(len(names)), key=values.__getitem__)
    for u, v in zip(order, order[1:], strict=False):
        if values[u] == values[v]:
            raise InputError(f"{quoted(names[u])} and {quoted(names[v])} may be one vertex or two")
    graph = graph.renumbered(order)
    if any(names[v] != str(i) for i, v in enumerate(order, 1)):
        graph.names = [names[v] for v in order]
    return graph
