"""The base class of scaling rules.

The core applies the modes to what a rule returns: it restores the factor one where
`ScalingMode` forbids scaling, runs the extra passes, equilibrates, and bounds extreme factors.
`lpsolve.interfaces.scaling_passes` has compiled passes that a rule may build on.
"""

from __future__ import annotations

from lpsolve.model import Floats, Model
from lpsolve.options import Options


class Scaling:
    """Chooses factors that bring a matrix's entries near one."""

    def factors(self, model: Model, options: Options) -> tuple[Floats, Floats] | None:
        """Positive (row, column) factors: entry (i, j) is solved as row[i] * a * column[j].

        None leaves the model exactly as it is, whatever the modes.
        """
        raise NotImplementedError
