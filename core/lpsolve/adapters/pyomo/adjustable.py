"""A `Solver` whose options and special ordered sets can change too."""

from __future__ import annotations

from collections.abc import Sequence

from lpsolve.engine.settings import settled_options
from lpsolve.engine.solver import Solver
from lpsolve.model import SosSet
from lpsolve.options import Options


class AdjustableSolver(Solver):
    """Either change keeps the basis, which the next solve factorizes anew."""

    def set_options(self, options: Options) -> None:
        if options != self._options:
            self._options, self._settled, self._resident = options, settled_options(options), None

    def set_sets(self, sets: Sequence[SosSet]) -> None:
        """Their columns are those of `model`."""
        if tuple(sets) != self.model.sos:
            self._editable().set_facts(sos=tuple(sets))
            self._resident = None
