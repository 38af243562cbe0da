"""The minors that a recursion has left unsettled. Other threads go on with their searches."""

from __future__ import annotations

from _thread import allocate_lock

from acsep.search.exact.level_search import LevelSearch


class Unsettled:
    """A level of the recursion whose search is paused while another of its edges is tried."""

    def __init__(self, depth: int, search: LevelSearch, since: int) -> None:
        self.depth = depth
        self.search = search
        self.since = since
        """The recursion's work when it last left this level."""
        self.tries = 0
        self.granted = self.spent = 0
        """The sum of the search's budgets, and the work that any thread has done on them."""
        self.error: BaseException | None = None
        self.lock = allocate_lock()
        """Held by the thread that has the search. The recursion has it off the backlog."""
        self.lock.acquire()


class Backlog:
    def __init__(self) -> None:
        self.levels: list[Unsettled] = []
        """The deepest last."""
        self.in_hand: LevelSearch | None = None
        """The search that the recursion itself is running."""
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
        return next((level for level in self.levels if level.search.answer is not None), None)

    def assist(self, budget: int) -> int:
        """Join the search in hand, or run the one that is furthest behind. Returns the work."""
        self.assisted = True
        if (search := self.in_hand) and (work := search.assist(budget)):
            return work
        for level in sorted(self.levels, key=lambda level: level.spent / level.granted):
            if level.lock.acquire(blocking=False):
                try:
                    if level.search.answer is None and not level.error:
                        work = level.search.run(budget)
                        level.spent += work
                        return work
                except BaseException as error:
                    level.error = error
                    raise
                finally:
                    level.lock.release()
        return 0
