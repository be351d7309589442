"""The options that repair an infeasible model."""

from lpsolve.flags.table.row import Choice, Form, Group, Option

# fmt: off
REPAIR = Group("Repair", (
    Option("", "--relax", "relax", Form.SWITCH,
           "Let rows and bounds give way as little as makes the model feasible, say which on "
           "stderr, and solve the repaired model. Each option below implies it."),
    Option("", "--relax-by MEASURE", "relax_by", Form.CHOICE,
           "What to keep least.", choices=(
        Choice("", "sum", "", "The weighted sum of the amounts, as --relax alone does."),
        Choice("", "count", "", "The weighted number of those that give way."),
        Choice("", "count-sum", "", "That number, and then the sum."),
    )),
    Option("", "--relax-only WHICH", "relax_only", Form.CHOICE,
           "Let only one kind give way.", choices=(
        Choice("", "rows", "", "The variables stay within their bounds."),
        Choice("", "bounds", "", "Every row holds."),
    )),
    Option("", "--relax-hard NAME", "relax_hard", Form.TEXTS,
           "This row, or this column's bounds, may not give way. A star in the name stands for "
           "any text. Give it once for each."),
    Option("", "--relax-weight NAME=WEIGHT", "relax_weights", Form.TEXTS,
           "Count their violation with this weight, in place of 1."),
))
