"""One graph, and a batch, on a real Dask scheduler with workers on the loopback."""

import json
import os
import pickle
import re
import socket
import subprocess
import sys
import time
from array import array
from pathlib import Path

import psutil
import pytest

from acsep.core.options import Options
from acsep.search.cluster import worker
from acsep.search.cluster.client import ClusterScheduler
from acsep.search.cluster.messages import Findings, News, Round
from acsep.search.plan import Planner
from acsep.state.bounds import Bounds
from acsep.state.measure import WIDTH
from pace_instances import cycle, queen
from tests.support import (
    ROOT,
    SOLVER,
    assert_refused,
    gr,
    needs_kernel,
    regular_graph,
    run,
    td_width,
)

pytestmark = needs_kernel
HARD = regular_graph(200, 6, 1)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


def until(condition):
    for _ in range(1200):
        if condition():
            return
        time.sleep(0.05)
    pytest.fail("it did not come about")


class Cluster:
    def __init__(self, folder):
        self.folder, self.processes = folder, []
        self.address = f"tcp://127.0.0.1:{(port := free_port())}"
        self.scheduler = self._dask(ROOT, "scheduler", "--port", port)

    def worker(self, path=ROOT):
        return self._dask(path, "worker", self.address, "--nthreads", 1, "--no-nanny")

    def solve(self, *arguments):
        (path := self.folder / "hard.gr").write_text(gr(HARD))
        command = [*SOLVER, *arguments, path, "--scheduler", self.address]
        return self._start(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)

    def _dask(self, path, *arguments):
        log = self.folder / f"{len(self.processes)}.log"
        local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        env = {**os.environ, "PYTHONPATH": str(path), "TMPDIR": str(self.folder)}
        with log.open("w") as file:
            command = [Path(sys.executable).with_name("dask"), *arguments, *local]
            process = self._start(command, stderr=file, env=env)
        until(lambda: re.search("Scheduler at|Registered to", log.read_text()))
        return process

    def _start(self, command, **how):
        self.processes.append(subprocess.Popen(list(map(str, command)), cwd=self.folder, **how))
        return self.processes[-1]


@pytest.fixture
def cluster(tmp_path):
    yield (cluster := Cluster(tmp_path))
    for process in cluster.processes:
        process.kill()
        process.communicate()


def seconds(process):
    return sum(psutil.Process(process.pid).cpu_times()[:2])


def until_busy(worker):
    start = seconds(worker)
    until(lambda: seconds(worker) > start + 0.7)


def test_every_objective_is_solved_on_workers(cluster, tmp_path):
    cluster.worker(), cluster.worker()
    remote = ["--scheduler", cluster.address]
    result = run(*remote, "--certificate", tmp_path / "c", stdin=gr(queen(7)))
    assert (result.returncode, result.stderr, td_width(queen(7), result.stdout)) == (0, "", 35)
    assert run("check", "-", "--certificate", tmp_path / "c", stdin=gr(queen(7))).returncode == 0
    result = run(*remote, "--method", "separators", stdin=gr(queen(8)))
    assert (result.returncode, result.stderr) == (0, "")
    assert td_width(queen(8), result.stdout) == 45
    edges = list(regular_graph(16, 3, 1).edges())
    inputs = [[str(i) for i, edge in enumerate(edges) if v in edge] for v in range(16)]
    network = {"inputs": inputs, "output": [], "size_dict": {i: 2 + i % 3 for i in range(24)}}
    for objective in ("largest-table", "total-table", "contraction"):
        here, there = (
            run("--minimize", objective, *how, stdin=json.dumps(network)) for how in ([], remote)
        )
        assert (there.returncode, there.stdout.split("\n")[0]) == (0, here.stdout.split("\n")[0])


def test_workers_come_and_go_and_a_signal_ends_all_work(cluster):
    first, solve = cluster.worker(), cluster.solve()
    until_busy(first)
    until_busy(second := cluster.worker())
    first.kill()
    until_busy(second)
    solve.terminate()
    out, errors = solve.communicate(timeout=60)
    assert (solve.returncode, errors, "optimal: signal" in out) == (3, "", True)
    assert td_width(HARD, out) > 0
    time.sleep(0.6)
    before = seconds(second)
    time.sleep(1)
    assert seconds(second) < before + 0.4


def test_a_lost_scheduler(cluster):
    worker = cluster.worker()
    solve = cluster.solve("--time-limit", 10)
    until_busy(worker)
    batch = cluster.solve("batch", "--time-limit", 20)
    until(lambda: psutil.Process(worker.pid).children())
    for child in psutil.Process(worker.pid).children():
        cluster.scheduler.kill()
        child.kill()
    out, errors = solve.communicate(timeout=90)
    assert (solve.returncode, errors, td_width(HARD, out) > 0) == (3, "", True)
    _, errors = batch.communicate(timeout=90)
    assert (batch.returncode, errors.count("\n"), "lost the scheduler" in errors) == (2, 1, True)


