"""A tensor network, and the steps that contract it.

The tensors are numbered from 0, and the result of each step takes the next number. `steps` holds
the two operands of each.
"""

from __future__ import annotations

from array import array
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain
from math import log2, prod

Path = list[tuple[int, ...]]
"""The steps in opt_einsum's convention: positions in a list, to whose end each result goes."""


class Network:
    def __init__(self, tensors: list[list[int]], sizes: list[int]) -> None:
        """`tensors` lists the indices of each tensor, and then those of the output."""
        self.tensors, self.sizes = tensors, sizes
        self.count = len(tensors) - 1
        self.logs = list(map(log2, sizes))

    def table(self, indices: Sequence[int] | set[int]) -> int:
        return prod(map(self.sizes.__getitem__, indices))

    def cost(self, steps: Sequence[int]) -> int:
        return sum(self.table(indices) for indices, _ in self._replay(steps))

    def order(self, steps: Sequence[int]) -> list[int]:
        """An elimination order, each of whose bags lies within a step."""
        summed = (sorted(gone) for _, gone in self._replay(steps))
        return list(dict.fromkeys(chain(*summed, range(len(self.sizes)))))

    def path(self, steps: Sequence[int]) -> Path:
        left, path = list(range(self.count)), Path()
        for result, pair in enumerate(zip(steps[::2], steps[1::2], strict=True), self.count):
            first, second = sorted(bisect_left(left, operand) for operand in pair)
            del left[second], left[first]
            left.append(result)
            path.append((first, second))
        return path or [(0,)]

    def steps(self, path: Path) -> array[int]:
        left, steps = list(range(self.count)), array("i")
        for result, pair in enumerate(path[: self.count - 1], self.count):
            steps.extend(left.pop(position) for position in sorted(pair, reverse=True))
            left.append(result)
        return steps

    def _replay(self, steps: Sequence[int]) -> Iterator[tuple[set[int], set[int]]]:
        """The indices of each step, and those that it sums."""
        holders = Counter(chain(*self.tensors))
        left = dict(enumerate(map(set, self.tensors[:-1])))
        for result, (a, b) in enumerate(zip(steps[::2], steps[1::2], strict=True), self.count):
            holders.subtract(left[a] & left[b])
            indices = left.pop(a) | left.pop(b)
            left[result] = {index for index in indices if holders[index] > 1}
            yield indices, indices - left[result]
