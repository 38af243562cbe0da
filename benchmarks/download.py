"""Download the public PACE 2017 treewidth instances (CC0) into a folder."""

from __future__ import annotations

import argparse
import http.client
import re
import shutil
import sys
import tarfile
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from urllib.request import urlopen

_GITHUB = (
    "https://github.com/PACE-challenge/Treewidth-PACE-2017-{}/archive/refs/heads/master.tar.gz"
)
SOURCES = [_GITHUB.format("instances"), _GITHUB.format("bonus-instances")]


def set_of(name: str) -> str:
    found = re.fullmatch(r"(ex|he)\d{3}\.gr.*", name)
    return (
        {"ex": "pace2017-exact", "he": "pace2017-heuristic"}[found[1]]
        if found
        else "pace2017-bonus"
    )


def download(source: str, folder: Path) -> int:
    """Nothing is put in place until the whole archive has arrived. Returns the number of graphs."""
    folder.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(dir=folder) as staging:
        with (
            urlopen(source, timeout=60) as response,
            tarfile.open(fileobj=response, mode="r|*") as archive,
        ):
            for member in archive:
                name = PurePosixPath(member.name).name
                if member.isfile() and re.search(r"\.gr(\.(xz|gz|bz2))?$", name):
                    content = archive.extractfile(member)
                    assert content
                    with open(Path(staging, name), "wb") as file:
                        shutil.copyfileobj(content, file)
        files = list(Path(staging).iterdir())
        for path in files:
            (folder / set_of(path.name)).mkdir(exist_ok=True)
            path.replace(folder / set_of(path.name) / path.name)
    return len(files)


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
