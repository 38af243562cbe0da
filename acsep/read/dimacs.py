"""DIMACS colouring graphs (`.col`), and TreewidthLIB's variant with named vertices (`.dgf`)."""

from __future__ import annotations

from array import array

from acsep.core.graph import Graph, require_size
from acsep.errors import InputError, quoted
from acsep.read.problem import miscount, read_problem
from acsep.read.text import Text, fields, vertex

_ADVICE = " (for a TreewidthLIB file, use --format dgf)"


class _Body:
    """The `e` and `n` lines, with the vertices numbered as they come."""

    def __init__(self, text: Text) -> None:
        start, self.n, self.m = read_problem(text, "col")
        self.number: dict[str, int] = {}
        self.first_line: list[int] = []
        self.ends = array("i")
        self.has_dgf_lines = False
        for line_number, line in text.lines(start, comments="cC#%"):
            words = line.split() if line[1:2].isspace() else fields(line)
            kind = words[0].lower()
            if kind == "e" and len(words) >= 3:
                self.ends.extend(self._vertex(word, line_number) for word in words[1:3])
                require_size(len(self.number), len(self.ends) // 2, line_number)
            elif kind == "n" and len(words) >= 2:
                self._vertex(words[1], line_number)
            elif kind in ("x", "d", "v"):
                self.has_dgf_lines = True
            elif kind != "f":  # the colours that a vertex may take
                raise InputError(f"expected an edge 'e U V', not {quoted(line)}", line_number)

    def _vertex(self, name: str, line: int) -> int:
        if name not in self.number:
            self.number[name] = len(self.number)
            self.first_line.append(line)
        return self.number[name]

    def numbered(self) -> Graph:
        number = [vertex(name, self.n, self.first_line[v]) for name, v in self.number.items()]
        return Graph(self.n, array("i", map(number.__getitem__, self.ends)))

    def named(self) -> Graph:
        names = list(self.number)
        if len(names) > self.n:
            cause = f"{quoted(names[self.n])} is one vertex more than the {self.n} declared"
            raise InputError(cause, self.first_line[self.n])
        for v in range(len(names), self.n):
            name = f"unnamed-{v + 1}"
            while name in self.number:
                name += "'"
            names.append(name)
        return Graph(self.n, self.ends, names)


def read_col(text: Text) -> Graph:
    body = _Body(text)
    if 2 * sum(map(str.isdigit, body.number)) < len(body.number):
        return _as_dgf(body)
    try:
        graph = body.numbered()
    except InputError as error:
        if body.has_dgf_lines and body.m <= len(body.ends) // 2:
            return body.named()
        raise InputError(f"{error}{_ADVICE}") from None
    if body.m != graph.m:
        # An edge may be listed in one direction or both, and may be counted once or twice.
        arcs = set(graph.edges())
        edges = {(u, v) if u < v else (v, u) for u, v in arcs}
        both_ways = all((v, u) in arcs for u, v in arcs)
        counts = (
            (len(edges), graph.m / 2) if both_ways else (2 * graph.m,) * (len(edges) == graph.m)
        )
        if body.m not in counts and not (body.has_dgf_lines and body.m < graph.m):
            raise miscount(text, "edges", body.m, graph.m, _ADVICE)
    return graph


def read_dgf(text: Text) -> Graph:
    return _as_dgf(_Body(text))


def _as_dgf(body: _Body) -> Graph:
    if not any(name.startswith("0") for name in body.number):
        try:
            return body.numbered()
        except InputError:
            pass
    return body.named()
