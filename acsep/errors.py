"""The errors that a caller may want to tell apart."""

from __future__ import annotations


class InputError(ValueError):
    """A file or a graph cannot be read. The message names the cause."""

    def __init__(self, cause: str, line: int | None = None) -> None:
        super().__init__(cause if line is None else f"line {line}: {cause}")


class InvalidError(ValueError):
    """A decomposition or a certificate does not hold. The message names the fault."""


class LimitError(RuntimeError):
    """A limit was reached before the treewidth was proven. It lies within the two bounds."""

    def __init__(self, lower_bound: int, upper_bound: int) -> None:
        super().__init__(lower_bound, upper_bound)
        self.lower_bound = lower_bound
        self.upper_bound = upper_bound

    def __str__(self) -> str:
        return f"stopped with the treewidth between {self.lower_bound} and {self.upper_bound}"


def quoted(text: str) -> str:
    """A piece of the user's input, made short and harmless enough for a message."""
    return repr(text if len(text) <= 40 else text[:37] + "...")
