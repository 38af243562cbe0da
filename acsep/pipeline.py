"""The way through: reduce, split into atoms, search each, glue, check."""

from __future__ import annotations

from acsep.check.decomposition import check_decomposition
from acsep.core.graph import Graph
from acsep.core.limits import Limits
from acsep.core.options import Options
from acsep.preprocess.reducing import order_at_once, reduce
from acsep.preprocess.splitting import split
from acsep.search.plan import Planner
from acsep.search.scheduler import Scheduler
from acsep.state.bounds import Bounds, Observer
from acsep.state.run import Answer, Run


def solve(
    graph: Graph,
    options: Options,
    limits: Limits,
    observer: Observer | None = None,
    last: list[int] | None = None,
    start: list[int] | None = None,
) -> Answer:
    """Solve until the bounds meet or a limit is reached.

    The root bag holds the clique `last`. The answer is no worse than the order `start`.
    """
    bounds = Bounds(graph, options, observer)
    run = Run(bounds, limits)
    order_at_once(bounds, start)
    with run:  # a limit ends this block, and what is known by then gives the answer
        core = reduce(bounds)
        atoms = split(bounds, core)
        run.begin("search")
        Scheduler(bounds, Planner(bounds, atoms).plan, run.leftovers).run(options.threads)
    run.begin("glue")
    tree = bounds.glue(last)
    width = check_decomposition(graph, tree.bags, tree.edges())
    return run.answer(tree, width)
