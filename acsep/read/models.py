"""Graphical models in the UAI, BIF and Hugin formats, as their moral graphs with sizes."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice
from math import prod

from acsep.core.graph import Graph, require_size
from acsep.errors import InputError, quoted
from acsep.read.factors import clique_graph, size_of
from acsep.read.text import Text, natural

_STRING = r'"(?:[^"\\]|\\.)*"'
_NAME = re.compile(rf'{_STRING}|[^\s,|()"]+')


def read_uai(text: Text) -> Graph:
    """The tables are only counted. A file may leave them all out."""
    words = (
        (n, word) for n, line in text.lines(comments="#") for word in line.partition("#")[0].split()
    )

    def number(what: str) -> int:
        line, word = next(words, (text.last_line, ""))
        if not word:
            raise InputError(f"the file is cut short: it lacks a {what}", line)
        return natural(word, line, what)

    line, kind = next(words, (1, ""))
    if kind.upper() not in ("MARKOV", "BAYES"):
        raise InputError(f"expected MARKOV or BAYES, not {quoted(kind)}", line)
    require_size(n := number("number of variables"), 0, line)
    sizes = []
    for v in range(n):
        _, word = next(words, (0, ""))
        sizes.append(size_of(str(v), int(word) if word.isdecimal() and len(word) < 30 else word))
    scopes = [
        [number("variable") for _ in range(number("number of variables"))]
        for _ in range(number("number of factors"))
    ]
    if strays := [v for scope in scopes for v in scope if v >= n]:
        raise InputError(f"variable {strays[0]} is not in the range 0 to {n - 1}")
    graph = clique_graph(list(map(str, range(n))), sizes, [*scopes, []])
    for index, scope in enumerate(scopes):
        line, word = next(words, (text.last_line, ""))
        if not word and not index:
            break
        entries = prod(sizes[v] for v in scope)
        if word != str(min(entries, 2**62)) or sum(1 for _ in islice(words, entries)) < entries:
            raise InputError(
                f"the table of factor {index} is cut short, or of the wrong size", line
            )
    if extra := next(words, None):
        raise InputError(f"{quoted(extra[1])} follows the last table", extra[0])
    if loose := sorted(set(range(n)).difference(*scopes)):  # each is summed all the same
        graph.tensors = [*(graph.tensors or [[]])[:-1], *([v] for v in loose), []]
    return graph


def read_bif(text: Text) -> Graph:
    model = _Model(text)
    for line, head, body in _blocks(text, r"//.*|/\*[\s\S]*?\*/"):
        if found := re.fullmatch(r"(?is)variable\s+(.+)", head):
            kind = re.search(r"(?i)type\s+discrete\s*\[\s*([^\]\s]*)\s*\]\s*(\{[^}]*\})?", body)
            if not kind:
                raise InputError(f"{quoted(found[1])} is not a discrete variable", line)
            size = int(kind[1]) if kind[1].isdecimal() and len(kind[1]) < 30 else kind[1]
            model.declare(found[1], size, line)
            states = (kind[2] or "").strip("{}")
            if kind[2] and size not in (len(states.split(",")), len(_NAME.findall(states))):
                raise InputError(f"{quoted(found[1])} does not list its {size} states", line)
        elif found := re.fullmatch(r"(?is)probability\s*\((.*)\)", head):
            model.families.append((line, _NAME.findall(found[1])))
        elif not re.match(r"(?i)network\b", head):
            raise InputError(f"expected a variable or a probability, not {quoted(head)}", line)
    return model.graph()


def read_hugin(text: Text) -> Graph:
    model = _Model(text)
    for line, head, body in _blocks(text, "%.*"):
        if found := re.fullmatch(r"(?i)(?:discrete\s+)?node\s+(\S+)", head):
            fields = re.sub(_STRING, '""', body)
            states = re.search(r"(?i)\bstates\s*=\s*\(([^)]*)\)", fields)
            model.declare(found[1], len(_NAME.findall(states[1])) if states else None, line)
        elif found := re.fullmatch(r"(?is)potential\s*\((.*)\)", head):
            model.families.append((line, _NAME.findall(found[1])))
        elif head.lower() != "net":
            raise InputError(f"expected a discrete node or a potential, not {quoted(head)}", line)
    return model.graph()


class _Model:
    def __init__(self, text: Text) -> None:
        self.text = text
        self.sizes: dict[str, int] = {}
        self.families: list[tuple[int, list[str]]] = []
        """Each line, with a child and its parents."""

    def declare(self, name: str, size: object, line: int) -> None:
        if (name := name.strip('"')) in self.sizes:
            raise InputError(f"{quoted(name)} is declared twice", line)
        self.sizes[name] = size_of(name, size)

    def graph(self) -> Graph:
        number = {name: v for v, name in enumerate(self.sizes)}
        families = []
        for line, names in self.families:
            try:
                families.append([number[name.strip('"')] for name in names])
            except KeyError as error:
                raise InputError(f"{quoted(error.args[0])} is not declared", line) from None
        children = {family[0] for family in families if family}
        lacking = [name for name, v in number.items() if v not in children]
        if lacking or not number:
            cause = f"{quoted(lacking[0])} has no table" if lacking else "there is no variable"
            raise InputError(f"the file is cut short: {cause}", self.text.last_line)
        return clique_graph(list(number), list(self.sizes.values()), [*families, []])


def _blocks(text: Text, comment: str) -> Iterator[tuple[int, str, str]]:
    """Each `HEAD { BODY }` with its line. Nothing else may stand between them."""
    content = re.sub(
        rf"({_STRING})|{comment}",
        lambda found: found[1] or "\n" * found[0].count("\n"),
        text.content,
    )
    start = opened = depth = 0
    line = 1
    for found in re.finditer(rf"{_STRING}|[{{}}]", content):
        if found[0] == "{":
            opened, depth = opened if depth else found.end(), depth + 1
        elif found[0] == "}" and (depth := depth - 1) == 0:
            line += content.count("\n", start, opened)
            yield line, content[start : opened - 1].strip(" \t\n;"), content[opened : found.start()]
            line += content.count("\n", opened, start := found.end())
        elif depth < 0:
            raise InputError("a brace is closed that was never opened", line)
    if rest := content[start:].strip(" \t\n;"):
        raise InputError(f"the file is cut short at {quoted(rest)}", text.last_line)
