"""The base class of scaling rules."""

from __future__ import annotations

from lpsolve.model import Floats, Model
from lpsolve.options import Options


class Scaling:
    """Chooses factors that bring a matrix's entries near one."""

    def factors(self, model: Model, options: Options) -> tuple[Floats, Floats]:
        """Positive (row, column) factors: entry (i, j) is solved as row[i] * a * column[j]."""
        raise NotImplementedError
