"""A graphical model, reduced to what acsep needs: its variables, their sizes, and its factors."""

from __future__ import annotations

from collections.abc import Hashable, Iterable

from acsep.core.graph import Graph
from acsep.errors import InputError
from acsep.read.factors import model_graph, size_of
from acsep.read.objects.numbering import Numbering, shown


class Model:
    """The variables of a Bayesian or Markov network, and the scope of each of its factors.

    The scope of a factor is the set of variables that the factor depends on. In a Bayesian
    network, each variable has one factor, whose scope is that variable and its parents.
    """

    def __init__(self, variables: Iterable[Hashable]) -> None:
        self.number = Numbering(variables).number
        self._scopes: list[list[int]] = []
        self._factors_of: list[set[int]] = [set() for _ in self.number]
        """For each variable, the positions in `_scopes` of the factors that depend on it."""
        self._sizes: dict[Hashable, set[int]] = {}
        """For each variable, every size that the model states. A sound model states one."""

    def add_factor(self, scope: Iterable[Hashable]) -> None:
        """Add a factor. A contraction path refers to the factors in the order of these calls."""
        vertices = self._vertices(scope)
        for v in vertices:
            self._factors_of[v].add(len(self._scopes))
        self._scopes.append(vertices)

    def add_clique(self, variables: Iterable[Hashable]) -> None:
        """Make `variables` pairwise adjacent, by adding a factor unless one has them all already.

        The lower bound of a contraction is taken from the graph, so it would be false if the graph
        had an edge that belongs to no factor.
        """
        variables = list(variables)
        factors = [self._factors_of[v] for v in self._vertices(variables)]
        if factors and not set.intersection(*factors):
            self.add_factor(variables)

    def add_size(self, variable: Hashable, size: int) -> None:
        """Record that `variable` has `size` states."""
        self._sizes.setdefault(variable, set()).add(size)

    def graph(self) -> Graph:
        """Return the graph in which each factor's scope is a clique. It has no sizes yet.

        For a Bayesian network this is the moral graph.
        """
        return model_graph(list(map(str, self.number)), None, self._scopes)

    def sizes(self) -> list[int]:
        """Return each variable's number of states, or raise `InputError` if one is not known."""
        sizes = []
        for variable in self.number:
            stated = self._sizes.get(variable, ())
            if len(stated) != 1:
                fault = "disagree on" if stated else "do not give"
                raise InputError(
                    f"the model's tables {fault} the size of {shown(variable)}; pass sizes="
                )
            sizes.append(size_of(variable, *stated))
        return sizes

    def _vertices(self, variables: Iterable[Hashable]) -> list[int]:
        try:
            return [self.number[variable] for variable in variables]
        except KeyError as error:
            raise InputError(
                f"a factor depends on {shown(error.args[0])}, which is not a variable of the model"
            ) from None