@pytest.mark.parametrize("version", [None, "0.0.1"])
def test_a_worker_without_this_acsep(cluster, tmp_path, version):
    (other := tmp_path / "other").mkdir()
    if version:
        (other / "acsep.py").write_text(f"__version__ = {version!r}")
    cluster.worker(other)
    for process in (cluster.solve(), cluster.solve("batch")):
        out, errors = process.communicate(timeout=60)
        result = subprocess.CompletedProcess([], process.returncode, out, errors)
        assert_refused(result, f"has acsep {version}" if version else "has no acsep")


def test_an_address_where_nothing_listens():
    result = run("--scheduler", f"tcp://127.0.0.1:{free_port()}", stdin=gr(HARD))
    assert_refused(result, "cannot reach the scheduler")


def test_cuts_travel_from_one_worker_to_another():
    bounds = Bounds(HARD, Options())
    scheduler = ClusterScheduler(bounds, lambda _: {}, [])
    scheduler.atoms.append((bounds, atom := bounds.whole))

    def work(session, jobs):
        news = News(0, atom.order, atom.width, {}, [], atom.cuts, None, (HARD, 0, atom.measure))
        request = Round(session, Options(), 1, None, {0: news}, jobs)
        return worker.run_round(pickle.dumps(request))

    until(lambda: scheduler.absorb(work("a", {("exact.recursion", 0, 40, 0, 1): 1})) or atom.cuts)
    assert work("b", {}).cuts == {0: []}
    assert worker._sessions["b"].copies[0].atom.cuts == atom.cuts
    worker.close("a"), worker.close("b")


def test_a_worker_stops_when_no_round_follows():
    news = News(0, range(HARD.n), HARD.n, {}, [], [], None, (HARD, 0, WIDTH))
    request = Round("c", Options(), 1, None, {0: news}, {("upper.greedy", 0, 0, 0, 1): 1})
    worker.run_round(pickle.dumps(request))
    session = worker._sessions["c"]
    until(lambda: all(run.done() for run in session.runs))
    assert session.work_done > 0
    assert all(job.steps for job in session.jobs)
    worker.close("c")


def test_a_divided_search_proves_nothing_until_every_part_has_ended():
    bounds = Bounds(queen(5), Options())
    scheduler = ClusterScheduler(bounds, lambda _: {}, [])
    scheduler.atoms.append((bounds, bounds.whole))
    others = [(18, 0, 3), (18, 0, 3), (18, 2, 3), (17, 1, 3), (18, 1, 2)]
    scheduler.absorb(Findings(parts=[(0, width, "separators", *part) for width, *part in others]))
    assert bounds.lower == 0
    scheduler.absorb(Findings(parts=[(0, 18, "separators", 1, 3)]))
    assert bounds.lower == 18


def test_a_part_may_say_no_after_another_has_said_yes():
    bounds = Bounds(cycle(5), Options())
    scheduler = ClusterScheduler(bounds, lambda _: {}, [])
    scheduler.atoms.append((bounds, bounds.whole))
    scheduler.absorb(Findings(orders={0: range(5)}, parts=[(0, 3, "separators", 0, 2)]))
    assert (bounds.lower, bounds.upper) == (0, 2)


@pytest.mark.parametrize(
    "findings",
    [
        Findings(orders={0: array("i", [0, 1, 2, 3, 3])}),
        Findings(proofs=[(0, 1, [[0, 2], [1]], "blocks")]),
        Findings(proofs=[(0, 3, [[0], [1], [2]], "blocks")]),
    ],
)
def test_false_findings_are_not_taken(findings):
    bounds = Bounds(cycle(5), Options())
    scheduler = ClusterScheduler(bounds, lambda _: {}, [])
    scheduler.atoms.append((bounds, bounds.whole))
    with pytest.raises(ValueError, match=r"every vertex once|not connected|not proven"):
        scheduler.absorb(findings)


@pytest.mark.parametrize(("lower", "widths"), [(10, 2), (130, 1)])
def test_workers_share_one_width_where_its_search_is_divided(lower, widths):
    bounds = Bounds(queen(13), Options(threads=3))
    bounds.lower, bounds.workers = lower, 2
    planner = Planner(bounds, [bounds.whole])
    names = {(job.question.name, job.question.k) for job in planner.plan(0)}
    assert len(planner.probes) == widths
    parts = {(f"exact.separators/{part}/2", planner.probes[0]) for part in range(2)}
    assert (parts <= names) == (widths == 1)
