"""Comments for QTensor's interactive mode, which reads and discards two lines every half second.

It cannot be told from any other reader of a pipe, so it gets only comments, which others skip.
"""

from __future__ import annotations

import sys
import time

from acsep.write import output

FILLER = "c for QTensor\n"
REPORT_SECONDS = 1.5
"""A little longer than QTensor takes to read a report, so that it never falls behind."""
FILLERS_BEFORE_ANSWER = 500
"""They take QTensor two minutes to discard, which is twice its default time limit."""


class Reports:
    def __init__(self) -> None:
        self.start = self.due = time.monotonic()
        self.width: int | None = None

    def offer(self, width: int) -> None:
        """Report if it is time. A width is repeated only to a reader that may be waiting."""
        if time.monotonic() >= self.due and (width != self.width or not _unread_bytes()):
            self._write(width)

    def close(self, width: int) -> None:
        """Keep an answer that comes before the signal from being discarded."""
        self._write(width, FILLERS_BEFORE_ANSWER)

    def _write(self, width: int, fillers: int = 0) -> None:
        now = time.monotonic()
        self.width, self.due = width, now + REPORT_SECONDS
        pair = f"c width = {width}\nc time = {int(1000 * (now - self.start))} ms\n"
        # Wherever QTensor's pairs of lines begin, one of these two is among them.
        output.write("-", [pair, FILLER, pair, FILLER * fillers])


def _unread_bytes() -> int:
    import fcntl
    import termios

    return int.from_bytes(fcntl.ioctl(1, termios.FIONREAD, bytes(4)), sys.byteorder)
