"""The kernel's check of an answer, as the plain checker states it."""

from __future__ import annotations

from array import array

from acsep.check.decomposition import check_decomposition
from acsep.core.bag_tree import Tree
from acsep.core.graph import Graph
from acsep.errors import InvalidError


def confirms(n: int, ends: array[int], bags: list[tuple[int, ...]], parents: array[int]) -> bool:
    """Whether this is a tree decomposition in the form of a `Tree`."""
    tree = Tree(bags, parents)
    try:
        check_decomposition(Graph(n, ends), bags, tree.edges())
    except InvalidError:
        return False
    in_order = all(parent < child for parent, child in tree.edges())
    return in_order and all(list(bag) == sorted(bag) for bag in bags)
