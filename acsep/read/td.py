"""PACE `.td` decompositions."""

from __future__ import annotations

from acsep.errors import InputError, quoted
from acsep.read.text import Text, fields, natural, vertex


def read_td(
    text: Text, n: int, strict: bool = False
) -> tuple[list[list[int]], list[tuple[int, int]]]:
    """The bags and tree edges of a decomposition of a graph with n vertices, numbered from 0."""
    lines = text.lines(comments="cC")
    start, line = next(lines, (text.last_line, ""))
    words = fields(line.lower())
    if words[:2] != ["s", "td"] or len(words) != 5:
        raise InputError(f"expected 's td BAGS LARGEST_BAG VERTICES', not {quoted(line)}", start)
    count, largest, declared = (natural(word, start) for word in words[2:])
    if declared != n:
        raise InputError(f"it is for {declared} vertices, and the graph has {n}", start)
    bags: dict[int, list[int]] = {}
    edges: list[tuple[int, int]] = []
    for number, line in lines:
        words = fields(line)
        if words[0] in ("b", "B") and len(words) > 1:
            index = _bag_index(words[1], count, number)
            if index in bags:
                raise InputError(f"bag {index + 1} appears twice", number)
            if strict and edges:
                raise InputError(f"bag {index + 1} comes after a tree edge", number)
            bags[index] = [vertex(word, n, number) for word in words[2:]]
        elif len(words) == 2:
            edges.append((_bag_index(words[0], count, number), _bag_index(words[1], count, number)))
        else:
            raise InputError(f"expected a bag or a tree edge, not {quoted(line)}", number)
    if len(bags) < count:
        missing = next(index for index in range(count) if index not in bags)
        raise InputError(f"bag {missing + 1} of the {count} declared is missing", start)
    if (found := max(map(len, bags.values()), default=0)) != largest:
        raise InputError(f"the largest bag has {found} vertices, not {largest}", start)
    return [bags[index] for index in range(count)], edges


def _bag_index(word: str, count: int, line: int) -> int:
    index = natural(word, line, "bag number")
    if not 1 <= index <= count:
        raise InputError(f"bag {index} is not in the range 1 to {count}", line)
    return index - 1
