"""Turning a file into numbered lines of text, for all readers.

Size limits, encodings and line ends are dealt with here, and compressed files in `compression.py`.
No reader has to know of them.
"""

from __future__ import annotations

import codecs
import os
import sys
from collections.abc import Iterator
from io import BufferedIOBase

from acsep.core.limits import checkpoint
from acsep.errors import InputError, quoted
from acsep.read.unsupported import refuse_by_content

MOST_BYTES = 1 << 30
LONGEST_LINE = 1 << 26
BLOCK = 1 << 18
"""The number of characters that a reader takes between two checks of the limits."""
HEAD = 1 << 16
"""The number of characters at the start of a file that are searched for its signature."""

_COMPRESSIONS = {
    b"\xfd7zXZ\0": "lzma",
    b"\x1f\x8b": "gzip",
    **{b"BZh%d" % k: "bz2" for k in range(1, 10)},
}
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_SEPARATORS = str.maketrans(',;"', "   ")


class Text:
    """A decoded file, whose lines all end in a line feed."""

    def __init__(self, content: str) -> None:
        if "\r" in content:
            content = content.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
        content = content.replace("\ufeff", "").removesuffix("\x1a")
        if content.startswith("```") and content.rstrip().endswith("\n```"):  # a Markdown block
            content = content[content.index("\n") :].rstrip().removesuffix("```")
        self.content = content if content.endswith("\n") or not content else content + "\n"
        self.last_line = max(1, self.content.count("\n"))

    def blocks(self, after_line: int = 0) -> Iterator[tuple[int, str]]:
        """Yield the text after line `after_line` as pairs of a line number and a block of lines.

        The number is that of the block's first line. The limits of the running solve are checked
        between blocks, so a reader that takes its input from here can be interrupted.
        """
        content, start, number = self.content, 0, after_line + 1
        for _ in range(after_line):
            start = content.index("\n", start) + 1
        size = 256  # most callers want only the first few lines
        while start < len(content):
            end = content.index("\n", min(start + size, len(content) - 1)) + 1
            number_after = number + content.count("\n", start, end)
            if end - max(start, content.rfind("\n", start, end - 1)) > LONGEST_LINE:
                limit = f"{LONGEST_LINE >> 20} MiB"
                raise InputError(f"the line is longer than the limit of {limit}", number_after - 1)
            yield number, content[start:end]
            checkpoint()
            start, number, size = end, number_after, min(8 * size, BLOCK)

    def lines(self, after_line: int = 0, comments: str = "") -> Iterator[tuple[int, str]]:
        """Yield the number and the stripped text of each line after line `after_line`.

        Blank lines are skipped, and so are lines that start with a character of `comments`.
        """
        for number, block in self.blocks(after_line):
            yield from lines_of(block, number, comments)

    def require_short_lines(self) -> None:
        """Raise `InputError` if a line is longer than `LONGEST_LINE`."""
        for _ in self.blocks() if len(self.content) > LONGEST_LINE else ():
            pass

    def every_line(self, after_line: int = 0) -> Iterator[tuple[int, str]]:
        """Yield the number and the unstripped text of each line, including blank lines."""
        for number, block in self.blocks(after_line):
            yield from enumerate(block[:-1].split("\n"), number)


def lines_of(block: str, first: int, comments: str) -> Iterator[tuple[int, str]]:
    """Yield the lines of `block` as `Text.lines` does, numbering them from `first`."""
    if not block.isspace():
        for number, line in enumerate(map(str.strip, block.split("\n")), first):
            if (start := line.lstrip(',;" \t')) and start[0] not in comments:
                yield number, line


def fields(line: str) -> list[str]:
    """Return the words of a line, ignoring the commas, semicolons and quotes of a spreadsheet."""
    if "," in line or ";" in line or '"' in line:
        line = line.translate(_SEPARATORS)
    return line.split()


def natural(word: str, line: int | None, what: str = "number") -> int:
    """Return the non-negative integer in `word`. `what` names it in the error message."""
    if not (word.isascii() and word.isdigit()):
        raise InputError(f"{quoted(word)} is not a {what}", line)
    if len(word) > 30:
        raise InputError(f"{quoted(word)} is too large", line)
    return int(word)


