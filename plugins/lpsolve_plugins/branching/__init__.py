"""The branching rules: -B0 to -B6, and reliability branching."""

from lpsolve import Plugin, hookimpl

RULES = (
    ("first", "First", "the lowest-numbered fractional column (-B0)"),
    ("gap", "Gap", "the column furthest from its present bounds (-B1)"),
    ("range", "Range", "the column with the widest present bounds (-B2)"),
    ("fraction", "Fraction", "the column furthest from a whole number (-B3)"),
    ("pseudo_cost", "PseudoCost", "the largest sum of the two pseudo-costs (-B4)"),
    ("pseudo_nonint", "PseudoNonint", "pseudo-costs, and fewer fractional columns (-B5)"),
    ("pseudo_ratio", "PseudoRatio", "pseudo-costs for each fractional column left (-B6)"),
    ("reliability", "Reliability", "strong branching until the pseudo-costs can be trusted"),
)


@hookimpl
def lpsolve_branching_rules() -> list[Plugin]:
    return [Plugin(name, f"{__name__}.{name}:{rule}", summary) for name, rule, summary in RULES]
