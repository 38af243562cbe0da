"""Edge lists and CSV: two names to a row. Further columns, such as weights, are ignored."""

from __future__ import annotations

from array import array
from itertools import chain, islice, pairwise

from acsep.errors import InputError, quoted
from acsep.graph import Graph, require_size
from acsep.read.headings import end_columns, is_header, is_number, without_title
from acsep.read.rows import SAMPLE_ROWS, Row, read_rows
from acsep.read.text import Text


def read(text: Text, header: bool | None) -> Graph:
    """Whether the first row is a header can only be told after all the others are read."""
    rows = read_rows(text)
    sample = list(islice(rows, SAMPLE_ROWS))
    _refuse_other_formats(sample)
    (first_line, first), *sample = without_title(sample)
    columns = (0, 1) if header is False else end_columns(first)
    number: dict[str, int] = {}
    ends = array("i")
    for line, cells in chain(sample, rows):
        if cells != first:
            ends.extend(number.setdefault(end, len(number)) for end in _ends(cells, columns, line))
            if len(cells) != len(first):
                cause = f"the row has {len(cells)} columns, and line {first_line} has {len(first)}"
                raise InputError(cause, line)
            require_size(len(number), len(ends) // 2, line)
    if header is None:
        header = columns != (0, 1) or is_header((first_line, first), sample, number, len(ends) // 2)
    if header:
        return _named(list(number), ends, text)
    edge = _ends(first, columns, first_line)
    final = {name: v for v, name in enumerate(dict.fromkeys(chain(edge, number)))}
    moved = [final[name] for name in number]
    ends = array("i", chain(map(final.__getitem__, edge), map(moved.__getitem__, ends)))
    return _named(list(final), ends, text)


def _ends(cells: list[str], columns: tuple[int, int], line: int) -> tuple[str, str]:
    left, right = columns
    if len(cells) <= max(columns) or not cells[left] or not cells[right]:
        raise InputError(f"expected two vertices, not {quoted(' '.join(cells))}", line)
    return cells[left], cells[right]


def _refuse_other_formats(sample: list[Row]) -> None:
    if not sample:
        raise InputError("the input has no edges", 1)
    if rest := [(line, cells) for line, cells in sample if cells[0].lower() != "c"]:
        like_pace = rest[0] != sample[0] and all(is_number(cells[0]) for _, cells in rest)
        like_dimacs = all(cells[0].lower() == "e" and len(cells) > 2 for _, cells in rest)
        if like_pace or like_dimacs:
            cause = "this looks like a PACE or DIMACS file without its 'p' line"
            raise InputError(cause, rest[0][0])
    square = len(sample[-1][1]) >= len(sample) > 2
    if square and all(set(cells[1:]) <= {"0", "1", "0.0", "1.0"} for _, cells in sample[1:]):
        raise InputError("this looks like an adjacency matrix, not a list of edges", sample[0][0])


def _named(names: list[str], ends: array[int], text: Text) -> Graph:
    """Numbers are sorted, so that a file with the vertices 1..n keeps them."""

    def refusal(name: str, cause: str) -> InputError:
        line = next(line for line, cells in read_rows(text) if name in cells)
        return InputError(f"{quoted(name)} {cause}", line)

    graph = Graph(len(names), ends, names)
    if words := [name for name in names if not is_number(name)]:
        for word in filter(_is_spoilt_number, words if 2 * len(words) < len(names) else ()):
            raise refusal(word, "stands among vertex numbers, and is not one")
        return graph
    values = [float(name) if "." in name else int(name) for name in names]
    order = sorted(range(len(names)), key=values.__getitem__)
    for u, v in pairwise(order):
        if values[u] == values[v]:
            raise refusal(names[v], f"and {quoted(names[u])} may be one vertex or two")
    graph = graph.renumbered(order)
    if any(values[v] != i for i, v in enumerate(order, 1)):
        graph.names = [names[v] for v in order]
    return graph


def _is_spoilt_number(word: str) -> bool:
    """A missing value, a spreadsheet's error, or a number in a spelling of its own."""
    try:
        float(word)
    except ValueError:
        return word.lower() in ("na", "n/a", "null", "none", "-", "?") or word.startswith("#")
    return True
