"""A worker's side: the usual scheduler and strategies, on copies of the atoms."""

from __future__ import annotations

import pickle
import time
from array import array
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from threading import Event, Lock, Timer

from acsep.core import memory
from acsep.core.graph import Graph
from acsep.core.limits import Limits, Stop
from acsep.core.minor import Witness
from acsep.core.options import Options
from acsep.search.cluster.messages import Findings, Key, News, Round
from acsep.search.exact.recursion import add_cuts
from acsep.search.scheduler import Job, Scheduler
from acsep.search.strategy import Question
from acsep.state.bounds import Bounds
from acsep.state.measure import Measure
from acsep.state.piece import Piece
from acsep.state.record import Record
from acsep.state.tables import Contraction
from acsep.triangulate.orders import order_of_bags

ROUND_SECONDS = 0.5
LEASE_SECONDS = 0.8
"""From the start of a round. The work goes on while the next is on its way."""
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


def end_round(name: str) -> None:
    if session := _sessions.get(name):
        session.urgent.set()


def close(name: str) -> None:
    if session := _sessions.pop(name, None):
        session.limits.stop("closed")
        session.jobs.clear()
        session.urgent.set()


class Copy(Bounds):
    """The bounds as a strategy sees them here: of one atom, with all findings kept to send."""

    def __init__(
        self, session: Session, number: int, options: Options, atom: tuple[Graph, int, Measure]
    ) -> None:
        super().__init__(Graph(0, array("i")), options)
        self.session, self.number, self.lock = session, number, session.findings_lock
        self.atom = Piece(atom[0], lambda minor: minor, *atom[1:])
        self.shared_cuts: set[int] = set()
        if isinstance(self.atom.measure, Contraction):
            self.network = self.atom.measure.network

    def learn(self, news: News) -> None:
        with self.lock:
            self.lower = max(self.lower, news.lower)
            self.atom.adopt(news.order, news.width)
            self.atom.recent += news.recent
            for name, record in news.records.items():  # strategies hold on to their records
                if record.work >= (own := self.atom.records.setdefault(name, Record())).work:
                    vars(own).update(vars(record))
            if news.steps:
                self.steps, self.cost = news.steps
        unsent, self.atom.cuts[:] = self.new_cuts(), news.cuts
        add_cuts(self.atom.cuts, unsent)
        self.shared_cuts = set(news.cuts)

    def new_cuts(self) -> list[int]:
        cuts = [cut for cut in self.atom.cuts.copy() if cut not in self.shared_cuts]
        self.shared_cuts.update(cuts)
        return cuts

    def prove(self, piece: Piece, width: int, minor: Witness, method: str) -> None:
        with self.lock:
            self.lower = max(self.lower, width + piece.offset)
            self.session.findings.proofs.append((self.number, width, minor(), method))
        self.session.urgent.set()

    def prove_part(self, piece: Piece, width: int, method: str, part: int, parts: int) -> None:
        with self.lock:
            self.session.findings.parts.append((self.number, width, method, part, parts))
        self.session.urgent.set()

    def offer(self, piece: Piece, order: Sequence[int], width: int) -> None:
        with self.lock:
            if width + piece.offset < piece.width:
                self.session.findings.orders[self.number] = order
            piece.adopt(order, width + piece.offset)

    def offer_bags(self, piece: Piece, bags: list[int]) -> None:
        self.offer(piece, order := order_of_bags(bags), piece.cost_of(order))
        self.session.urgent.set()

    def offer_steps(self, steps: array[int]) -> None:
        cost = self.network.cost(steps)
        with self.lock:
            if cost < self.cost:
                self.steps, self.cost, self.session.findings.steps = steps, cost, steps

    def report(
        self, piece: Piece, record: Record, order: Sequence[int], width: int, work: int, known: int
    ) -> None:
        self.offer(piece, order, width)
        with self.lock:
            record.add(order, width + piece.offset, work, known)
            name = next(name for name, each in [*piece.records.items()] if each is record)
            self.session.findings.trials.append((self.number, name, order, work, known))


class Session(Scheduler):
    """One client's jobs. They run on a thread of their own, for as long as rounds keep coming."""

    def __init__(self, request: Round) -> None:
        super().__init__(Bounds(Graph(0, array("i")), request.options), lambda _: self.wanted, [])
        self.copies: dict[int, Copy] = {}
        self.wanted: dict[Job, float] = {}
        self.findings, self.findings_lock = Findings(), Lock()
        self.urgent = Event()
        """Ends the round early."""
        self.deadline, self.work_sent = 0.0, 0
        self.limits = Limits(None, request.memory_bytes or memory.default_limit())
        self.timer = Timer(0, int)
        self.executor = ThreadPoolExecutor(1)
        self.runs: list[Future[None]] = []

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
        self.deadline = time.monotonic() + LEASE_SECONDS
        # A run that is under way may be just about to end, so another waits behind it.
        if all(run.running() or run.done() for run in self.runs):
            self.runs.append(self.executor.submit(self._run, request.threads))
        self.urgent.wait(ROUND_SECONDS)
        self.urgent.clear()
        findings = self._collect(keys)
        try:
            while self.runs and self.runs[0].done():
                self.runs.pop(0).result()
        except (Stop, MemoryError) as error:
            findings.stopped = str(error) if isinstance(error, Stop) else "out of memory"
            close(request.session)
        return findings

    def in_turn(self) -> list[Job]:
        jobs = super().in_turn()
        return jobs if time.monotonic() < self.deadline else []

    def _run(self, threads: int) -> None:
        self.ended = False
        with self.limits:
            self.run(threads)

    def _collect(self, keys: dict[Job, Key]) -> Findings:
        """The ended jobs are noted first, so that each one's answer is among the findings."""
        with self.lock:
            ended = [keys[job] for job in self.jobs if not job.steps and job in keys]
            work, self.work_sent = self.work_done - self.work_sent, self.work_done
        with self.findings_lock:
            findings, self.findings = self.findings, Findings()
        findings.ended, findings.work = ended, work
        findings.cuts = {number: copy.new_cuts() for number, copy in self.copies.items()}
        return findings

    def _job(self, key: Key) -> Job:
        name, number, *rest = key
        return Job(self.copies[number], Question(name, self.copies[number].atom, *rest))
