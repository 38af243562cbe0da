"""The options that several subcommands share, and the types of their values."""

from __future__ import annotations

import argparse
import os
from collections.abc import Callable
from typing import NoReturn

from acsep.cli import tell
from acsep.errors import InputError, quoted
from acsep.graph import Graph
from acsep.options import LISTINGS, MOST_THREADS, TRIANGULATIONS, Options
from acsep.read import FORMATS, read_graph
from acsep.write import output

_UNITS = {"": 1, "k": 2**10, "m": 2**20, "g": 2**30, "t": 2**40}


class Parser(argparse.ArgumentParser):
    """Reports bad usage in one line. It takes no abbreviations, which a new option could break."""

    def __init__(self, command: str, description: str | None, epilog: str | None = None) -> None:
        super().__init__(
            prog=f"acsep {command}".strip(),
            description=description,
            epilog=epilog,
            allow_abbrev=False,
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")

    def add_graph(self, name: str = "FILE", required: bool = False) -> None:
        if required:
            self.add_argument("file", metavar=name, help="the graph, or - for stdin")
        else:
            self.add_argument(
                "file", metavar=name, nargs="?", default="-", help="the graph (default: stdin)"
            )
        self.add_format()

    def add_format(self) -> None:
        self.add_argument(
            "--format", choices=FORMATS, help="the graph's format (default: by its content)"
        )
        self.add_argument(
            "--header",
            action=argparse.BooleanOptionalAction,
            help="whether an edge list's first row is a header",
        )
        self.add_argument(
            "--columns",
            metavar="A,B",
            help="the table's columns that hold an edge's ends, by name or by position from 1",
        )

    def add_output(self) -> None:
        self.add_argument(
            "-o", "--output", metavar="OUT", default="-", help="the file to write (default: stdout)"
        )

    def add_triangulation(self) -> None:
        self.add_argument(
            "--triangulation",
            choices=TRIANGULATIONS,
            default="mmaf",
            help="the minimal triangulation that separators come from (default: mmaf)",
        )

    def add_preprocessing(self) -> None:
        self.add_triangulation()
        self.add_argument(
            "--listing",
            choices=LISTINGS,
            default="heuristic",
            help="how almost-clique separators are listed (default: heuristic)",
        )
        self.add_argument(
            "--minor-safe",
            action=argparse.BooleanOptionalAction,
            default=False,
            help="also fill minor-safe separators",
        )

    def add_search(self) -> None:
        self.add_argument(
            "-s",
            "--seed",
            type=whole_number(-(2**63), 2**64),
            default=0,
            help="the same seed gives the same output (default: 0)",
        )
        self.add_argument(
            "--threads",
            metavar="N",
            type=whole_number(1, MOST_THREADS),
            default=1,
            help="threads for one graph (default: 1)",
        )
        self.add_argument(
            "--time-limit",
            metavar="SECONDS",
            type=seconds,
            help="then write the best decomposition so far",
        )
        self.add_argument(
            "--memory-limit",
            metavar="SIZE",
            type=size,
            help="such as 500M or 4G (default: 3/4 of the machine's or the cgroup's)",
        )
        self.add_argument(
            "--heuristic", action="store_true", help="spend all effort on the upper bound"
        )


def load_graph(arguments: argparse.Namespace) -> Graph:
    output.require_writable(getattr(arguments, "output", "-"))
    graph = read_graph(arguments.file, arguments.format, arguments.header, arguments.columns)
    if os.isatty(2):
        tell(f"read {graph.summary()}\n")
    return graph


def preprocessing_options(arguments: argparse.Namespace) -> Options:
    """What the user chose among the options of `Parser.add_preprocessing`."""
    return Options(
        triangulation=arguments.triangulation,
        listing=arguments.listing,
        minor_safe=arguments.minor_safe,
    )


def whole_number(least: int, most: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not (
            text.isascii()
            and text.removeprefix("-").isdigit()
            and len(text) < 30
            and least <= int(text) <= most
        ):
            raise argparse.ArgumentTypeError(
                f"{quoted(text)} is not a whole number from {least} to {most}"
            )
        return int(text)

    return parse


def seconds(text: str) -> float:
    if (value := _amount(text)) is None:
        raise argparse.ArgumentTypeError(f"{quoted(text)} is not a number of seconds")
    return value


def size(text: str) -> int:
    number = text.lower().removesuffix("b").removesuffix("i")
    unit = number[-1:] if number[-1:] in _UNITS else ""
    if not (value := _amount(number.removesuffix(unit))) or value * _UNITS[unit] < 2**20:
        raise argparse.ArgumentTypeError(
            f"{quoted(text)} is not a size of 1M or more, such as 500M or 4G"
        )
    return int(value * _UNITS[unit])


def _amount(text: str) -> float | None:
    try:
        value = float(text)
    except ValueError:
        return None
    return value if 0 <= value < 1e18 else None
