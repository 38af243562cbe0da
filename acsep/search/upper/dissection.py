"""Nested dissection, as a local search.

A cell is a connected set with its boundary. It is eliminated greedily, or cut: its parts go first,
then the cut, which shares a bag with the boundary. Only the widest cell is ever worth cutting. Once
that no longer helps, some cell above the widest bag is dissected afresh, and the better one kept.
"""

from __future__ import annotations

from array import array
from collections.abc import Generator, Iterator
from heapq import heappop, heappush
from random import Random
from weakref import WeakKeyDictionary

from acsep import kernel
from acsep.core.graph import MOST_VERTICES, Graph
from acsep.search.strategy import Question
from acsep.state.bounds import Bounds
from acsep.state.piece import Piece
from acsep.triangulate.orders import width_of

LARGE_CELL = 100_000
"""With more edges, a cell gets one quick cut and not the best of several."""
HUGE_CELL = 500_000
"""With more, it gets a greedy order only if no cut is found."""
COARSEST = (300, 1000, 2000, MOST_VERTICES)
"""A cell is contracted to one of these sizes for a first cut. That mostly finds better ones."""
LONG_FLOW = 3_000_000
"""If its edges times the cut's size may pass this, a cell is always contracted."""


class Cell:
    """The first `inner` vertices of the graph are the cell, and the rest its boundary."""

    def __init__(self, graph: Graph, inner: int, vertices: array[int]) -> None:
        self.graph = graph
        self.inner = inner
        self.vertices = vertices
        """The piece's number for each."""
        self.greedy = vertices[:inner]
        self.greedy_width = self.width = graph.n - 1
        self.cut = array("i")
        self.parts: list[Cell] = []

    @property
    def bag_width(self) -> int:
        return self.graph.n - self.inner + len(self.cut) - 1

    def order_greedily(self, random: Random) -> int:
        n, ends = self.graph.n, self.graph.ends
        order = kernel.sparse_order(n, ends, True, random.getrandbits(32), n - self.inner)
        self.greedy = self._outer(order[: self.inner])
        self.greedy_width = self.width = max(
            kernel.elimination_degrees(n, ends, order)[: self.inner]
        )
        return 50_000 + 1500 * n + 150 * len(ends)

    def split(self, limit: int, random: Random) -> int:
        """Try to cut the cell with a bag of width at most `limit`."""
        graph, boundary = self.graph, self.graph.n - self.inner
        large = graph.m > LARGE_CELL
        # A large cell gets few tries, so it is spared the daring ones.
        weight = random.choice((0.01, 0.3, 0.3, 0.3) if large else (0.01, 0.3, 1, 4))
        weight *= self.inner / max(boundary, 1)
        balance = random.uniform(0.29, 0.43) if large else random.uniform(0.1, 0.45)
        start = random.uniform(0.1, 0.3) if large else random.choice((0, 0.3 * random.random()))
        most = limit + 1 - boundary + boundary // 4
        coarsest = random.choice(COARSEST[: -1 if large or graph.m * most > LONG_FLOW else None])
        attempts = 1 if large or graph.n > coarsest else 3
        how = weight, balance, start, most, attempts, coarsest, random.getrandbits(32)
        cut, work = kernel.vertex_cut(graph.n, graph.ends, boundary, *how)
        cut = array("i", [v for v in cut if v < self.inner])
        if cut and boundary + len(cut) - 1 <= limit:
            self.cut = self._outer(cut)
            cut.extend(range(self.inner, graph.n))
            for vertices, inner, ends in kernel.cells(graph.n, graph.ends, cut):
                self.parts.append(Cell(Graph(len(vertices), ends), inner, self._outer(vertices)))
        return work + 100_000 + 50 * len(graph.ends)

    def measure(self, undo: bool = True) -> None:
        """Update the width from the parts', and perhaps undo a cut that has not paid."""
        self.width = max([self.bag_width, *(part.width for part in self.parts)])
        if not self.cut or (undo and self.width > self.greedy_width):
            self.width, self.cut, self.parts = self.greedy_width, array("i"), []

    def order(self) -> array[int]:
        cells, order = [self], array("i")
        for cell in cells:
            cells += cell.parts
        for cell in reversed(cells):
            order += cell.cut or cell.greedy
        return order

    def uncut(self) -> Cell:
        cell = Cell(self.graph, self.inner, self.vertices)
        cell.greedy = self.greedy
        cell.greedy_width = cell.width = self.greedy_width
        return cell

    def _outer(self, vertices: array[int]) -> array[int]:
        return array("i", map(self.vertices.__getitem__, vertices))


_roots: WeakKeyDictionary[Piece, Cell] = WeakKeyDictionary()
"""Threads work on one tree. It changes only under the lock of the bounds."""


def steps(bounds: Bounds, question: Question) -> Iterator[int]:
    piece, random = question.atom, Random(question.seed(bounds))
    root = Cell(piece.graph, piece.n, array("i", range(piece.n)))
    if piece.graph.m > LARGE_CELL:
        root.greedy = array("i", piece.order)
        root.greedy_width = root.width = width_of(piece.graph, root.greedy)
    else:
        yield root.order_greedily(random)
    order, reached = root.greedy, root.width
    root, width = _roots.setdefault(piece, root), piece.cost_of(order, reached)
    while True:
        with bounds.lock:
            path, known, work = [root], root.width, 0
            while widest := [part for part in path[-1].parts if part.width == known]:
                path.append(random.choice(widest))
            del path[random.randint(1, len(path)) :]
            fresh = path[-1].uncut()
        floor = known * 9 // 10 if len(path) > 1 else 0
        for done in _refine(fresh, floor, known, random):
            work += done
            yield done
            if not done and len(path) == 1 and fresh.width < 0.9 * root.width:
                so_far = fresh.order()
                bounds.offer(piece, so_far, piece.cost_of(so_far, fresh.width))
        with bounds.lock:
            if fresh.width <= path[-1].width:
                vars(path[-1]).update(vars(fresh))
                for cell in reversed(path):
                    cell.measure()
            if improved := root.width < reached:
                order, reached = root.order(), root.width
        if improved:
            width = piece.cost_of(order)
            yield 100 * len(piece.graph.ends)
        bounds.report(piece, question.record, order, width, work, question.record.width)


def _refine(top: Cell, floor: int, limit: int, random: Random) -> Generator[int, None, None]:
    """Cut the widest cell until none is wider than `floor`, or than a bag that must stay."""
    queue, done = [(-top.width, 0, top)], []
    while queue and floor <= limit and -queue[0][0] > floor:
        cell = heappop(queue)[-1]
        for _ in range(2):
            if not cell.cut:
                yield cell.split(min(limit, cell.width - 1), random)
        if not cell.cut and cell.greedy_width == cell.graph.n - 1 and cell.graph.m > HUGE_CELL:
            yield cell.order_greedily(random)
        done.append(cell)
        floor = max(floor, cell.bag_width if cell.cut else cell.width)
        for part in cell.parts:
            if part.width > floor:
                if part.graph.m <= HUGE_CELL:
                    yield part.order_greedily(random)
                heappush(queue, (-part.width, random.getrandbits(62), part))
        if cell.graph.m > LARGE_CELL:  # this takes seconds, so what there is should count already
            for each in reversed(done):
                each.measure(undo=False)
            yield 0
    for cell in reversed(done):
        cell.measure()
    yield 100_000
