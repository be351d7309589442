# The declarations of invariants.pxd that others use, for mypy.
from lpsolve.simplex.tableau import Tableau

def broken_invariant(tableau: Tableau) -> str | None: ...
