"""The name under which the first release pickled a `Solver`."""

from lpsolve.engine.solver import Solver

__all__ = ["Solver"]
