# The declarations of budget.pxd, for mypy.
from lpsolve.interfaces.search import SearchView

def work_budget(view: SearchView, work_per_entry: int) -> int: ...
