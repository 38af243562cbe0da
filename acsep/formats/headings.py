"""Telling an edge list's header row from its first edge."""

from __future__ import annotations

from collections.abc import Collection

from acsep.errors import InputError, quoted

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


def is_header(
    first: list[str], others: list[list[str]], names: Collection[str], edges: int, line: int
) -> bool:
    """Judge the first row by a sample of the other rows, all their vertices and their count."""
    ends = first[:2]
    numeric = bool(names) and all(map(is_number, names))
    if all(map(is_number, ends)):
        counts = len(first) == 2 and ends[1] == str(edges) and ends[0] == str(len(names))
        if not (numeric and counts and edges > 2):
            return False
    elif any(end in names for end in ends):
        return False
    elif _named_columns(first) or (numeric and not any(map(is_number, ends))):
        return True
    elif len(first) > 2 and others and all(len(row) > 2 and is_number(row[2]) for row in others):
        return not is_number(first[2])
    elif not names or _shape(ends[0]) in set(map(_shape, names)) - {"aa"}:
        return False
    raise InputError(
        f"{quoted(' '.join(first))} may be a header or an edge: use --header or --no-header", line
    )


def _shape(name: str) -> str:
    """`aa` for a plain word. Single letters, and names like `v12`, have shapes of their own."""
    letters = name.rstrip("0123456789")
    return letters + "0" if letters != name else "a" * min(len(name), 2)
