"""Cuts a graph into atoms, from cheap steps to costly ones, and leaves alone what is narrow."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from functools import partial

from acsep import kernel
from acsep.bits import DENSE_LIMIT, Rows, induced, members
from acsep.bounds import Bounds
from acsep.graph import Graph
from acsep.limits import checkpoint
from acsep.minor import BranchSets, compose
from acsep.options import Options
from acsep.piece import Lift, Part, Piece, width_of
from acsep.preprocess.atoms import split_into_atoms
from acsep.preprocess.filling import Filling
from acsep.preprocess.reduction import Reduction
from acsep.preprocess.sparse_split import Chunk, split_at_cliques
from acsep.triangulate.orders import order_of_bags


class Preprocessor:
    def __init__(self, bounds: Bounds, options: Options) -> None:
        self.bounds = bounds
        self.options = options
        self.atoms: list[Piece] = []
        """The connected pieces that are left to search."""

    def run(self) -> list[Piece]:
        whole, observer = self.bounds.whole, self.bounds.observer
        if not self.options.preprocess:
            self.order_greedily(whole)
            if self.is_open(whole):
                self.atoms = self.cut(whole, split_at_cliques(whole.graph, whole.order, 0))
            return self.atoms
        core = self.reduced(whole)
        observer.stage("reduce", f"{core.n} of {whole.n} vertices are left")
        self.order_greedily(core)
        if core.n <= DENSE_LIMIT:
            self.fill_and_split(core)
        elif self.is_open(core):
            for piece in self.cut(core, split_at_cliques(core.graph, core.order)):
                if piece.n > DENSE_LIMIT:
                    self.atoms.append(piece)
                elif self.is_open(piece):
                    self.fill_and_split(self.reduced(piece))
        sizes = [atom.n for atom in self.atoms]
        observer.stage(
            "split",
            f"{len(sizes)} atoms to search, the largest of {max(sizes, default=0)} vertices",
        )
        return self.atoms

    def is_open(self, piece: Piece) -> bool:
        """Whether the piece may still matter to the answer."""
        lower, upper = self.bounds.lower, self.bounds.upper
        return piece.ceiling > self.options.goal(lower) and not self.options.settled(lower, upper)

    def order_greedily(self, piece: Piece) -> None:
        if self.is_open(piece):
            order = kernel.sparse_order(piece.n, piece.graph.ends, True, self.options.seed, 0)
            self.bounds.offer(piece, order, width_of(piece.graph, order))

    def reduced(self, piece: Piece) -> Piece:
        """What the reduction rules leave of a piece."""
        while True:
            reduction = Reduction(piece.graph, self.bounds.lower - piece.offset)
            try:
                reduction.apply_rules()
            finally:  # what was done before a limit still counts
                self.bounds.prove(piece, reduction.lower, reduction.witness, "degree")
                core = piece
                if reduction.eliminated:
                    lift = partial(_lift_through, piece.lift, reduction.lift)
                    core = Piece(reduction.core, lift, piece.offset)
                    piece.split([reduction.eliminated, Part(core, reduction.vertices)])
            piece = self.without_universal(core)
            if piece is core:
                return core

    def without_universal(self, piece: Piece) -> Piece:
        """A vertex that is adjacent to all others adds exactly one to the treewidth."""
        universal = piece.graph.universal_vertices()
        if not universal or len(universal) == piece.n:
            return piece
        kept = sorted(set(range(piece.n)).difference(universal))
        return self.set_aside(piece, universal, kept, piece.graph.induced(kept))

    def set_aside(
        self, piece: Piece, universal: list[int], kept: list[int], rest: Graph | Rows
    ) -> Piece:
        def lift(minor: BranchSets) -> BranchSets:
            return piece.lift(_renumbered(kept, minor) + [[v] for v in universal])

        inner = Piece(rest, lift, piece.offset + len(universal))
        self.bounds.prove(inner, 0, lambda: [[0]], "degree")
        piece.split([Part(inner, kept), universal])
        return inner

    def cut(self, piece: Piece, chunks: list[Chunk]) -> list[Piece]:
        """Split the piece into subgraphs that share only cliques. Returns the open ones."""
        segments: list[Sequence[int] | Part] = []
        pieces = []
        for chunk in reversed(chunks):
            if chunk.width + piece.offset <= self.bounds.lower:
                segments.append(chunk.order)
                continue
            checkpoint()
            vertices = chunk.order + chunk.clique
            lift = partial(_lift_through, piece.lift, partial(_renumbered, vertices))
            inner = Piece(chunk.graph(), lift, piece.offset)
            inner.adopt(range(inner.n), chunk.width + piece.offset)
            segments.append(Part(inner, vertices, range(len(chunk.order), inner.n)))
            pieces.append(inner)
        piece.split(segments)
        return sorted(pieces, key=lambda inner: -inner.n)

    def fill_and_split(self, piece: Piece) -> None:
        """Algorithm 1 of the paper."""
        if not self.is_open(piece):
            return
        options, bounds = self.options, self.bounds
        filling = Filling(piece.rows, options.triangulation, options.listing, options.minor_safe)
        atoms = split_into_atoms(filling.rows, filling.chordal)
        segments: list[Sequence[int] | Part] = []
        for atom in sorted(atoms, key=lambda atom: -atom.width):
            if len(atom.bags) == 1:
                clique = partial(filling.lift, members(atom.vertices))
                bounds.prove(piece, atom.width, clique, "degree")
        found = []
        for atom in reversed(atoms):
            order = order_of_bags([atom.separator, *atom.bags])
            if atom.width + piece.offset <= bounds.lower:
                segments.append(order[: len(order) - atom.separator.bit_count()])
                continue
            checkpoint()
            vertices = members(atom.vertices)
            number = {v: i for i, v in enumerate(vertices)}
            lift = partial(_lift_through, piece.lift, partial(_lift_atom, filling, vertices))
            inner = Piece(induced(filling.rows, atom.vertices), lift, piece.offset)
            inner.adopt([number[v] for v in order], atom.width + piece.offset)
            segments.append(Part(inner, vertices, [number[v] for v in members(atom.separator)]))
            found.append(inner)
        piece.split(segments)
        bounds.announce()
        for inner in sorted(found, key=lambda inner: -inner.n):
            if self.is_open(inner):
                self.atoms.append(self.bounded(inner))

    def bounded(self, atom: Piece) -> Piece:
        """The atom without its universal vertices, after a try at the lower bound.

        It stays connected, or those vertices would have been a clique separator.
        """
        rows = atom.rows
        if universal := [v for v, row in enumerate(rows) if row.bit_count() == atom.n - 1]:
            kept = [v for v, row in enumerate(rows) if row.bit_count() < atom.n - 1]
            number = {v: i for i, v in enumerate(kept)}
            order = array("i", [number[v] for v in atom.order if v in number])
            rest = induced(rows, sum(1 << v for v in kept))
            width, atom = atom.width, self.set_aside(atom, universal, kept, rest)
            atom.adopt(order, width)
        reduction = Reduction(atom.graph, self.bounds.lower - atom.offset)
        reduction.bound()
        self.bounds.prove(atom, reduction.lower, reduction.witness, "degree")
        return atom


def _lift_through(outer: Lift, inner: Lift, minor: BranchSets) -> BranchSets:
    return outer(inner(minor))


def _renumbered(vertices: Sequence[int], minor: BranchSets) -> BranchSets:
    return [[vertices[v] for v in branch_set] for branch_set in minor]


def _lift_atom(filling: Filling, vertices: list[int], minor: BranchSets) -> BranchSets:
    return compose(minor, filling.lift(vertices))
