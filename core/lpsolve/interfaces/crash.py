"""The base class of crash procedures."""

from __future__ import annotations

from lpsolve.model import Model
from lpsolve.options import Options
from lpsolve.result import Basis


class Crash:
    """Guesses a first basis that is nearer to the optimum than the basis of all rows."""

    def basis(self, model: Model, options: Options) -> Basis | None:
        """A basis for a minimisation, with as many basic variables as rows; or None for no guess.

        The simplex method repairs a singular basis, but a triangular one starts fastest.
        """
        raise NotImplementedError
