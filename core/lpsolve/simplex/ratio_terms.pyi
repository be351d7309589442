# The declarations of ratio_terms.pxd, for mypy.
class Breakpoint:
    room: float
    rate: float
    index: int

def dual_excess(status: int, move: int, reduced_cost: float) -> float: ...
def squared_beyond(excess: float, tolerance: float) -> float: ...
