"""The LP methods of --method."""

from lpsolve import Plugin, hookimpl


@hookimpl
def lpsolve_methods() -> list[Plugin]:
    return [Plugin("simplex", f"{__name__}.simplex:Simplex", "the dual and primal simplex methods")]
