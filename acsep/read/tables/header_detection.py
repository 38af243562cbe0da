"""Finding the title and the header of a table, and interpreting the words of the header."""

from __future__ import annotations

from collections import Counter

from acsep.read.named_graph import is_number
from acsep.read.tables.columns import Column, value_of

MOST_TITLE_ROWS = 5

_PAIRS = [
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("source", "destination"),
    ("origin", "destination"),
    ("start", "end"),
    ("tail", "head"),
    ("head", "tail"),
    ("parent", "child"),
    ("left", "right"),
]
_NOUNS = ("node", "vertex", "id", "name", "nodeid")
_KNOWN = [
    *_PAIRS,
    *((a + noun, b + noun) for a, b in _PAIRS for noun in _NOUNS),
    *((noun + a, noun + b) for a, b in (("1", "2"), ("a", "b")) for noun in _NOUNS),
    ("initnode", "termnode"),
]
"""The pairs of headings, as `bare` returns them, that name the two ends of an edge."""
LETTERS = [("u", "v"), ("i", "j"), ("row", "col")]
"""Pairs of headings that name the ends only in a row that is known to be a header.

They could also be the names of two vertices.
"""
SPANS = ("from", "start", "left")
"""Headings that may name the start of an interval of time or space instead of an edge's end."""
MEASURES = {"weight", "w", "length", "cost", "distance", "dist", "capacity", "rating", "score"}
MEASURES |= {"value", "count", "time", "timestamp", "date", "degree"}
"""Headings of columns that hold a quantity, and not vertices."""
ITEM_HEADINGS = (
    "item",
    "movie",
    "film",
    "product",
    "paper",
    "book",
    "song",
    "group",
    "event",
    "tag",
)
"""Headings of items that are usually numbered separately from the people in the other column."""
MISSING = ("na", "n/a", "nan", "inf", "-inf", "null", "none", "-", "?")
"""The ways in which programs write a missing value."""


def bare(heading: str | None) -> str:
    """Return a heading in lower case, with nothing but its letters and digits."""
    return "".join(filter(str.isalnum, (heading or "").lower()))


def named_ends(cells: list[str], known: list[tuple[str, str]] = _KNOWN) -> tuple[int, int] | None:
    """Return the 0-based positions of the two cells that are a pair in `known`, or None."""
    words = list(map(bare, cells))
    found = ((words.index(a), words.index(b)) for a, b in known if a in words and b in words)
    return next(found, None)


def title_rows(sample: list[list[str]]) -> int:
    """Return how many rows at the top of the sample are a title.

    A title row has words that are not vertices of other rows. It also differs in shape from the
    other rows, or stands above a header.
    """
    usual = Counter(map(len, reversed(sample))).most_common(1)[0][0]
    for count in range(most := min(MOST_TITLE_ROWS, len(sample) - 1)):
        cells, *others = sample[count:]
        words = [cell for cell in cells[:2] if cell and not is_number(cell)]
        if is_number(cells[0]) or any(word in row[:2] for row in others for word in words):
            return count
        numeric = len(others) > 1 and all(is_number(row[0]) for row in others[1:])
        above_header = named_ends(others[0]) or (numeric and not any(map(is_number, others[0])))
        if len(cells) >= usual and (named_ends(cells) or (any(cells[1:]) and not cells[0])):
            return count
        if len(cells) == usual and any(cells[1:]) and not above_header:
            return count
    return most


def is_header(first: list[str], ends: tuple[int, int], columns: list[Column]) -> bool | None:
    """Return whether the row `first` is a header, or None if it may be a header or an edge.

    The row is compared with the `columns` below it. `ends` are the positions of the two columns
    that hold vertices.
    """
    own = [first[end] for end in ends]
    names = columns[ends[0]].names | columns[ends[1]].names
    numeric = all(columns[end].numeric for end in ends)
    over_numbers = [
        first[index]
        for index, column in enumerate(columns[: len(first)])
        if index not in ends and column.numeric and first[index].lower() not in ("", *MISSING)
    ]
    if all(value_of(cell) is not None for cell in own):
        if not names or first != list(map(str, range(len(first)))):
            return False
        # A row of numbers is an edge, except that pandas heads unnamed columns 0, 1, 2. That row is
        # a header above words, and in doubt above further columns that have no plain digits.
        if not any(map(is_number, names)) and not any(value_of(name) for name in names):
            return None if any(value_of(name) is not None for name in names) else True
        spelt_otherwise = any(not any(map(str.isdigit, each.names)) for each in columns[2:])
        return None if spelt_otherwise and len(columns[0].cells) > 2 else False
    if any(value_of(cell) is None for cell in over_numbers) and not any(map(is_number, own)):
        return True  # A word stands above a column of numbers, such as weights.
    named = named_ends(first)
    if any(cell in names for cell in own):
        # The row's cells occur as vertices, so it is an edge. But a flow network may well have
        # vertices called source and target, and then only a third heading settles it.
        if list(map(bare, own)) != ["source", "target"]:
            return False
        return True if len(first) > 2 else None
    # What is left is judged by spelling: `v1 v2` above `v3 v4` is spelt like the vertices.
    same_shape = _shape(own[0]) in set(map(_shape, names)) - {"aa"}
    if named:
        return None if same_shape else True
    if numeric and not any(map(is_number, own)):
        return True
    if over_numbers or not names or any(map(is_number, own)):
        return False
    return False if same_shape and not named_ends(first, LETTERS) else None


def _shape(name: str) -> str:
    """Return the pattern of a name, so that names such as `v1` and `v12` can be seen to be alike.

    The pattern is the prefix and `0` for a name that ends in digits, `(` for a tuple, `a` for a
    single letter, and `aa` for any other word.
    """
    letters = name.rstrip("0123456789")
    return letters + "0" if letters != name else "(" if name[:1] == "(" else "a" * min(len(name), 2)
