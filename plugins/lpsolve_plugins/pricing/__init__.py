"""The pricing rules of -piv0 to -piv3."""

from lpsolve import Plugin, hookimpl


@hookimpl
def lpsolve_pricing_rules() -> list[Plugin]:
    return [
        Plugin("first", f"{__name__}.first:FirstIndex", "the candidate of lowest index"),
        Plugin("dantzig", f"{__name__}.dantzig:Dantzig", "the largest violation"),
        Plugin("devex", f"{__name__}.devex:Devex", "violation per estimated edge length"),
        Plugin(
            "steepest_edge",
            f"{__name__}.steepest_edge:SteepestEdge",
            "violation per exact edge length",
        ),
    ]
