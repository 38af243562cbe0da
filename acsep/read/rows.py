"""Splitting the lines of an edge list into cells, whatever stands between them."""

from __future__ import annotations

import csv
from collections.abc import Iterator
from itertools import islice
from unicodedata import normalize

from acsep.errors import InputError
from acsep.read.text import Text

SAMPLE_ROWS = 200

Row = tuple[int, list[str]]
"""A line number, and the line's cells."""


def read_rows(text: Text) -> Iterator[Row]:
    delimiter = _delimiter([line for _, line in islice(_lines(text), SAMPLE_ROWS)])
    for number, line in _lines(text):
        if not line.isascii():
            line = normalize("NFC", line.replace("\u200b", "").replace("\xa0", " "))
        try:
            yield number, _cells(line, delimiter)
        except csv.Error as error:
            raise InputError(f"the row cannot be read: {error}", number) from None


def _lines(text: Text) -> Iterator[tuple[int, str]]:
    """The lines that hold cells, without the attributes that networkx appends."""
    for first, block in text.blocks():
        for number, line in enumerate(() if block.isspace() else block.split("\n"), first):
            bare = line.strip().lstrip(',;"\t ')
            if bare and line.lstrip()[0] not in "#%" and bare[:4].lower() != "sep=":
                yield number, line.partition(" {")[0] if bare.endswith("}") else line


def _delimiter(lines: list[str]) -> str:
    """The first that stands between two cells in half of the rows."""
    for delimiter in "\t;,|":
        if 2 * sum(delimiter in line.strip().strip(delimiter) for line in lines) >= len(lines):
            return delimiter
    return " "


def _cells(line: str, delimiter: str) -> list[str]:
    if delimiter == " " or (delimiter == "\t" and "\t" not in line):
        words = line.partition(" #")[0].split()
        if '"' not in line:
            return words
        line, delimiter = " ".join(words), " "
    elif delimiter == "\t":
        line = "\t".join(cell for i, cell in enumerate(line.split("\t")) if cell or not i)
    if '"' not in line:
        return [cell.strip() for cell in line.split(delimiter)]
    # A quoted cell that is never closed swallows the line end.
    cells = next(csv.reader([line + "\n"], delimiter=delimiter, skipinitialspace=True))
    if cells[-1].endswith("\n"):
        raise csv.Error("a quotation mark is not closed")
    return [cell.strip() for cell in cells]
