"""Building the graph of a graphical model or a tensor network, and validating vertex sizes.

The vertices are the variables or indices. The size of a vertex is its number of states or its
dimension. Each factor or tensor makes its vertices a clique.
"""

from __future__ import annotations

import operator
from array import array
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import chain, combinations
from typing import Any

from acsep.core.graph import Graph, require_size
from acsep.core.limits import paced
from acsep.errors import InputError

LARGEST_SIZE = 2**63 - 1


def model_graph(names: list[str], sizes: list[int] | None, scopes: list[list[int]]) -> Graph:
    """Return the graph of a graphical model. `scopes` lists the variables of each factor.

    A variable that is in no factor gets a factor of its own, because a contraction must still sum
    over it.
    """
    used = set(chain.from_iterable(paced(scopes)))
    lone = [[v] for v in range(len(names)) if v not in used]
    return _clique_graph(names, sizes, [*scopes, *lone, []])


def _clique_graph(names: list[str], sizes: list[int] | None, tensors: list[list[int]]) -> Graph:
    """Return the graph in which each list of vertices in `tensors` is a clique.

    The last list is the output of the contraction, which is empty for a model. The other lists are
    the factors.
    """
    tensors = [list(dict.fromkeys(tensor)) for tensor in paced(tensors)]
    require_size(len(names), sum(len(tensor) * (len(tensor) - 1) // 2 for tensor in tensors))
    pairs = dict.fromkeys(
        paced(chain.from_iterable(combinations(sorted(each), 2) for each in tensors))
    )
    graph = Graph(len(names), array("i", chain.from_iterable(pairs)), names or None)
    graph.sizes, graph.tensors = sizes, tensors if len(tensors) > 1 else None
    return graph


def size_of(name: object, value: Any) -> int:
    """Return `value` as the size of the vertex `name`, or raise `InputError` if it is not valid."""
    try:
        exact = isinstance(value, float) and value.is_integer() and value < 2**53
        size = int(value) if exact else operator.index(value)
    except TypeError:
        size = 0
    if isinstance(value, bool) or not 1 <= size <= LARGEST_SIZE:
        shown = "too large" if size > LARGEST_SIZE else f"{value!r:.40}"
        raise InputError(
            f"the size of {name!r:.60} is {shown}, and must be a whole number from 1 to 2**63 - 1"
        )
    return size


def sizes_of(labels: Iterable[Hashable], sizes: Mapping[Any, Any]) -> list[int]:
    """Return the validated size of each of the labels, in their order."""
    found = []
    for label in paced(labels):
        try:
            found.append(size_of(label, sizes[label]))
        except (KeyError, IndexError, TypeError):
            raise InputError(f"{label!r:.60} has no size") from None
    return found


def is_network(document: Any) -> bool:
    """Return whether `document` describes a tensor network in cotengra's terms."""
    # networkx's edge views are mappings whose own `in` fails on a string.
    return isinstance(document, Mapping) and all(
        x in iter(document) for x in ("inputs", "size_dict")
    )


def network_graph(document: Mapping[str, Any], as_text: bool) -> tuple[Graph, list[Hashable]]:
    """Return the graph of a tensor network, and the index that each vertex stands for.

    With `as_text`, indices are converted to strings, because JSON's keys are always strings.
    """
    inputs, sizes = document["inputs"], document["size_dict"]
    if "output" not in document:
        raise InputError("the tensor network has no 'output'; for a scalar, give an empty one")
    if not isinstance(inputs, Sequence) or isinstance(inputs, str) or not inputs:
        raise InputError("the tensor network's 'inputs' must list the indices of each tensor")
    if not isinstance(sizes, Mapping):
        raise InputError("the tensor network's 'size_dict' must give the size of each index")
    number: dict[Hashable, int] = {}
    tensors = [
        [number.setdefault(index, len(number)) for index in _indices(each, as_text)]
        for each in paced(inputs)
    ]
    output = _indices(document["output"], as_text)
    if strays := [index for index in output if index not in number]:
        raise InputError(f"the output index {strays[0]!r:.60} is on no tensor")
    tensors.append([number[index] for index in output])
    return _clique_graph(list(map(str, number)), sizes_of(number, sizes), tensors), list(number)


def _indices(tensor: Any, as_text: bool) -> list[Hashable]:
    """Return the indices of a tensor. A string has one index for each letter, as in an einsum."""
    try:
        indices = sorted(tensor, key=repr) if isinstance(tensor, set | frozenset) else list(tensor)
        set(indices)
        if isinstance(tensor, Mapping) or (as_text and {*map(type, indices)} - {str, int}):
            raise TypeError
    except TypeError:
        raise InputError(f"{tensor!r:.60} is not a list of indices") from None
    return list(map(str, indices)) if as_text else indices
