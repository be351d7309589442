"""The node selectors."""

from lpsolve import Plugin, hookimpl

SELECTORS = (
    ("plunging", "plunging:Plunging", "plunges while the bound is good, then jumps (the default)"),
    ("depth_first", "orders:DepthFirst", "the deepest node: little memory, and cheap nodes"),
    ("best_bound", "orders:BestBound", "the lowest bound: the fewest nodes for a proof"),
    ("best_estimate", "orders:BestEstimate", "the lowest expected objective: good solutions early"),
)


@hookimpl
def lpsolve_node_selectors() -> list[Plugin]:
    return [Plugin(name, f"{__name__}.{factory}", summary) for name, factory, summary in SELECTORS]
