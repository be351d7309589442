# The declarations of budget.pxd, for mypy.
from lpsolve.interfaces.search import SearchView
from lpsolve.interfaces.separator import CutSink

def work_budget(view: SearchView, sink: CutSink, work_per_entry: int) -> int: ...
