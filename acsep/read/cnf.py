"""DIMACS CNF formulas, as their primal graph: variables are adjacent if they share a clause."""

from __future__ import annotations

from array import array
from itertools import chain, combinations

from acsep.errors import InputError
from acsep.graph import Graph, require_size
from acsep.read.problem import miscount, read_problem
from acsep.read.text import Text, fields, natural


def read(text: Text) -> Graph:
    start, n, m = read_problem(text, ("cnf",))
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
            require_size(n, (len(ends) + len(clause) * (len(clause) - 1)) // 2, number)
            ends.extend(chain.from_iterable(combinations(sorted(clause), 2)))
            clause.clear()
    if clause:
        raise InputError("the file is cut short: its last clause has no 0", text.last_line)
    if clauses < m:
        raise miscount(text, "clauses", m, clauses)
    return Graph(n, ends)
