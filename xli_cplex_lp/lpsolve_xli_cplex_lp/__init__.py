"""The CPLEX LP format.

format   the plugin                         reader     compiled: the objective and the constraints
writer   a model as text                    variables  compiled: bounds, kinds and ordered sets
helpers  columns for what it cannot hold    lexer      compiled: tokens; `sections` has the headings
"""

from lpsolve import Plugin, hookimpl


@hookimpl
def lpsolve_formats() -> list[Plugin]:
    return [
        Plugin(
            "CPLEX",
            f"{__name__}.format:CplexLpFormat",
            "The CPLEX LP format, which most solvers and modelling tools write",
            aliases=("cplex_lp",),
            suffixes=(".lpt", ".cplex"),
        )
    ]
