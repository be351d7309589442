"""The options of the tree search."""

from lpsolve.cli.table.row import Choice, Form, Group, Option
from lpsolve.options import BranchingMode as Mode

# fmt: off
LIMITS = Group("Limits of the tree search", (
    Option("-f", "--stop-at-first", "stop_at_first", Form.SWITCH,
           "Stop at the first solution.", "break_at_first"),
    Option("-o", "--stop-at-value VALUE", "stop_at_value", Form.NUMBER,
           "Stop at the first solution that is better than VALUE.", "break_at_value"),
    Option("-b", "--objective-bound VALUE", "objective_bound", Form.NUMBER,
           "Reject every solution that is worse than VALUE.", "obj_bound"),
    Option("-depth", "--depth-limit N", "depth_limit", Form.WHOLE,
           "Limit the depth of the tree. 0 is no limit, and a negative N is relative to the "
           "size of the model.", "bb_depthlimit"),
    Option("-e", "--integer-tolerance VALUE", "integer_tolerance", Form.NUMBER,
           "How far from a whole number an integer column may be.", "epsint"),
    Option("-ga -g", "--absolute-gap VALUE", "absolute_gap", Form.NUMBER,
           "Skip what cannot improve the best solution by more than VALUE.", "mip_gap_abs"),
    Option("-gr", "--relative-gap VALUE", "relative_gap", Form.NUMBER,
           "The same, as a share of the best solution's objective.", "mip_gap_rel"),
    Option("-n", "--solution-number N", "solution_number", Form.WHOLE,
           "Report the Nth of several equally good solutions, or the last if there are fewer."),
))

BRANCHING = Group("Branching", (
    Option("", "--branch-direction WAY", "branch_direction", Form.CHOICE,
           "Which child of a node is explored first.", "bb_floorfirst", (
        Choice("-cc -c", "ceiling", "BRANCH_CEILING", "The one that rounds up."),
        Choice("-cf", "floor", "BRANCH_FLOOR", "The one that rounds down."),
        Choice("-ca", "auto", "BRANCH_AUTOMATIC", "The search decides."),
    )),
    Option("", "--branching NAME", "branching", Form.PLUGIN,
           "The rule that picks a fractional column to branch on.", "bb_rule", (
        Choice("-B0", "first", "NODE_FIRSTSELECT", "The first one."),
        Choice("-B1", "gap", "NODE_GAPSELECT", "By its distance from its bounds."),
        Choice("-B2", "range", "NODE_RANGESELECT", "By the width of its bounds."),
        Choice("-B3", "fraction", "NODE_FRACTIONSELECT", "By its fractional part."),
        Choice("-B4", "pseudo_cost", "NODE_PSEUDOCOSTSELECT", "By its pseudo-cost."),
        Choice("-B5", "pseudo_nonint", "NODE_PSEUDONONINTSELECT",
               "By pseudo-costs that also count the fractional columns left."),
        Choice("-B6", "pseudo_ratio", "NODE_PSEUDORATIOSELECT",
               "By its pseudo-cost for each fractional column left."),
    ), stem="-B", bare=0),
    Option("", "--branching-modes NAMES", "branching_modes", Form.MODES,
           "Changes to the rule and to the search.", "bb_rule", (
        Choice("-Bw", Mode.WEIGHT_REVERSE, "NODE_WEIGHTREVERSEMODE",
               "Take the column with the worst score."),
        Choice("-Bb", Mode.BRANCH_REVERSE, "NODE_BRANCHREVERSEMODE",
               "Under -ca, take the other child first."),
        Choice("-Bg", Mode.GREEDY, "NODE_GREEDYMODE", "Weigh scores by the objective."),
        Choice("-Bp", Mode.PSEUDO_COST, "NODE_PSEUDOCOSTMODE", "Weigh scores by pseudo-costs."),
        Choice("-BR", Mode.PSEUDO_RATIO, "", "Weigh scores by the ratio of -B6."),
        Choice("-Bf", Mode.DEPTH_FIRST, "NODE_DEPTHFIRSTMODE",
               "Prefer the column that was branched on most often."),
        Choice("-Br", Mode.RANDOMIZE, "NODE_RANDOMIZEMODE", "Add noise to the scores."),
        Choice("-BG", Mode.GUB, "NODE_GUBMODE", "Branch on sets of which one column is chosen."),
        Choice("-Bd", Mode.DYNAMIC, "NODE_DYNAMICMODE", "End -Bf at the first solution."),
        Choice("-Bs", Mode.RESTART, "NODE_RESTARTMODE", "Learn pseudo-costs anew at intervals."),
        Choice("-BB", Mode.BREADTH_FIRST, "NODE_BREADTHFIRSTMODE",
               "Prefer the column that was branched on least often."),
        Choice("-Bo", Mode.AUTO_ORDER, "NODE_AUTOORDER", "Order the columns before the search."),
        Choice("-Bc", Mode.REDUCED_COST_FIXING, "NODE_RCOSTFIXING",
               "Tighten bounds by reduced costs."),
        Choice("-Bi", Mode.STRONG_INIT, "NODE_STRONGINIT",
               "Start the pseudo-costs by strong branching."),
    )),
    Option("", "--no-cuts", "cuts", Form.SWITCH, "Add no cutting planes."),
    Option("", "--no-heuristics", "heuristics", Form.SWITCH, "Find solutions by branching alone."),
    Option("", "--no-propagation", "propagation", Form.SWITCH,
           "Do not tighten bounds from the rows at each node."),
))
