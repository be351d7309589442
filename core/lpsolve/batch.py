"""The name under which the first release pickled `solve_many`."""

from lpsolve.engine.batch import solve_many

__all__ = ["solve_many"]
