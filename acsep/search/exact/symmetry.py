"""Some automorphisms of a graph, by individualising and refining (McKay, 1981), on a budget.

Each is checked edge by edge, and any set of them is of use, so nothing rests on finding all.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from operator import itemgetter
from random import Random

from acsep.core.bits import Rows, everything, least, members, neighbours, set_of
from acsep.core.limits import checkpoint

MOST_REFINEMENTS, MOST_SIDES, GENERATORS = 150, 300, 8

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
    """Connected sets to grow, each with vertices that are in the root bag.

    Of the first of `orbits` that is not within a root bag, take any vertex outside the bag. Its
    component and the bag are the images of a pair that grows from these.
    """
    sides, random = list[tuple[int, int]](), Random(0)
    pending = deque([(0, 0, group)])
    while pending:
        side, bag, fixing = pending.popleft()
        if side and (not fixing or len(sides) + len(pending) > MOST_SIDES):
            sides.append((side, bag))
            continue
        free = (neighbours(rows, side) if side else everything(rows)) & ~bag
        for each in orbits(rows, fixing):
            if each & free:  # one of them joins the side, or all are in the bag
                v = least(each)
                pending.append((side | 1 << v, bag, _stabiliser(fixing, v, random)))
                bag |= each
        if side:
            sides.append((side, bag))
    return sides


def _stabiliser(group: list[Permutation], v: int, random: Random) -> list[Permutation]:
    """Some products that fix v: random ones, each followed by a way back to v."""
    checkpoint()
    identity = list(range(len(group[0]))) if group else []
    back, queue = {v: identity}, [v]
    for u in queue:
        for image in group:
            if (before := image.index(u)) not in back:
                back[before] = _after(back[u], image)
                queue.append(before)
    found, product = list[Permutation](), identity
    for _ in range(GENERATORS if group else 0):
        for _ in range(4 + int(6 * random.random())):  # only `random` is the same in every Python
            image = group[int(len(group) * random.random())]
            product = _after(image, product)
        if (fixed := _after(back[product[v]], product)) not in (identity, *found):
            found.append(fixed)
    return found


def _after(second: Permutation, first: Permutation) -> Permutation:
    return list(itemgetter(*first)(second))


def orbit(vertices: int, group: list[Permutation]) -> int:
    queue = members(vertices)
    for v in queue:
        for image in group:
            if not vertices >> image[v] & 1:
                vertices |= 1 << image[v]
                queue.append(image[v])
    return vertices


def orbits(rows: Rows, group: list[Permutation]) -> list[int]:
    """Those of high degree first, and among them the large ones."""
    left, found = everything(rows), []
    while left:
        found.append(orbit(left & -left, group))
        left &= ~found[-1]
    return sorted(found, key=lambda each: (-rows[least(each)].bit_count(), -each.bit_count()))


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
