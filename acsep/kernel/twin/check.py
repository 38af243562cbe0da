"""The kernel's check of an answer."""

from __future__ import annotations

from array import array
from itertools import pairwise


def confirms(n: int, ends: array[int], bags: list[tuple[int, ...]], parents: array[int]) -> bool:
    """Whether this is a tree decomposition in the form of a `Tree`.

    A vertex's bags are connected if just one of them, its top, has no parent that holds it. Two
    such subtrees meet if and only if the deeper top is in both.
    """
    if len(parents) != len(bags) or len(ends) % 2:
        return False
    members, top = list(map(set, bags)), {}
    for child, bag in enumerate(bags):
        if any(u >= v for u, v in pairwise(bag)) or (child and not 0 <= parents[child] < child):
            return False
        for v in members[child] - members[parents[child]] if child else bag:
            if v in top:
                return False
            top[v] = child
    if top.keys() != set(range(n)) or not top.keys() >= set(ends):
        return False
    edges = zip(ends[::2], ends[1::2], strict=True)
    return all({u, v} <= members[max(top[u], top[v])] for u, v in edges)
