"""Reading graphs: finds the format from the content, and hands over to its module."""

from __future__ import annotations

from importlib import import_module
from itertools import islice

from acsep.errors import InputError, quoted
from acsep.graph import Graph
from acsep.read.text import Text, fields, load

FORMATS = ("gr", "col", "dgf", "cnf", "mtx", "graph6", "sparse6", "edges", "csv")
_PROBLEMS = {"tw": "gr", "cnf": "cnf", "edge": "col", "edges": "col", "col": "col", "band": "col"}
_READERS = {
    "gr": "pace.read_graph",
    "col": "dimacs.read_col",
    "dgf": "dimacs.read_dgf",
    "cnf": "cnf.read",
    "mtx": "matrix_market.read",
    "graph6": "nauty.read",
    "sparse6": "nauty.read",
}


def read_graph(path: str, name: str | None = None, header: bool | None = None) -> Graph:
    """Read the file, or stdin for `-`. `header` says whether an edge list has a header row."""
    return parse_graph(load(path), name, header, path)


def parse_graph(
    text: Text, name: str | None = None, header: bool | None = None, path: str = ""
) -> Graph:
    name = name or detect(text, _suffix(path))
    if name in ("edges", "csv"):
        from acsep.read import edge_list

        return edge_list.read(text, header)
    module, reader = _READERS[name].split(".")
    graph: Graph = getattr(import_module(f"acsep.read.{module}"), reader)(text)
    return graph


def detect(text: Text, suffix: str = "") -> str:
    """The format that the content shows. The file's suffix only settles what that leaves open."""
    first = [line for _, line in islice(text.lines(), 5)]
    if not first:
        raise InputError("the input is empty", 1)
    if any(line.lower().startswith("%%matrixmarket") for line in first):
        return "mtx"
    for number, line in islice(text.lines(comments="cC"), 20):
        words = fields(line.lower())
        if len(words) > 1 and words[0] == "p" and words[1] in _PROBLEMS:
            return "dgf" if (_PROBLEMS[words[1]], suffix) == ("col", "dgf") else _PROBLEMS[words[1]]
        if len(words) > 3 and words[0] == "p" and words[1].isalpha() and words[2].isdigit():
            raise InputError(f"{quoted('p ' + words[1])} is not a format that acsep reads", number)
    start = [line for _, line in islice(text.lines(comments="#"), 5)]
    if start and all(map(_is_nauty, start)):
        return "graph6"
    return suffix if suffix in _READERS else "edges"


def _is_nauty(line: str) -> bool:
    code = line.removeprefix(">>graph6<<").removeprefix(">>sparse6<<").removeprefix(":")
    return min(code, default=" ") >= "?" and max(code) <= "~"


def _suffix(path: str) -> str:
    parts = path.lower().split(".")[1:]
    return next((part for part in reversed(parts) if part not in ("xz", "gz", "bz2")), "")
