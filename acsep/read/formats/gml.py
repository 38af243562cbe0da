"""The reader of GML, which is nested lists of keys and values.

The list `graph` holds a list `node` for each vertex, and a list `edge` for each edge.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from html import unescape

from acsep.core.graph import Graph
from acsep.core.limits import paced
from acsep.errors import InputError, quoted
from acsep.read.named_graph import DeclaredGraph, named
from acsep.read.text import Text

DEEPEST = 100

_TOKEN = re.compile(r'[^\s\[\]"#]+|"[^"]*"|#.*|\S')
_ENTITY = re.compile(r"&#?\w{1,10};")
_FIELDS = {"node": ("id", "label", "name"), "edge": ("source", "target")}
_STRUCTURE = {"graph", "node", "edge"}
# Outside nodes and edges, a list that has one of these as its key, or as a key within it, may be
# part of the graph. Such a list is refused, where any other is skipped.
_SUSPECT = {
    *("nodes", "vertex", "vertices", "edges", "hyperedge", "link", "links", "arc", "arcs"),
    *("subgraph", "id", "source", "target", "from", "to", *_STRUCTURE),
}


def read(text: Text) -> Graph:
    return _Reader(text.content).read()


class _Reader:
    def __init__(self, content: str) -> None:
        self.line = 1
        self.tokens = self.scan(content)
        self.result = DeclaredGraph()
        self.nodes: dict[str, tuple[str, str]] = {}  # from the id to the label and the name

    def scan(self, content: str) -> Iterator[str]:
        line_end = content.find("\n")
        for match in paced(_TOKEN.finditer(content)):
            while match.start() > line_end:
                self.line += 1
                line_end = content.index("\n", line_end + 1)
            token = match[0]
            if token == '"':
                raise InputError("the quotation mark is never closed", self.line)
            if token[0] != "#":
                yield token

    def pairs(self, depth: int) -> Iterator[tuple[str, str]]:
        """Yield the keys and values of one list. If a value is `[`, the caller must read
        that list.
        """
        if depth > DEEPEST:
            raise InputError(f"the GML is nested more than {DEEPEST} deep", self.line)
        for key in self.tokens:
            if key == "]" and depth:
                return
            if not (key[0].isalpha() or key[0] == "_"):
                raise InputError(f"expected a GML key, not {quoted(key)}", self.line)
            value = next(self.tokens, "]")
            if value == "]":
                raise InputError(f"the key {quoted(key)} has no value", self.line)
            yield key, value
        if depth:
            raise InputError("the file is cut short: a '[' is never closed", self.line)

    def read(self) -> Graph:
        has_graph = False
        for key, value in self.pairs(0):
            if (key.lower(), value) == ("graph", "["):
                if has_graph:
                    raise InputError("the file holds more than one graph", self.line)
                has_graph = True
                self.graph()
            elif value == "[" and key == "rootcluster":  # OGDF's grouping of the nodes
                self.skip(key, 1, _STRUCTURE)
            else:
                self.attribute(key, value, 1)
        if not has_graph:
            raise InputError("expected GML's 'graph ['", 1)
        self.result.require_declared_ends()
        return named(self.names(), self.result.ends)

    def graph(self) -> None:
        for key, value in self.pairs(1):
            if value == "[" and key.lower() == "edge":
                self.edge(self.record("edge"))
            elif value == "[" and key.lower() == "node":
                self.node(self.record("node"))
            else:
                self.attribute(key, value, 2)

    def attribute(self, key: str, value: str, depth: int) -> None:
        """Skip a key and its value, unless they may hold vertices or edges."""
        if key.lower() in (_SUSPECT if value == "[" else _STRUCTURE):
            raise InputError(f"unexpected {quoted(f'{key} {value}')}", self.line)
        if value == "[":
            self.skip(key, depth, _SUSPECT)

    def skip(self, outer: str, depth: int, refused: set[str]) -> None:
        """Skip the rest of the list `outer`, and raise `InputError` if it has a key in
        `refused`.
        """
        for key, value in self.pairs(depth):
            if key.lower() in refused:
                raise InputError(f"unexpected {quoted(key)} in {quoted(outer)}", self.line)
            if value == "[":
                self.skip(key, depth + 1, refused)

    def record(self, kind: str) -> dict[str, str]:
        """Read the list of a node or an edge, and return the fields that identify it."""
        fields: dict[str, str] = {}
        for key, value in self.pairs(2):
            if value == "[":
                if key.lower() in _STRUCTURE:
                    raise InputError(f"unexpected {quoted(key)} in {quoted(kind)}", self.line)
                self.skip(key, 3, _STRUCTURE)
            elif key in _FIELDS[kind]:
                if key in fields and key not in ("label", "name"):
                    raise InputError(f"the {kind} has more than one {key}", self.line)
                fields[key] = value.strip('"')
        return fields

    def node(self, fields: dict[str, str]) -> None:
        if (name := fields.get("id")) is None:
            raise InputError("the node has no id", self.line)
        self.result.node(name, self.line)
        self.nodes[name] = fields.get("label", ""), fields.get("name", "")

    def edge(self, fields: dict[str, str]) -> None:
        if len(fields) < 2:
            raise InputError("the edge lacks a source or a target", self.line)
        self.result.link(fields["source"], fields["target"], self.line)

    def names(self) -> list[str]:
        """Return the first of these that differs for all nodes: labels, igraph's names, or ids."""
        ids = list(self.result.number)
        for column in zip(*map(self.nodes.__getitem__, ids), strict=True):
            names = [
                _ENTITY.sub(lambda entity: unescape(entity[0]), name) for name in paced(column)
            ]
            if all(names) and len(set(names)) == len(ids):
                return names
        return ids
