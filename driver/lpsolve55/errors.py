"""The two ways in which a routine fails."""

from lpsolve import LpSolveError


class error(LpSolveError):  # noqa: N801, N818  (scripts know it by this name)
    """A call that the driver cannot make sense of."""


class RefusedError(Exception):
    """A call that the C library answers with a line in its log and a return value, mostly 0."""
