"""The separators, one to a file. Most of them share these steps:

inexact       numbers with a bound on their error
variables     bounds, variable bounds and integrality of the LP's columns and rows
combination   a sum of rows, with the error of each coefficient
knapsack      that sum on nonnegative variables, and a cut back in terms of the columns
rounding      complemented mixed-integer rounding of a knapsack
covers        its lifted mixed cover inequality
deriver       the best cut that these find for one sum of rows
network       the rows that balance flows, and the arcs between them
"""

from lpsolve import Plugin, hookimpl

SEPARATORS = (
    ("implied_bound", "ImpliedBound", "Bounds that a binary column implies"),
    ("clique", "Clique", "At most one of some conflicting binary columns"),
    ("knapsack_cover", "KnapsackCover", "Sequentially lifted covers of single rows"),
    ("flow_cover", "FlowCover", "Lifted flow covers of rows with switched columns"),
    ("flow_path", "FlowPath", "Path inequalities of fixed-charge networks, as in lot sizing"),
    ("cut_set", "CutSet", "What must enter a set of nodes in a fixed-charge network"),
    ("mir", "MixedIntegerRounding", "Complemented mixed-integer rounding of sums of rows"),
    ("zero_half", "ZeroHalf", "Half a sum of integer rows, rounded down"),
    ("gomory", "Gomory", "Gomory mixed-integer cuts from the tableau"),
)


@hookimpl
def lpsolve_separators() -> list[Plugin]:
    return [Plugin(name, f"{__name__}.{name}:{cls}", summary) for name, cls, summary in SEPARATORS]
