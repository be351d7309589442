"""The LP methods of --method."""

from lpsolve import Plugin, hookimpl


@hookimpl
def lpsolve_methods() -> list[Plugin]:
    return [
        Plugin("simplex", f"{__name__}.simplex:Simplex", "the dual and primal simplex methods"),
        Plugin(
            "interior",
            f"{__name__}.interior.method:Interior",
            "an interior point method, with crossover to a basis",
        ),
        Plugin("sifting", f"{__name__}.sifting:Sifting", "the simplex method on a growing part"),
        Plugin("auto", f"{__name__}.auto:Auto", "whichever of the two promises less work"),
    ]
