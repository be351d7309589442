"""The name under which the first release pickled `solve`."""

from lpsolve.engine.pipeline import solve

__all__ = ["solve"]
