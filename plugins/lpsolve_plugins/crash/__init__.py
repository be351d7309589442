"""The crash procedures -C1 and -C2."""

from lpsolve import Plugin, hookimpl


@hookimpl
def lpsolve_crashes() -> list[Plugin]:
    return [
        Plugin(
            "most_feasible",
            f"{__name__}.triangular:MostFeasible",
            "A triangular basis with little infeasibility (-C1)",
        ),
        Plugin(
            "least_degenerate",
            f"{__name__}.triangular:LeastDegenerate",
            "A triangular basis with few basic variables on a bound (-C2)",
        ),
    ]
