"""What observers are told during a solve, in the terms of the model that the user gave."""

from __future__ import annotations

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


@dataclass(frozen=True, eq=False)
class Incumbent:
    """A solution that is better than all before it."""

    objective: float
    x: Floats
    seconds: float
    nodes: int
