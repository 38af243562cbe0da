"""SIGTERM and SIGINT end the search and never the process, so the answer is written whole."""

from __future__ import annotations

import os
import time

from acsep.cli import fail
from acsep.core.limits import Limits

TYPE_CHECKING = False
if TYPE_CHECKING:
    import signal
else:
    import _signal as signal  # the same functions, without the cost of importing `enum`

READING_GRACE_SECONDS = 10
ECHO_SECONDS = 0.4
"""A signal to the process group also comes through the frozen binary's launcher. Both are one."""


class Signals:
    """Until the graph is read there is no answer to give. A signal then waits for the input to end,
    unless another comes later, the input is a terminal, or the wait grows long."""

    def __init__(self, limits: Limits, typed: bool) -> None:
        self.limits = limits
        self.typed = typed
        self.reading = True
        self.received = 0
        self.echo_until = float("inf")
        for number in (signal.SIGTERM, signal.SIGINT, signal.SIGALRM):
            signal.signal(number, self._handle)

    def wait(self) -> None:
        while not self.received:
            time.sleep(0.01)

    def _handle(self, number: int, _: object) -> None:
        now = time.monotonic()
        if self.reading and (self.typed or now > self.echo_until):
            os._exit(fail("interrupted before the graph was read", 128 + (self.received or number)))
        if not self.received:
            self.received, self.echo_until = number, now + ECHO_SECONDS
            if self.reading:
                signal.alarm(READING_GRACE_SECONDS)
        self.limits.stop("signal")
