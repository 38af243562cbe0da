"""Some automorphisms of a graph, by individualising and refining (McKay, 1981), on a budget.

Each is checked edge by edge, and any set of them is of use, so nothing rests on finding all.
"""

from __future__ import annotations

from collections.abc import Iterator

from acsep.core.bits import Rows, everything, least, members, set_of
from acsep.core.limits import checkpoint

MOST_REFINEMENTS = 150

Permutation = list[int]
Cells = list[int]


def automorphisms(rows: Rows) -> list[Permutation]:
    """Fix vertices until all are told apart. Then, deepest first, try others in their places."""
    budget = iter(range(MOST_REFINEMENTS))
    path = [_refined(rows, [everything(rows)])]
    while len(path[-1]) < len(rows) and next(budget, None) is not None:
        path.append(_fixed(rows, path[-1], least(_target(path[-1]))))

    def matches(cells: Cells, depth: int, v: int) -> Iterator[Permutation]:
        if next(budget, None) is None:
            return
        cells = _fixed(rows, cells, v)
        if list(map(int.bit_count, cells)) != list(map(int.bit_count, path[depth + 1])):
            return
        if len(cells) < len(rows):
            for u in members(_target(cells)):
                yield from matches(cells, depth + 1, u)
            return
        image = [least(cell) for _, cell in sorted(zip(path[-1], cells, strict=True))]
        if all(
            rows[image[u]] == set_of(image[x] for x in members(row)) for u, row in enumerate(rows)
        ):
            yield image

    found: list[Permutation] = []
    for depth in reversed(range(len(path) - 1) if len(path[-1]) == len(rows) else ()):
        target = _target(path[depth])
        tried = target & -target
        while rest := target & ~orbit(tried, found):
            tried |= rest & -rest
            if image := next(matches(path[depth], depth, least(rest)), None):
                found.append(image)
    return found


def first_sides(rows: Rows, group: list[Permutation]) -> list[tuple[int, int]]:
    """Sets to grow, each with the vertices that it must avoid. Every connected set is the image of
    one that grows from them."""
    sides, barred = [], 0
    for v in sorted(range(len(rows)), key=lambda v: -rows[v].bit_count()):
        if not barred >> v & 1:
            fixing, avoided = [image for image in group if image[v] == v], barred
            for u in members(rows[v]):
                if not avoided >> u & 1:
                    sides.append((1 << v | 1 << u, avoided))
                    avoided |= orbit(1 << u, fixing)
            sides.append((1 << v, avoided))
            barred |= orbit(1 << v, group)
    return sides


def orbit(vertices: int, group: list[Permutation]) -> int:
    queue = members(vertices)
    for v in queue:
        for image in group:
            if not vertices >> image[v] & 1:
                vertices |= 1 << image[v]
                queue.append(image[v])
    return vertices


def orbit_count(rows: Rows, group: list[Permutation]) -> int:
    left, count = everything(rows), 0
    while left:
        left &= ~orbit(left & -left, group)
        count += 1
    return count


def _target(cells: Cells) -> int:
    return max(cells, key=int.bit_count)


def _fixed(rows: Rows, cells: Cells, v: int) -> Cells:
    return _refined(rows, [1 << v, *filter(None, (cell & ~(1 << v) for cell in cells))])


def _refined(rows: Rows, cells: Cells) -> Cells:
    """Split the cells until a cell's vertices have equally many neighbours in each."""
    checkpoint()
    while len(cells) < len(rows):
        finer: Cells = []
        for cell in cells:
            parts: dict[tuple[int, ...], int] = {}
            for v in members(cell):
                counts = [(rows[v] & each).bit_count() for each in cells] if cell & cell - 1 else []
                parts[tuple(counts)] = parts.get(tuple(counts), 0) | 1 << v
            finer += [parts[key] for key in sorted(parts)]
        if len(finer) == len(cells):
            break
        cells = finer
    return cells
