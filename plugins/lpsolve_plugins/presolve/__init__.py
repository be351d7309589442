"""The presolve passes. An alias is the suffix of the pass's -presolve flag."""

from lpsolve import Plugin, hookimpl

# Name, alias, class and summary. Within a stage, passes run in this order.
PASSES = (
    ("rows", "row", "Rows", "Empty, singleton, redundant and forcing rows"),
    ("columns", "col", "Columns", "Fixed and empty columns, and slacks of inequalities"),
    ("dual_fixing", "fd", "DualFixing", "Fixes columns that no row keeps from their best bound"),
    ("doubletons", "q", "Doubletons", "Substitutes one column of each two-column equation"),
    ("gcd", "g", "Gcd", "Divides integer rows by their greatest common divisor"),
    ("integer_bounds", "", "IntegerBounds", "Tightens the bounds of integer columns only"),
    ("coefficients", "c", "Coefficients", "Shrinks the coefficients of integer columns"),
    ("substitution", "", "Substitution", "Substitutes implied free columns, with little fill"),
    ("duals", "d", "Duals", "Fixes columns and rows by bounds on the duals"),
    ("slacks", "slk", "Slacks", "Turns an equation with a singleton column into an inequality"),
    ("parallel_rows", "m", "ParallelRows", "Merges rows that are multiples of each other"),
    ("parallel_columns", "", "ParallelColumns", "Merges or fixes columns that are multiples"),
    ("implied_integers", "", "ImpliedIntegers", "Marks columns that are whole by themselves"),
    ("bounds", "bnd", "Bounds", "Tightens column bounds from the rows"),
    ("dominated_rows", "rowd", "DominatedRows", "Removes rows that one other row implies"),
    ("dominated_columns", "cold", "DominatedColumns", "Fixes columns that another one beats"),
    ("choices", "", "Choices", "Tightens rows by the choices of one among several binary columns"),
    ("probe_fixing", "b", "ProbeFixing", "Fixes binary columns by trying both values"),
    ("probing", "", "Probing", "Also merges columns and shrinks coefficients by probing"),
    ("cliques", "", "Cliques", "Merges set-packing rows into larger ones"),
    ("dependent_rows", "l", "DependentRows", "Removes linearly dependent equations"),
    ("redundant_rows", "r", "RedundantRows", "Removes rows that no feasible point reaches"),
    ("knapsacks", "k", "Knapsacks", "Gives a column to a row that is parallel to the objective"),
    ("implied_free", "f", "ImpliedFree", "Releases bounds that the rows imply"),
    ("sos", "s", "Sos", "Turns set-packing rows into special ordered sets"),
)
# Variants that share a file with the pass that they build on.
MODULES = {"integer_bounds": "bounds", "probe_fixing": "probing"}


@hookimpl
def lpsolve_presolve_passes() -> list[Plugin]:
    return [
        Plugin(
            name,
            f"{__name__}.{MODULES.get(name, name)}:{class_name}",
            summary,
            priority=10 * (len(PASSES) - place),
            aliases=(alias,) if alias else (),
        )
        for place, (name, alias, class_name, summary) in enumerate(PASSES)
    ]
