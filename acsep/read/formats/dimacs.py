"""Readers of DIMACS colouring graphs (`.col`), and of TreewidthLIB's variant (`.dgf`).

Both have a line `p edge N M`, and a line `e U V` for each edge. In TreewidthLIB the vertices may be
arbitrary names, and M is unreliable.
"""

from __future__ import annotations

from array import array

from acsep.core.graph import Graph, require_size
from acsep.core.limits import paced
from acsep.errors import InputError, quoted
from acsep.read.formats.problem_line import miscount, read_problem
from acsep.read.named_graph import NamedGraph
from acsep.read.text import Text, fields, lines_of, vertex

_ADVICE = " (for a TreewidthLIB file, use --format dgf)"


class _Body(NamedGraph):
    """The lines below the `p` line, with the vertices numbered in order of appearance."""

    def __init__(self, text: Text) -> None:
        super().__init__()
        self.text = text
        self.start, self.n, self.m = read_problem(text, "col")
        self.has_dgf_lines = False
        for first, block in text.blocks(self.start):
            words, count = block.split(), block.count("\n")
            edge_lines = block.startswith("e ") + block.count("\ne ")
            if len(words) == 3 * count and edge_lines == words[::3].count("e") == count:
                del words[::3]
                if "e" not in words:  # Every line is `e U V`, so the block is read in one step.
                    self.ends.extend(self.vertices(words))
                    require_size(0, len(self.ends) // 2, first)
                    continue
            for number, line in lines_of(block, first, "cC#%"):
                if len(names := self._names_in(line, number)) == 2:
                    self.edge(names[0], names[1], number)
                elif names:
                    self.vertex(names[0], number)

    def _names_in(self, line: str, number: int) -> list[str]:
        """Return both ends of an `e` line, the vertex of an `n` line, and else nothing."""
        words = line.split() if line[1:2].isspace() else fields(line)
        kind = words[0].lower()
        if kind == "e" and len(words) >= 3:
            return words[1:3]
        if kind == "n" and len(words) >= 2:
            return words[1:2]
        if kind in ("x", "d", "v"):
            self.has_dgf_lines = True
        elif kind != "f":  # An `f` line lists the colours that a vertex may take.
            raise InputError(f"expected an edge 'e U V', not {quoted(line)}", number)
        return []

    def _first_line(self, name: str) -> int:
        lines = self.text.lines(self.start, "cC#%")
        return next(number for number, line in lines if name in self._names_in(line, number))

    def numbered(self) -> Graph:
        """Return the graph in which each name is a vertex number from 1 to N."""
        number = []
        for name in paced(self.number):
            try:
                number.append(vertex(name, self.n, None))
            except InputError as error:  # The line is slow to find, so only an error looks for it.
                raise InputError(str(error), self._first_line(name)) from None
        return Graph(self.n, array("i", map(number.__getitem__, paced(self.ends))))

    def named(self) -> Graph:
        """Return the graph with the names kept, and made-up names for the other vertices."""
        names = list(self.number)
        if len(names) > self.n:
            cause = f"{quoted(names[self.n])} is one vertex more than the {self.n} declared"
            raise InputError(cause, self._first_line(names[self.n]))
        for v in paced(range(len(names), self.n)):
            name = f"unnamed-{v + 1}"
            while name in self.number:
                name += "'"
            names.append(name)
        return Graph(self.n, self.ends, names)


def read_col(text: Text) -> Graph:
    """Return a DIMACS graph after checking its edge count, or a TreewidthLIB graph if it is one."""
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
        arcs = {u * graph.n + v for u, v in paced(graph.edges())}
        edges = {u * graph.n + v if u < v else v * graph.n + u for u, v in paced(graph.edges())}
        both_ways = all(v * graph.n + u in arcs for u, v in paced(graph.edges()))
        if both_ways:
            counts = [len(edges), graph.m / 2]
        else:
            counts = [2 * graph.m] if len(edges) == graph.m else []
        if body.m not in counts and not (body.has_dgf_lines and body.m < graph.m):
            raise miscount(text, "edges", body.m, graph.m, _ADVICE)
    return graph


def read_dgf(text: Text) -> Graph:
    return _as_dgf(_Body(text))


def _as_dgf(body: _Body) -> Graph:
    """Return the graph with numbered vertices if all names are from 1 to N, and else with names."""
    if not any(name.startswith("0") for name in body.number):
        try:
            return body.numbered()
        except InputError:
            pass
    return body.named()
