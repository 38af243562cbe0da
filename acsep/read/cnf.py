"""CNF and WCNF formulas, as their primal graph: variables are adjacent if they share a clause."""

from __future__ import annotations

from array import array
from itertools import chain, combinations, islice

from acsep.core.graph import Graph, require_size
from acsep.errors import InputError, quoted
from acsep.read.problem import miscount, read_problem
from acsep.read.text import Text, fields, natural


def read(text: Text) -> Graph:
    start, n, m = read_problem(text, "cnf")
    ends = array("i")
    clause: set[int] = set()
    clauses = 0
    for number, line in text.lines(start, comments="cCwW#"):  # `w` lines weigh literals
        if line.startswith("%"):  # SATLIB's end mark
            break
        for word in fields(line):
            variable = natural(word.removeprefix("-"), number, "literal")
            if variable > n:
                raise InputError(f"variable {variable} is not in the range 1 to {n}", number)
            if variable:
                clause.add(variable - 1)
                continue
            clauses += 1
            if clauses > m:
                raise InputError(f"the file declares {m} clauses and has more", number)
            _join(clause, ends, number)
            clause.clear()
    if clause:
        raise InputError("the file is cut short: its last clause has no 0", text.last_line)
    if clauses < m:
        raise miscount(text, "clauses", m, clauses)
    return Graph(n, ends)


def read_weighted(text: Text) -> Graph:
    """A clause is a line that starts with its weight, or `h`. The `p` line is optional."""
    declared = any(line[0] in "pP" for _, line in islice(text.lines(comments="cC#%"), 20))
    start, n, m = read_problem(text, "wcnf") if declared else (0, 0, 0)
    ends, clauses = array("i"), 0
    for number, line in text.lines(start, comments="cC#%"):
        weight, *literals = fields(line)
        if literals[-1:] != ["0"] or not (weight in "hH" or weight.replace(".", "", 1).isdigit()):
            raise InputError(f"expected 'WEIGHT LITERALS 0', not {quoted(line)}", number)
        variables = {natural(word.removeprefix("-"), number, "literal") for word in literals[:-1]}
        largest = max(variables, default=0)
        if 0 in variables or (declared and largest > n):
            raise InputError(f"a variable is not in the range 1 to {n or largest}", number)
        n, clauses = max(n, largest), clauses + 1
        require_size(n, 0, number)
        _join({variable - 1 for variable in variables}, ends, number)
    if declared and clauses != m:
        raise miscount(text, "clauses", m, clauses)
    return Graph(n, ends)


def _join(clause: set[int], ends: array[int], line: int) -> None:
    require_size(0, (len(ends) + len(clause) * (len(clause) - 1)) // 2, line)
    ends.extend(chain.from_iterable(combinations(sorted(clause), 2)))
