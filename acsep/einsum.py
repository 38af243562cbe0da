"""acsep as the path finder of opt_einsum and cotengra."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING

from acsep.api import solve_with
from acsep.core.options import Options

if TYPE_CHECKING:
    PathOptimizer = object
else:
    try:  # opt_einsum takes only a subclass of this
        from opt_einsum.paths import PathOptimizer
    except ImportError:
        PathOptimizer = object


class Optimizer(PathOptimizer):
    """Pass it as `optimize=`. It searches for `time_limit` seconds at most, and ends sooner once
    its path is proven, or once it has worked for longer than the contraction will take.

    >>> Optimizer(time_limit=1)(["ab", "bc", "c"], "a", {"a": 10, "b": 20, "c": 30})
    [(1, 2), (0, 1)]
    """

    def __init__(self, *, time_limit: float = 10, seed: int = 0, threads: int = 1) -> None:
        if not time_limit >= 0:
            raise ValueError(f"time_limit must be 0 or more, not {time_limit}")
        self._time_limit = time_limit
        self._options = Options(seed=seed, threads=threads, minimize="contraction", frugal=True)

    def __call__(
        self,
        inputs: Iterable[Iterable[Hashable]],
        output: Iterable[Hashable],
        size_dict: Mapping[Hashable, int],
        memory_limit: int | None = None,
    ) -> list[tuple[int, ...]]:
        """The path. It takes no `memory_limit`: to bound the memory, slice the contraction."""
        if memory_limit is not None:
            raise ValueError("acsep.Optimizer takes no memory_limit: slice the path with cotengra")
        sizes = {index: size or 1 for index, size in size_dict.items()}  # arrays may be empty
        network = {"inputs": list(inputs), "output": output, "size_dict": sizes}
        return solve_with(network, self._options, self._time_limit).path or []
