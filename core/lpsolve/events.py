"""What observers are told during a solve, in the terms of the model that the user gave."""

from __future__ import annotations

import math
from dataclasses import dataclass

from lpsolve.model import Floats


@dataclass(frozen=True)
class Progress:
    """`objective` is the incumbent's in a tree search. It and `bound` are NaN while unknown."""

    phase: str
    seconds: float
    iterations: int
    nodes: int
    objective: float
    bound: float
    open_nodes: int = 0

    @property
    def gap(self) -> float:
        """As `Result.gap`; NaN while the objective or the bound is unknown."""
        return abs(self.objective - self.bound) / max(abs(self.objective), 1.0)


@dataclass(frozen=True, eq=False)
class Incumbent:
    """A solution that is better than all before it.

    `source` is the name of a heuristic, or else "tree", "start" or "worker".
    """

    objective: float
    x: Floats
    seconds: float
    nodes: int
    bound: float = math.nan
    source: str = ""
