"""Download the public PACE 2017 treewidth instances (CC0), with their known widths."""

from __future__ import annotations

import argparse
import csv
import http.client
import re
import shutil
import sys
import tarfile
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from urllib.request import urlopen

from acsep.read import text

_GITHUB = (
    "https://github.com/PACE-challenge/Treewidth-PACE-2017-{}/archive/refs/heads/master.tar.gz"
)
SOURCES = [_GITHUB.format("instances"), _GITHUB.format("bonus-instances")]


def set_of(name: str) -> str:
    found = re.fullmatch(r"(ex|he)\d{3}", name)
    return (
        {"ex": "pace2017-exact", "he": "pace2017-heuristic"}[found[1]]
        if found
        else "pace2017-bonus"
    )


def published_width(td: Path) -> int | None:
    """The sets give their treewidths as optimal decompositions."""
    found = re.search(r"^s td \d+ (\d+) ", text.load(str(td)).content, re.MULTILINE)
    return int(found[1]) - 1 if found else None


def write_widths(widths: dict[str, int], folder: Path) -> None:
    """They go beside each set's graphs, under a name that `batch` does not take for a graph."""
    for each in set(map(set_of, widths)):
        rows = sorted(row for row in widths.items() if set_of(row[0]) == each)
        (folder / each).mkdir(exist_ok=True)
        with open(folder / each / "widths.csv", "w", encoding="utf-8", newline="") as file:
            csv.writer(file, lineterminator="\n").writerows([("name", "treewidth"), *rows])


def download(source: str, folder: Path) -> int:
    """Nothing is put in place until the whole archive has arrived. Returns the number of graphs."""
    folder.mkdir(parents=True, exist_ok=True)
    graphs: dict[Path, str] = {}
    widths: dict[str, int] = {}
    with TemporaryDirectory(dir=folder) as staging:
        with (
            urlopen(source, timeout=60) as response,
            tarfile.open(fileobj=response, mode="r|*") as archive,
        ):
            for member in archive:
                path = Path(staging, PurePosixPath(member.name).name)
                found = re.fullmatch(r"(.+)\.(gr|td)(\.(xz|gz|bz2))?", path.name)
                if not (found and member.isfile()):
                    continue
                content = archive.extractfile(member)
                assert content
                with open(path, "wb") as file:
                    shutil.copyfileobj(content, file)
                if found[2] == "gr":
                    graphs[path] = set_of(found[1])
                elif (width := published_width(path)) is not None:
                    widths[found[1]] = width
        for path, each in graphs.items():
            (folder / each).mkdir(exist_ok=True)
            path.replace(folder / each / path.name)
    write_widths(widths, folder)
    return len(graphs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument(
        "sources", metavar="URL", nargs="*", default=SOURCES, help="of a tar archive"
    )
    request = parser.parse_args()
    for source in request.sources:
        try:
            print(f"{download(source, request.folder)} graphs from {source}")
        except (
            OSError,
            ValueError,
            EOFError,
            tarfile.TarError,
            http.client.HTTPException,
        ) as error:
            sys.exit(f"cannot download {source}: {error}")


if __name__ == "__main__":
    main()