def vertex(word: str, n: int, line: int | None) -> int:
    """Return the 0-based vertex whose 1-based number is `word`, in a graph of `n` vertices."""
    v = natural(word, line, "vertex number")
    if not 1 <= v <= n:
        raise InputError(f"vertex {v} is not in the range 1 to {n}", line)
    return v - 1


def load(path: str) -> Text:
    """Return the text of the file at `path`, or of stdin if `path` is `-`."""
    return decode(load_bytes(path))


def load_bytes(path: str) -> bytes:
    try:
        if path != "-":
            with open(path, "rb") as file:
                if os.fstat(file.fileno()).st_size > MOST_BYTES:
                    raise _too_large()
                return b"".join(_chunks(file))
        if sys.stdin is None:
            raise InputError("cannot read stdin: it is closed")
        assert isinstance(sys.stdin.buffer, BufferedIOBase)
        return b"".join(_chunks(sys.stdin.buffer))
    except OSError as error:
        name = "stdin" if path == "-" else repr(path)
        raise InputError(f"cannot read {name}: {error.strerror or error}") from None


def decode(data: bytes) -> Text:
    """Return the text in `data`, which is UTF-8, UTF-16 or UTF-32, and may be compressed.

    A byte that is not valid UTF-8 is read as Windows-1252.
    """
    data = decompressed(data)
    encoding = next(
        (name for mark, name in _BYTE_ORDER_MARKS.items() if data.startswith(mark)), None
    )
    if encoding is None and data[:2].count(0) == 1 and data[2:4].count(0):
        encoding = "utf-16-le" if data[0] else "utf-16-be"
    if encoding:
        try:
            return Text(data.decode(encoding))
        except UnicodeDecodeError as error:
            line = data[: error.start].decode(encoding, "replace").count("\n") + 1
            raise InputError(f"the {encoding.upper()} text is damaged or cut short", line) from None
    if (nul := data.find(0)) >= 0:
        refuse_by_content(data[:200].decode("latin-1"))
        raise InputError("this is not a text file", data.count(b"\n", 0, nul) + 1)
    try:
        return Text(data.decode())
    except UnicodeDecodeError:
        return Text(data.decode(errors="surrogateescape").translate(_latin_1()))


def _latin_1() -> dict[int, str]:
    """Return the table from escaped bytes to Windows-1252, or to Latin-1 where that has gaps."""
    return {0xDC00 + b: bytes([b]).decode("cp1252", "ignore") or chr(b) for b in range(128, 256)}


def decompressed(data: bytes) -> bytes:
    """Return the decompressed `data`, or `data` itself if it is not compressed.

    Large content is decompressed twice. The first pass only measures it, so a small file that
    expands beyond the limit is refused without filling the memory.
    """
    name = next((name for magic, name in _COMPRESSIONS.items() if data.startswith(magic)), None)
    if name is None:
        return data
    from acsep.read.compression import inflated

    kept, total = [], 0
    for chunk in _limited(inflated(data, name, 4 * BLOCK)):
        total += len(chunk)
        if total <= LONGEST_LINE // 2:
            kept.append(chunk)
    return b"".join(kept if total <= LONGEST_LINE // 2 else inflated(data, name, 4 * BLOCK))


def _chunks(stream: BufferedIOBase) -> Iterator[bytes]:
    """Yield the stream with one system call per chunk, so that signals are handled if it stalls."""
    return _limited(iter(lambda: stream.read1(4 * BLOCK), b""))


def _limited(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """Yield the chunks, and raise `InputError` once the input or one line is too long."""
    total = run = 0  # of bytes without a line end
    for chunk in chunks:
        total += len(chunk)
        if total > MOST_BYTES:
            raise _too_large()
        run = 0 if b"\n" in chunk or b"\r" in chunk else run + len(chunk)
        if run > 2 * LONGEST_LINE:
            raise InputError(f"a line is longer than the limit of {LONGEST_LINE >> 20} MiB")
        yield chunk
        checkpoint()


def _too_large() -> InputError:
    return InputError(f"the input is larger than the limit of {MOST_BYTES >> 20} MiB")
