"""Telling an edge list's title and header row from its first edge."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection

from acsep.errors import InputError, quoted
from acsep.read.rows import Row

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
]


def is_number(word: str) -> bool:
    digits = word.removeprefix("-").replace(".", "", 1)
    return digits.isascii() and digits.isdigit() and len(digits) < 100


def _named_columns(cells: list[str]) -> tuple[int, int] | None:
    words = ["".join(filter(str.isalnum, cell.lower())) for cell in cells]
    found = ((words.index(a), words.index(b)) for a, b in _KNOWN if a in words and b in words)
    return next(found, None)


def end_columns(first_row: list[str]) -> tuple[int, int]:
    """The columns of an edge's two ends: those that a header names, or else the first two."""
    if len(first_row) <= 2:
        return 0, 1
    return _named_columns(first_row) or (
        (0, 1) if first_row[0] or is_number(first_row[1]) else (1, 2)
    )


def without_title(sample: list[Row]) -> list[Row]:
    """A title is words that name no vertex, in a row of another shape or above a header."""
    usual = Counter(len(cells) for _, cells in reversed(sample)).most_common(1)[0][0]
    for _ in range(min(MOST_TITLE_ROWS, len(sample) - 1)):
        cells, *others = (cells for _, cells in sample)
        words = [cell for cell in cells[:2] if cell and not is_number(cell)]
        if is_number(cells[0]) or any(word in row[:2] for row in others for word in words):
            break
        numeric = len(others) > 1 and all(is_number(row[0]) for row in others[1:])
        above_header = _named_columns(others[0]) or (numeric and not any(map(is_number, others[0])))
        if len(cells) == usual and any(cells[1:]) and not above_header:
            break
        sample = sample[1:]
    return sample


def is_header(row: Row, sample: list[Row], names: Collection[str], edges: int) -> bool:
    """Judge the first row by a sample of the other rows, all their vertices and their count."""
    line, first = row
    ends = first[:2]
    numeric = bool(names) and all(map(is_number, names))
    if all(map(is_number, ends)):
        if not (numeric and edges > 2 and first == [str(len(names)), str(edges)]):
            return False
    elif any(end in names for end in ends):
        return False
    elif _named_columns(first) or (numeric and not any(map(is_number, ends))):
        return True
    elif len(first) > 2 and sample and all(is_number(cells[2]) for _, cells in sample):
        return not is_number(first[2])
    elif not names or _shape(ends[0]) in set(map(_shape, names)) - {"aa"}:
        return False
    cause = f"{quoted(' '.join(first))} may be a header or an edge: use --header or --no-header"
    raise InputError(cause, line)


def _shape(name: str) -> str:
    """`aa` for a plain word. Single letters, and names like `v12`, have shapes of their own."""
    letters = name.rstrip("0123456789")
    return letters + "0" if letters != name else "a" * min(len(name), 2)
