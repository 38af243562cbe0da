"""The arguments for a lower bound that carry evidence. docs/certificates.md has their format.

`search/lower/routing.py` defines loads and traffic, and `check/verify.py` proves both arguments.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from itertools import accumulate

from acsep import kernel
from acsep.core.graph import Graph
from acsep.core.minor import Argument

TYPE_CHECKING = False  # `typing` is slow to import.
if TYPE_CHECKING:
    from typing import Any


class Routing(Argument):
    """Weights for a minor's vertices, and spanning trees in the form of `kernel.tree_loads`."""

    has_evidence = True

    def __init__(self, weights: array[int], trees: array[int]) -> None:
        super().__init__("routing")
        self.weights, self.trees = weights, trees

    def loads(self, minor: Graph) -> tuple[list[int], int]:
        """Return each vertex's load, and the load that some bag must carry, both doubled."""
        traffic = len(self.trees) // minor.n * sum(self.weights)
        return kernel.tree_loads(minor.n, minor.ends, self.weights, self.trees), traffic

    @staticmethod
    def width_from(loads: list[int], traffic: int) -> int:
        """Return one less than the fewest vertices that can carry the traffic."""
        return sum(carried < traffic for carried in accumulate(sorted(loads, reverse=True)))

    def supports(self, minor: Graph, width: int) -> bool:
        try:
            return min(self.weights) >= 0 and self.width_from(*self.loads(minor)) >= width
        except ValueError:
            return False

    def evidence(self, minor: Graph) -> Iterator[str]:
        import zlib
        from binascii import b2a_base64

        yield f"w {' '.join(map(str, self.weights))}\n"
        # A parent is written as its place in the list of the vertex itself and its neighbours.
        lists = ([v, *sorted(around)] for v, around in enumerate(minor.adjacency()))
        codes = [{u: chr(place) for place, u in enumerate(each)} for each in lists]
        for start in range(0, len(self.trees), minor.n):
            text = "".join(map(dict.__getitem__, codes, self.trees[start : start + minor.n]))
            packer = zlib.compressobj(strategy=zlib.Z_HUFFMAN_ONLY)
            packed = packer.compress(text.encode("utf-8", "surrogatepass")) + packer.flush()
            yield f"t {b2a_base64(packed).decode()}"


class Eigenvalues(Argument):
    """A matrix of weights for a minor's edges, and two bounds on its Laplacian's spectrum."""

    has_evidence = True

    def __init__(self, weights: Any, low: int, high: int) -> None:
        super().__init__("eigenvalues")
        self.weights, self.low, self.high = weights, low, high

    def supports(self, minor: Graph, width: int) -> bool:
        from acsep.check import verify

        try:
            adjacency = list(map(sorted, minor.adjacency()))
            verify.check_eigenvalues(adjacency, width, self._rows(minor), self.low, self.high)
        except verify.WrongError:
            return False
        return True

    def evidence(self, minor: Graph) -> Iterator[str]:
        yield f"l {self.low} {self.high}\n"
        for row in self._rows(minor):
            yield f"{' '.join(['e', *map(str, row)])}\n"

    def _rows(self, minor: Graph) -> list[list[int]]:
        """Return for each vertex the weights of its edges to later vertices, in their order."""
        later = ([u for u in sorted(x) if u > v] for v, x in enumerate(minor.adjacency()))
        return [row[others].tolist() for row, others in zip(self.weights, later, strict=True)]
