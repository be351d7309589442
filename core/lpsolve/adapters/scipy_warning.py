"""scipy's warning. It is imported only when one is due, since scipy.optimize is slow to load."""

from scipy.optimize import OptimizeWarning

from lpsolve.errors import LpSolveWarning


class IgnoredArgumentWarning(OptimizeWarning, LpSolveWarning, RuntimeWarning):
    """A filter for any of its bases catches it: scipy's `milp` uses the first and the last."""
