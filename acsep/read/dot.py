"""Graphviz's DOT language. A node's id is its name; attributes and ports make no difference."""

from __future__ import annotations

import re
from array import array
from collections.abc import Collection, Iterator
from itertools import chain, pairwise, product

from acsep.core.graph import Graph, require_size
from acsep.errors import InputError, quoted
from acsep.read.names import NamedGraph
from acsep.read.text import Text

DEEPEST = 100

_KEYWORDS = {"strict", "graph", "digraph", "subgraph", "node", "edge"}
_LETTER = r"[^\x00-\x40\[-^`{-\x7f\s]"
_LETTER_OR_DIGIT = r"[^\x00-/:-@\[-^`{-\x7f\s]"
# Graphviz splits `1a`, `a-1` and `a"b"` into two nodes, which nobody means: they are refused.
_TOKEN = re.compile(
    rf"""\s*(?:
      (?P<mark>--|->|[][{{}};,=:+])
    | (?P<word>(?:{_LETTER}{_LETTER_OR_DIGIT}*|-?(?:\.[0-9]+|[0-9]+(?:\.[0-9]*)?))
        (?!{_LETTER_OR_DIGIT}|[."]|-[^->]))
    | (?P<string>"[^"\\]*(?:\\.[^"\\]*)*"(?!{_LETTER_OR_DIGIT}))
    | (?P<comment>(?://|\#)[^\n]*|/\*.*?\*/)
    | (?P<html><)
    | (?P<end>\Z)
    | (?P<other>\S{{1,50}}))""",
    re.VERBOSE | re.DOTALL,
)
_ANGLE = re.compile("[<>]")
_ESCAPE = re.compile(r"\\.", re.DOTALL)
_ESCAPED = {'\\"': '"', "\\\n": ""}
_IDS = ("word", "string")


def read(text: Text) -> Graph:
    return _Reader(text.content).read()


def _tokens(content: str) -> Iterator[tuple[str, str, int]]:
    """The kind, text and line of each token. A mark or a keyword is a kind of its own."""
    position, line, line_end = 0, 1, content.find("\n")
    while (match := _TOKEN.match(content, position)) and (kind := match.lastgroup or "") != "end":
        start, position = match.span(kind)
        while start > line_end:
            line, line_end = line + 1, content.index("\n", line_end + 1)
        word = match[kind]
        if kind == "mark":
            yield word, word, line
        elif kind == "word":
            yield word.lower() if word.lower() in _KEYWORDS else kind, word, line
        elif kind == "string":
            yield kind, _ESCAPE.sub(lambda pair: _ESCAPED.get(pair[0], pair[0]), word[1:-1]), line
        elif kind == "html":
            position = _html_end(content, start, line)
            yield "string", content[start + 1 : position - 1], line
        elif kind == "other":
            fault = "is never closed" if word.startswith(('"', "/*")) else "needs quotes in DOT"
            raise InputError(f"{quoted(word)} {fault}", line)
    yield "end", "", line


def _html_end(content: str, start: int, line: int) -> int:
    depth = 0
    for angle in _ANGLE.finditer(content, start):
        depth += 1 if angle[0] == "<" else -1
        if not depth:
            return angle.end()
    raise InputError("the '<' is never closed", line)


class _Group:
    """A subgraph. Its members are gathered only when it is the end of an edge."""

    def __init__(self) -> None:
        self.named: dict[str, _Group] = {}
        self.bodies: list[slice] = []  # of the reader's mentions, not yet gathered
        self.members: dict[int, None] = {}

    def gathered(self, mentions: array[int]) -> Collection[int]:
        while self.bodies:
            self.members.update(dict.fromkeys(mentions[self.bodies.pop()]))
        return self.members


class _Reader:
    def __init__(self, content: str) -> None:
        self.tokens = _tokens(content)
        self.kind, self.word, self.line = next(self.tokens)
        self.link = "--"
        self.result = NamedGraph()
        self.mentions = array("i")  # each vertex, each time it is named

    def take(self, *kinds: str) -> bool:
        if self.kind not in kinds:
            return False
        self.kind, self.word, self.line = next(self.tokens)
        return True

    def unexpected(self, expected: str) -> InputError:
        found = "the end of the file" if self.kind == "end" else quoted(self.word)
        return InputError(f"expected {expected} in DOT, not {found}", self.line)

    def read(self) -> Graph:
        self.take("strict")
        if self.take("digraph"):
            self.link = "->"
        elif not self.take("graph"):
            raise self.unexpected("'graph' or 'digraph'")
        if self.kind in _IDS:
            self.name()
        self.body(_Group(), 0)
        self.take(";")
        if self.kind in ("strict", "graph", "digraph"):
            raise InputError("the file holds more than one graph", self.line)
        if self.kind != "end":
            raise self.unexpected("nothing after the last '}'")
        return self.result.graph()

    def body(self, group: _Group, depth: int) -> None:
        if depth > DEEPEST:
            raise InputError(f"subgraphs are nested more than {DEEPEST} deep", self.line)
        if not self.take("{"):
            raise self.unexpected("'{'")
        start = len(self.mentions)
        while not self.take("}"):
            if not self.take("graph", "node", "edge"):
                self.statement(group, depth)
            elif self.kind != "[":
                raise self.unexpected("'['")
            self.attributes()
            self.take(";")
        group.bodies.append(slice(start, len(self.mentions)))

    def statement(self, group: _Group, depth: int) -> None:
        line = self.line
        first = self.name() if self.kind in _IDS else None
        if first is not None and self.take("="):
            self.name()
            return
        sides = [self.side(group, depth) if first is None else self.nodes(first)]
        while self.take(self.link):
            sides.append(self.side(group, depth))
        if self.kind in ("--", "->"):
            raise self.unexpected(f"this kind of graph's {self.link!r}")
        if len(sides) > 1:
            self.join(sides, line)

    def join(self, sides: list[_Group | list[int]], line: int) -> None:
        ends = self.result.ends
        sets = [side if isinstance(side, list) else side.gathered(self.mentions) for side in sides]
        require_size(0, len(ends) // 2 + sum(len(a) * len(b) for a, b in pairwise(sets)), line)
        for a, b in pairwise(sets):
            if a and b:
                ends.extend(chain.from_iterable(product(a, b)))

    def side(self, parent: _Group, depth: int) -> _Group | list[int]:
        if self.kind not in ("subgraph", "{"):
            return self.nodes(self.name())
        group = _Group()
        if self.take("subgraph") and self.kind in _IDS:
            group = parent.named.setdefault(self.name(), group)
        self.body(group, depth + 1)
        return group

    def nodes(self, first: str) -> list[int]:
        vertices = [self.node(first)]
        while self.take(","):
            vertices.append(self.node(self.name()))
        self.mentions.extend(vertices)
        return vertices

    def node(self, name: str) -> int:
        while self.take(":"):  # a port or a compass point
            self.name()
        return self.result.vertex(name, self.line)

    def name(self) -> str:
        parts = [self.word]
        if self.take("word"):
            return parts[0]
        if not self.take("string"):
            raise self.unexpected("a name")
        while self.take("+"):
            parts.append(self.word)
            if not self.take("string"):
                raise self.unexpected("a quoted name")
        return "".join(parts)

    def attributes(self) -> None:
        while self.take("["):
            while self.take(*_IDS, "=", ",", ";", "+", *_KEYWORDS):
                pass
            if not self.take("]"):
                raise self.unexpected("']'")
