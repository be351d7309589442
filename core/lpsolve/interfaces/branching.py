"""The base class of branching rules, which say what integer column a node is split on."""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
import numpy as np
from cython.cimports.libcpp.vector import vector

from lpsolve.errors import PluginError

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from lpsolve.interfaces.search import SearchView
    from lpsolve.model import Floats, Ints
    from lpsolve.native.arrays import doubles_array, ints_array, load_doubles
else:
    from cython.cimports.lpsolve.interfaces.search import SearchView
    from cython.cimports.lpsolve.native.arrays import doubles_array, ints_array, load_doubles


@cython.final
@cython.cclass
class BranchingCandidates:
    """The fractional columns of a node, lowest first."""

    if TYPE_CHECKING:
        count: int
        columns: vector[cython.int]
        fractions: vector[cython.double]
        scores: vector[cython.double]

    def get_columns(self) -> Ints:
        return ints_array(self.columns.data(), self.count)

    def get_fractions(self) -> Floats:
        """Each value's distance above its floor."""
        return doubles_array(self.fractions.data(), self.count)

    def set_scores(self, scores: ArrayLike) -> None:
        """Give each candidate a finite score of zero or more."""
        array = np.asarray(scores, np.float64)
        if array.shape != (self.count,):
            raise PluginError(f"expected {self.count} scores, not an array of shape {array.shape}")
        load_doubles(self.scores, array)


@cython.cclass
class BranchingRule:
    """Override `score`. Set `uses_pseudo_costs` if the scores rest on `view.history.gains`.

    With `orders_children`, -ca goes first into a child whose pseudo-costs are clearly the lower.
    """

    if TYPE_CHECKING:
        uses_pseudo_costs: bool
        orders_children: bool

    def score(self, view: SearchView, candidates: BranchingCandidates) -> None:
        """Score the candidates, with finite numbers of zero or more.

        The core weights the scores as the branching modes say, and branches on the highest.
        """
        raise NotImplementedError
