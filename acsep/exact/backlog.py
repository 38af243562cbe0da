"""The minors that a recursion has left unsettled. Other threads go on with their searches."""

from __future__ import annotations

from _thread import allocate_lock

from acsep import kernel


class Unsettled:
    """A level of the recursion whose search is paused while another of its edges is tried."""

    def __init__(self, depth: int, search: kernel.Search, since: int) -> None:
        self.depth = depth
        self.search = search
        self.since = since
        """The recursion's work when it last left this level."""
        self.tries = 0
        self.granted = self.spent = 0
        """The sum of the search's budgets, and the work that any thread has done on them."""
        self.answer: bool | None = None
        self.error: BaseException | None = None
        self.lock = allocate_lock()
        """Held by the thread that has the search. The recursion has it off the backlog."""
        self.lock.acquire()


class Backlog:
    def __init__(self) -> None:
        self.levels: list[Unsettled] = []
        """The deepest last."""
        self.assisted = False

    def add(self, level: Unsettled) -> None:
        self.levels.append(level)
        level.lock.release()

    def reclaim(self, level: Unsettled) -> None:
        """Take a level back, and drop those below it."""
        self.levels = self.levels[: self.levels.index(level)]
        level.lock.acquire()
        if level.error:  # a search that was cut off has lost blocks, and could give a false no
            raise level.error

    def answered(self) -> Unsettled | None:
        """The largest minor that another thread has settled."""
        return next((level for level in self.levels if level.answer is not None), None)

    def assist(self, budget: int) -> int:
        """Run the search that is furthest behind its budgets, and return the work done."""
        self.assisted = True
        for level in sorted(self.levels, key=lambda level: level.spent / level.granted):
            if level.answer is None and level.lock.acquire(blocking=False):
                try:
                    return 0 if level.error else self._run(level, budget)
                except BaseException as error:
                    level.error = error
                    raise
                finally:
                    level.lock.release()
        return 0

    @staticmethod
    def _run(level: Unsettled, budget: int) -> int:
        before = level.search.work
        level.answer = level.search.run(budget)
        work = level.search.work - before
        level.spent += work
        return work
