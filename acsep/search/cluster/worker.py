"""A worker's side: the usual scheduler and strategies, on copies of the atoms."""

from __future__ import annotations

import pickle
import time
from array import array
from collections.abc import Sequence
from threading import Timer

from acsep.core import memory
from acsep.core.graph import Graph
from acsep.core.limits import Limits, Stop
from acsep.core.minor import Witness
from acsep.core.options import Options
from acsep.search.cluster.messages import Findings, Key, News, Round
from acsep.search.scheduler import Job, Scheduler
from acsep.search.strategy import Question
from acsep.state.bounds import Bounds
from acsep.state.measure import Measure
from acsep.state.piece import Piece
from acsep.state.record import Record
from acsep.state.tables import Contraction
from acsep.triangulate.orders import order_of_bags

ROUND_SECONDS = 0.5
IDLE_SECONDS = 60
"""Then the client is taken to be gone, and the memory is freed."""

_sessions: dict[str, Session] = {}


def run_round(pickled: bytes) -> Findings | None:
    """None if the worker has forgotten the atoms, and must be told again."""
    request: Round = pickle.loads(pickled)
    session = _sessions.get(request.session) or _sessions.setdefault(
        request.session, Session(request)
    )
    session.timer.cancel()
    try:
        return session.run_round(request)
    finally:
        session.timer = Timer(IDLE_SECONDS, close, [request.session])
        session.timer.daemon = True
        session.timer.start()


def close(name: str) -> None:
    if session := _sessions.pop(name, None):
        session.limits.stop("closed")
        session.jobs.clear()


class Copy(Bounds):
    """The bounds as a strategy sees them here: of one atom, with all findings kept to send."""

    def __init__(
        self, session: Session, number: int, options: Options, atom: tuple[Graph, int, Measure]
    ) -> None:
        super().__init__(Graph(0, array("i")), options)
        self.session, self.number = session, number
        self.atom = Piece(atom[0], lambda minor: minor, *atom[1:])
        if isinstance(self.atom.measure, Contraction):
            self.network = self.atom.measure.network

    def learn(self, news: News) -> None:
        self.lower = news.lower
        self.atom.adopt(news.order, news.width)
        self.atom.recent += news.recent
        self.atom.cuts[:] = news.cuts
        for name, record in news.records.items():  # strategies hold on to their records
            vars(self.atom.records.setdefault(name, Record())).update(vars(record))
        if news.steps:
            self.steps, self.cost = news.steps

    def prove(self, piece: Piece, width: int, minor: Witness, method: str) -> None:
        self.lower = max(self.lower, width + piece.offset)
        self.session.findings.proofs.append((self.number, width, minor(), method))
        self.session.deadline = 0

    def offer(self, piece: Piece, order: Sequence[int], width: int) -> None:
        with self.lock:
            if width + piece.offset < piece.width:
                self.session.findings.orders[self.number] = order
            piece.adopt(order, width + piece.offset)

    def offer_bags(self, piece: Piece, bags: list[int]) -> None:
        self.offer(piece, order := order_of_bags(bags), piece.cost_of(order))
        self.session.deadline = 0

    def offer_steps(self, steps: array[int]) -> None:
        if (cost := self.network.cost(steps)) < self.cost:
            self.steps, self.cost, self.session.findings.steps = steps, cost, steps

    def report(
        self, piece: Piece, record: Record, order: Sequence[int], width: int, work: int, known: int
    ) -> None:
        self.offer(piece, order, width)
        record.add(order, width + piece.offset, work, known)
        name = next(name for name, each in [*piece.records.items()] if each is record)
        self.session.findings.trials.append((self.number, name, order, work, known))


class Session(Scheduler):
    """One client's jobs. A round ends early once a search has an answer."""

    def __init__(self, request: Round) -> None:
        super().__init__(Bounds(Graph(0, array("i")), request.options), lambda _: self.wanted, [])
        self.copies: dict[int, Copy] = {}
        self.wanted: dict[Job, float] = {}
        self.findings, self.deadline = Findings(), 0.0
        self.limits = Limits(None, request.memory_bytes or memory.default_limit())
        self.timer = Timer(0, int)

    def run_round(self, request: Round) -> Findings | None:
        for number, news in request.news.items():
            if number not in self.copies:
                if not news.atom:
                    return None
                self.copies[number] = Copy(self, number, request.options, news.atom)
            self.copies[number].learn(news)
        keys = {self._job(key): key for key in request.jobs}
        self.wanted = {job: request.jobs[key] for job, key in keys.items()}
        self.bounds.replan()
        self.findings, before = Findings(), self.work_done
        self.deadline, self.ended = time.monotonic() + ROUND_SECONDS, False
        try:
            with self.limits:
                self.run(request.threads)
        except (Stop, MemoryError) as error:
            self.findings.stopped = str(error) if isinstance(error, Stop) else "out of memory"
            close(request.session)
        self.findings.work = self.work_done - before
        for number, news in request.news.items():
            known = set(news.cuts)
            self.findings.cuts[number] = [
                x for x in self.copies[number].atom.cuts if x not in known
            ]
        self.findings.ended = [keys[job] for job in self.jobs if not job.steps and job in keys]
        return self.findings

    def in_turn(self) -> list[Job]:
        jobs = super().in_turn()
        return jobs if time.monotonic() < self.deadline else []

    def _job(self, key: Key) -> Job:
        name, number, *rest = key
        return Job(self.copies[number], Question(name, self.copies[number].atom, *rest))
