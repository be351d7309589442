"""The options that prepare a model for the solver: presolve and scaling."""

from lpsolve.flags.table.row import Choice, Form, Group, Option
from lpsolve.options import ScalingMode as Mode


def _pass(suffix: str, word: str, help: str) -> Choice:
    return Choice(f"-presolve{suffix}", suffix, f"PRESOLVE_{word}", help)


# fmt: off
PRESOLVE = Group("Presolve", (
    Option("-presolve", "--presolve-pass NAME", "presolve", Form.PLUGINS,
           "Simplify the model first. A bare -presolve is row and col. The long flag may be "
           "repeated, and adds to the passes of --fast or of a parameter file; the name none "
           "clears them. --list-plugins shows more passes.", "presolve", (
        _pass("row", "ROWS", "Remove empty, singleton, forcing and redundant rows."),
        _pass("col", "COLS", "Remove empty and fixed columns, and costless slacks."),
        _pass("l", "LINDEP", "Remove equations that follow from the others."),
        _pass("s", "SOS", "Turn a choice among four or more binaries into a set of order 1."),
        _pass("r", "REDUCEMIP", "Solve LPs to remove rows that no feasible point reaches."),
        _pass("k", "KNAPSACK", "In a MIP, give a column to a row parallel to the objective."),
        _pass("q", "ELIMEQ2", "Substitute one column of an equation in two."),
        _pass("f", "IMPLIEDFREE", "Release the bounds of continuous columns that the rows imply."),
        _pass("g", "REDUCEGCD", "Divide integer rows by their greatest common divisor."),
        _pass("b", "PROBEFIX", "Fix binary columns by trying both values."),
        _pass("c", "PROBEREDUCE", "Shrink the coefficients of integer columns, such as a big M."),
        _pass("rowd", "ROWDOMINATE", "Remove rows that another row dominates."),
        _pass("cold", "COLDOMINATE", "Fix columns that another column dominates."),
        _pass("m", "MERGEROWS", "Merge parallel rows, wherever they stand, into one ranged row."),
        _pass("slk", "IMPLIEDSLK", "Turn an equation's singleton column into its slack."),
        _pass("fd", "COLFIXDUAL", "Fix columns that only gain by moving one way."),
        _pass("bnd", "BOUNDS", "Tighten bounds from the rows."),
        _pass("d", "DUALS", "Bound the duals, and fix columns by their reduced costs."),
    )),
))
BARE_PRESOLVE = ("row", "col")

SCALING = Group("Scaling", (
    Option("", "--scaling NAME", "scaling", Form.PLUGIN,
           "What each row and column is divided by. A bare -s is -s4. A number after the flag "
           "is the scale limit: -s4 10. -s NAME takes a plugin's name or path.", "scaling", (
        Choice("-s0", "none", "SCALE_NONE",
               "No scaling, whatever the modes. A tree search still scales if a coefficient is "
               "outside 1e-5 to 1e5, since its bounds would be wrong."),
        Choice("-s1", "geometric", "SCALE_GEOMETRIC",
               "The geometric mean of its smallest and largest entry."),
        Choice("-s2", "curtis_reid", "SCALE_CURTISREID",
               "Curtis and Reid's least squares of the entries' logarithms."),
        Choice("-s3", "extreme", "SCALE_EXTREME", "Its largest entry, by Ruiz's iteration."),
        Choice("-s4", "mean", "SCALE_MEAN", "The mean size of its entries."),
        Choice("-s5", "logarithmic", "SCALE_MEAN + SCALE_LOGARITHMIC", "Their logarithmic mean."),
        Choice("-s6", "range", "SCALE_RANGE", "The middle of its smallest and largest entry."),
        Choice("-s7", "quadratic", "SCALE_MEAN + SCALE_QUADRATIC", "Their root mean square."),
    ), stem="-s", bare=4),
    Option("", "--scaling-modes NAMES", "scaling_modes", Form.MODES,
           "Changes to the rule.", "scaling", (
        Choice("-sq", Mode.QUADRATIC, "SCALE_QUADRATIC", "Add passes by root mean square."),
        Choice("-sl", Mode.LOGARITHMIC, "SCALE_LOGARITHMIC", "Add passes by logarithmic mean."),
        Choice("-sp", Mode.POWER_OF_TWO, "SCALE_POWER2", "Round the factors to powers of two."),
        Choice("-se", Mode.EQUILIBRATE, "SCALE_EQUILIBRATE",
               "End with a pass that makes the largest entry of each line 1."),
        Choice("-si", Mode.INTEGERS, "SCALE_INTEGERS", "Scale integer columns too."),
        Choice("-sd", Mode.DYNAMIC_UPDATE, "SCALE_DYNUPDATE",
               "No effect, since every solve computes its factors afresh; -v4 says so."),
        Choice("-sr", Mode.ROWS_ONLY, "SCALE_ROWSONLY", "Scale only the rows."),
        Choice("-sc", Mode.COLUMNS_ONLY, "SCALE_COLSONLY", "Scale only the columns."),
    )),
    Option("", "--scale-limit VALUE", "scale_limit", Form.NUMBER,
           "The whole part is the most passes (0 means 20). The fraction is the relative change "
           "of the factors at which they stop (0 means 0.05); -s1 to -s7 make it 0.03.",
           "scalelimit"),
))
SCALE_CHANGE_OF_FLAGS = 0.03
