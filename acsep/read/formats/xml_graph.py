"""Readers of GraphML and GEXF, which share one streaming XML parser.

Nested graphs are flattened into one graph, and a node that holds a graph is a vertex too.
"""

from __future__ import annotations

import re
from xml.parsers import expat

from acsep.core.graph import Graph
from acsep.core.limits import paced
from acsep.errors import InputError, quoted
from acsep.read.named_graph import DeclaredGraph
from acsep.read.text import BLOCK, Text

DEEPEST = 200

Grammar = dict[str, set[str]]
"""For each element, the children that it may have.

An allowed child that has no entry of its own is skipped, with all of its content.
"""

_GRAPHML: Grammar = {
    "graphml": {"desc", "key", "data", "graph"},
    "graph": {"desc", "key", "data", "node", "edge"},
    "node": {"desc", "data", "port", "graph"},
    "edge": {"desc", "data", "graph"},
    "port": {"desc", "data", "port"},
}
_DETAILS = {"attvalues", "spells", "slices", "color", "position", "size", "shape", "thickness"}
_GEXF: Grammar = {
    "gexf": {"meta", "graph"},
    "graph": {"meta", "attributes", "nodes", "edges"},
    "nodes": {"node"},
    "edges": {"edge"},
    "node": {"nodes", "edges", "parents", *_DETAILS},
    "edge": _DETAILS,
}
_ENTITY = re.compile(r"&(?!#|(?:amp|lt|gt|quot|apos);)[^\s&;]+;")


def read_graphml(text: Text) -> Graph:
    return _Reader(text, "GraphML", _GRAPHML).read()


def read_gexf(text: Text) -> Graph:
    return _Reader(text, "GEXF", _GEXF).read()


class _Reader:
    def __init__(self, text: Text, kind: str, grammar: Grammar) -> None:
        self.content = text.content.lstrip()
        self.blank_lines = text.content.count("\n", 0, len(text.content) - len(self.content))
        self.kind = kind
        self.grammar = grammar
        self.parser = expat.ParserCreate("utf-8", " ")  # overrides the declared encoding
        self.namespace = ""
        self.path: list[str] = []  # the open elements, with "" for those that are skipped
        self.has_graph = False
        self.result = DeclaredGraph()

    def read(self) -> Graph:
        parser = self.parser
        parser.buffer_text = True
        parser.StartElementHandler = self.start
        parser.EndElementHandler = lambda _: self.path.pop()
        parser.CharacterDataHandler = self.characters
        parser.EndDoctypeDeclHandler = self.doctype
        parser.EntityDeclHandler = parser.AttlistDeclHandler = self.declaration
        try:
            # A block is large, since expat scans an unfinished token again with each block.
            for start in paced(range(0, len(self.content), 2 * BLOCK), 1):
                parser.Parse(self.content[start : start + 2 * BLOCK].encode(errors="surrogatepass"))
            parser.Parse(b"", True)
        except expat.ExpatError as error:
            cause = f"the XML is damaged or cut short: {expat.ErrorString(error.code)}"
            raise InputError(cause, self.line) from None
        if not self.has_graph:
            raise InputError(f"the {self.kind} file has no <graph>")
        self.result.require_declared_ends()
        return self.result.graph()

    @property
    def line(self) -> int:
        return self.blank_lines + self.parser.CurrentLineNumber

    def doctype(self) -> None:
        """Refuse undefined entities, which expat would silently drop if there is a DOCTYPE."""
        if found := _ENTITY.search(self.content):
            line = self.blank_lines + self.content.count("\n", 0, found.start()) + 1
            raise InputError(f"the XML entity {quoted(found[0])} is not defined", line)

    def declaration(self, *_: object) -> None:
        raise InputError("XML that declares entities or attributes is not read", self.line)

    def characters(self, data: str) -> None:
        """Refuse text between the elements, unless it is only stray punctuation."""
        if self.path[-1] and not data.isspace() and any(map(str.isalnum, data)):
            cause = f"unexpected text {quoted(data.strip())} in <{self.path[-1]}>"
            raise InputError(cause, self.line)

    def start(self, name: str, attributes: dict[str, str]) -> None:
        if len(self.path) >= DEEPEST:
            raise InputError(f"the XML is nested more than {DEEPEST} deep", self.line)
        tag = self.checked(name) if not self.path or self.path[-1] else ""
        self.path.append(tag)
        try:
            if tag == "edge":
                self.result.link(attributes["source"], attributes["target"], self.line)
            elif tag == "node":
                self.result.node(attributes["id"], self.line)
        except KeyError as error:
            raise InputError(f"the <{tag}> has no {error.args[0]}", self.line) from None

    def checked(self, name: str) -> str:
        """Check an element against the grammar, and return its tag, or "" if it is to be
        skipped.
        """
        namespace, _, tag = name.rpartition(" ")
        if not self.path:
            if tag != self.kind.lower():
                cause = f"this is XML with the root element {quoted(tag)}, not {self.kind}"
                raise InputError(cause, self.line)
            self.namespace = namespace
        elif tag == "hyperedge":
            raise InputError("hyperedges are not read", self.line)
        elif tag not in self.grammar[self.path[-1]]:
            raise InputError(f"unexpected element {quoted(tag)} in <{self.path[-1]}>", self.line)
        elif tag not in self.grammar:
            return ""
        elif namespace != self.namespace:
            raise InputError(f"the <{tag}> is not in the namespace of the root", self.line)
        elif len(self.path) == 1:
            if self.has_graph:
                raise InputError("the file holds more than one graph", self.line)
            self.has_graph = True
        return tag
