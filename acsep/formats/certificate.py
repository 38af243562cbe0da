"""Certificates of lower bounds, as text. docs/certificates.md describes the format."""

from __future__ import annotations

from collections.abc import Iterator

from acsep.errors import InputError, quoted
from acsep.formats.text import Text, natural, vertex
from acsep.minor import Proof

VERSION = 1


def format_certificate(proof: Proof, n: int) -> Iterator[str]:
    yield f"acsep certificate {VERSION}\n"
    yield f"s minor {proof.width} {len(proof.branch_sets)} {n}\n"
    yield f"m {proof.method}\n"
    for index, branch_set in enumerate(proof.branch_sets, 1):
        yield f"b {index} {' '.join(str(v + 1) for v in sorted(branch_set))}\n"


def read_certificate(text: Text, n: int) -> Proof:
    lines = text.lines(comments="c")

    def expect(*pattern: str) -> tuple[int, list[str]]:
        number, line = next(lines, (text.last_line, ""))
        words = line.split()
        fixed = [word for word in pattern if word.islower()]
        if len(words) != len(pattern) or words[: len(fixed)] != fixed:
            raise InputError(f"expected {' '.join(pattern)!r}, not {quoted(line)}", number)
        return number, words[len(fixed) :]

    number, (version,) = expect("acsep", "certificate", "VERSION")
    if natural(version, number) != VERSION:
        raise InputError(f"version {version} is not known to this release of acsep", number)
    start, (claim, count, declared) = expect("s", "minor", "WIDTH", "SETS", "VERTICES")
    width = -1 if claim == "-1" else natural(claim, start)
    if natural(declared, start) != n:
        raise InputError(f"it is for {declared} vertices, and the graph has {n}", start)
    _, (method,) = expect("m", "METHOD")
    sets: list[list[int]] = []
    for number, line in lines:
        words = line.split()
        if words[:2] != ["b", str(len(sets) + 1)]:
            raise InputError(f"expected branch set {len(sets) + 1}, not {quoted(line)}", number)
        sets.append([vertex(word, n, number) for word in words[2:]])
    if len(sets) != natural(count, start):
        raise InputError(f"it declares {count} branch sets and has {len(sets)}", start)
    return Proof(width, sets, method)
