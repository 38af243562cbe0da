"""A local search over sweeps: greedy orders in which one front crosses the whole graph.

A sweep's width is settled by where it starts, and by a few ties on its way. So a try starts near
either end of the best sweep, or follows that one for a part of the way to its widest bag.
"""

from __future__ import annotations

from array import array
from itertools import count
from random import Random

from acsep import kernel
from acsep.search.strategy import Question, Steps
from acsep.search.upper.greedy import SLACK, by_pull
from acsep.state.bounds import Bounds
from acsep.state.measure import WIDTH

PULLS = (4, 12, 6, 16, 3, 8, 32)
SURVEY = 4
"""So many are tried before the method is judged."""
END_SHARE = 0.1
"""The part of a sweep that counts as one of its ends."""


def applies(bounds: Bounds, question: Question) -> bool:
    return question.atom.measure is WIDTH


def steps(bounds: Bounds, question: Question) -> Steps:
    atom, own, random = question.atom, question.record, Random(question.seed(bounds))
    best: list[int] = []
    width, peak = atom.n, 0
    for turn in count():
        limit = min(width, (atom.width - atom.offset) * SLACK // 100)
        beginning = _beginning(best, peak, random) if best and turn >= SURVEY else []
        pull, seed = PULLS[turn % len(PULLS)], random.getrandbits(32)
        found, reached, work = by_pull(atom.rows, pull, seed, limit, beginning)
        if found:
            best, width = found, reached
            degrees = kernel.elimination_degrees(atom.n, atom.graph.ends, array("i", best))
            peak = next(place for place, v in enumerate(best) if degrees[v] == width)
            work += 100 * len(atom.graph.ends)
        if best and turn >= SURVEY - 1:
            bounds.report(atom, own, best, width, work, own.width or width + atom.offset + 1)
        elif turn >= SURVEY - 1:
            bounds.report(atom, own, atom.order, atom.width * SLACK // 100, work, 0)
        yield work


def _beginning(best: list[int], peak: int, random: Random) -> list[int]:
    end = 1 + int(END_SHARE * len(best))
    head, tail = [random.choice(best[:end])], [random.choice(best[-end:])]
    followed = [best[: 1 + random.randint(0, peak)] for _ in range(2)]
    return random.choice([head, tail, *followed, []])
