"""The names under which the first release pickled the parts of a builder or a `Solver`."""

from lpsolve.engine.draft import Axis, Draft

__all__ = ["Axis", "Draft"]
