"""The scaling rules -s0 to -s7."""

from lpsolve import Plugin, hookimpl

RULES = (
    ("none", "passes:NoScaling", "Solve the model as it is (-s0)"),
    ("geometric", "passes:Geometric", "Divide lines by sqrt(smallest * largest entry) (-s1)"),
    ("curtis_reid", "curtis_reid:CurtisReid", "Least squares of the entries' logarithms (-s2)"),
    ("extreme", "passes:Extreme", "Bring the largest entry of each line to one (-s3)"),
    ("mean", "passes:Mean", "Divide lines by the mean size of their entries (-s4)"),
    ("logarithmic", "passes:Logarithmic", "Divide lines by their logarithmic mean (-s5)"),
    ("range", "passes:Range", "Divide lines by the middle of their entries' range (-s6)"),
    ("quadratic", "passes:Quadratic", "Divide lines by their root mean square (-s7)"),
)


@hookimpl
def lpsolve_scalings() -> list[Plugin]:
    return [Plugin(name, f"{__name__}.{factory}", summary) for name, factory, summary in RULES]
