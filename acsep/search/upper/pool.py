"""The cheapest total that can be put together from the bags of many good orders (Tamaki, 2019).

Each order has been lucky in other places. Wherever two share a separator, each side can be taken
from either.
"""

from __future__ import annotations

from acsep import kernel
from acsep.search.exact.total import cheapest
from acsep.search.strategy import SLICE, Question, Steps
from acsep.state.bounds import Bounds
from acsep.triangulate.orders import bags_of_order, order_of_bags

MOST_BAGS = 20_000
"""Then the pool starts again from the best order."""


def steps(bounds: Bounds, question: Question) -> Steps:
    atom, pool = question.atom, set[int]()
    while True:
        while not atom.recent:
            yield SLICE
        pool, known, work = pool if len(pool) < MOST_BAGS else set(), atom.width, 0
        while atom.recent:
            pool.update(bags_of_order(atom.rows, list(atom.recent.pop())))
            work += 100 * atom.n**2
        pool.update(bags_of_order(atom.rows, list(atom.order)))
        k, sizes, limit = atom.measure.capacity(known)
        search = kernel.block_search(atom.rows, k, -1, sizes, limit, True)
        search.hint(sorted(pool))
        yield work + search.work
        _, bags = yield from cheapest(atom, search.caps(), known)
        if bags:
            bounds.offer(atom, order := order_of_bags(bags), atom.cost_of(order))
