"""`check --strict`. Every verdict in the tables is the one that PACE's validator gives."""

import gzip

import pytest

from acsep.cli import main
from acsep.core.graph import Graph
from pace_instances import complete, grid
from tests.support import gr

GR, TD = b"p tw 3 2\n1 2\n2 3\n", b"s td 2 2 3\nb 1 1 2\nb 2 2 3\n1 2\n"
EMPTY = b"p tw 0 0\n"
COMMENTS = [b"c", b"c a b", b"c a ", b"c  ", b"c \0 \xff\r", b"c a\r1 2"]
NO_COMMENTS = [b"c hello", b"c ", b"c\r", b"c\ta b", b"ca b c", b"C a b", b"# a b", b"", b" "]


def with_each(lines):
    for line in lines:
        yield from ((line + b"\n" + GR, TD), (GR + line + b"\n", TD))
        yield from ((GR, line + b"\n" + TD), (GR, TD.replace(b"b 2", line + b"\nb 2")))


VALID = [
    *with_each(COMMENTS),
    (GR[:-1], TD[:-1]),
    (b"p tw 3 4\n2 1\n1 2\n3 3\n2 3\n", TD),
    (GR.replace(b"2 3", b"0" * 40 + b"2 03"), TD.replace(b"b 1", b"b 01")),
    (GR, TD.replace(b"1 1 2", b"1 1 2 ")),
    (GR, TD.replace(b"1 1 2", b"1 1 2  3 anything")),
    (GR, TD.replace(b"1 1 2", b"1 1 2 1")),
    (GR, b"s td 2 2 3\nb 2 3 2\nb 1 1 2\n2 1\n"),
    (GR, b"s td 3 3 3\nb 1\nb 2 \nb 3 1 2 3\n1 2\n2 3\n"),
    (EMPTY, b"s td 0 0 0\n"),
    (EMPTY, b"s td 1 0 0\nb 1\n"),
    (EMPTY, b"s td 5 0 0\n"),
]
INVALID = [
    *with_each(NO_COMMENTS),
    *((GR.replace(b"2 3", edge), TD) for edge in (b"2 3 ", b" 2 3", b"2  3", b"2\t3", b"2 3\r")),
    *((GR.replace(b"2 3", edge), TD) for edge in (b"+2 3", b"2 0", b"2 4", b"2 \xb2", b"e 2 3")),
    *((GR.replace(b"3 2", counts), TD) for counts in (b"3 2 ", b"3 1", b"3 3", b"3", b"4 2")),
    *((start + GR, TD) for start in (b"\xef\xbb\xbf", b"p tw 3 2\n", b"1 2\n")),
    (b"", TD),
    (GR, b""),
    *((GR, TD.replace(b"2 2 3", sizes, 1)) for sizes in (b"2 2 3 ", b"2 3 3", b"3 2 3", b"2 2 4")),
    *((GR, TD.replace(b"b 1 1 2", bag)) for bag in (b"b 1 1  2", b"b  1 1 2", b"B 1 1 2", b"b")),
    *((GR, TD + line) for line in (b"1 2\n", b"1 1\n", b"b 2 2 3\n", b"s td 2 2 3\n")),
    (GR, TD[:-1] + b" \n"),
    (GR, b"s td 2 3 3\nb 1 1 2 1\nb 2 2 3\n1 2\n"),
    (GR, b"s td 2 2 3\nb 1 1 2\n1 2\nb 2 2 3\n"),
    (GR, gzip.compress(TD, mtime=0)),
    (EMPTY, b"s td 2 0 0\nb 1\n"),
]


@pytest.fixture
def judge(tmp_path):
    def status(*contents):
        paths = [tmp_path / name for name in ("judged.gr", "judged.td")[: len(contents)]]
        for path, content in zip(paths, contents, strict=True):
            path.write_bytes(content)
        return main(["check", "--strict", *map(str, paths)])

    return status


@pytest.mark.parametrize(("cases", "status"), [(VALID, 0), (INVALID, 1)], ids=["valid", "invalid"])
def test_the_validators_verdicts(judge, cases, status):
    assert [case for case in cases if judge(*case) != status] == []


def test_the_documented_differences(judge):
    assert judge(gzip.compress(GR), TD) == 0
    assert judge(GR.replace(b"2 3", b"2 %d" % (2**32 + 3))) == 1
    assert judge(b"p tw 10000001 0\n") == 1


ODD_NAMES = ["", " ", "a", "a b", "two\nlines", "\r", "\t", '"', "c", "é", "\udcff", "end "]
WRITERS = ["solve", "solve --nice", "solve --heuristic", "solve --at-most 1", "triangulate"]


@pytest.mark.parametrize(
    "graph",
    [
        Graph.from_edges(0, []),
        Graph.from_edges(1, [(0, 0)]),
        Graph.from_edges(4, [(0, 1), (1, 0)]),
        complete(4),
        Graph(12, grid(3, 4).ends, ODD_NAMES),
    ],
)
def test_all_that_is_written_passes(judge, graph, tmp_path, monkeypatch, capfdbinary):
    for module in ("solve", "arguments"):
        monkeypatch.setattr(f"acsep.cli.{module}.read_graph", lambda *_: graph)
    monkeypatch.setattr("acsep.cli.signals.signal.signal", lambda *_: None)

    def written(*arguments):
        capfdbinary.readouterr()
        assert main(list(arguments)) == 0
        return capfdbinary.readouterr().out

    for command in WRITERS:
        assert judge(gr(graph).encode(), written(*command.split())) == 0, command
    assert judge(written("triangulate", "--output-format", "gr"), written("triangulate")) == 0
    assert judge(gr(graph).encode(), written("atoms", "--export", str(tmp_path / "atoms"))) == 0
    assert not any(judge(path.read_bytes()) for path in (tmp_path / "atoms").iterdir())
