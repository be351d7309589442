"""The options of the tree search."""

from lpsolve.flags.table.row import Choice, Form, Group, Option
from lpsolve.options import BranchingMode as Mode

# fmt: off
LIMITS = Group("Limits of the tree search", (
    Option("", "--node-limit N", "node_limit", Form.WHOLE,
           "Stop after N nodes, and print the best solution found. The root still gets its cuts "
           "and heuristics. With no solution, the exit code is 13."),
    Option("-f", "--stop-at-first", "stop_at_first", Form.SWITCH,
           "Stop at the first solution. It is suboptimal, unless already proven best.",
           "break_at_first"),
    Option("-o", "--stop-at-value VALUE", "stop_at_value", Form.NUMBER,
           "Stop at the first solution that is as good as VALUE.", "break_at_value"),
    Option("-b", "--objective-bound VALUE", "objective_bound", Form.NUMBER,
           "Reject every solution that is worse than VALUE. With none left, the exit code is 13.",
           "obj_bound"),
    Option("-depth", "--depth-limit N", "depth_limit", Form.WHOLE,
           "Limit the branchings on one path; 0 is no limit. A negative N is a multiple of the "
           "model's size: 2 for a binary, 1 for a semi-continuous or SOS column, and any other "
           "integer's range, up to 1000. A search that this cuts is never called optimal.",
           "bb_depthlimit"),
    Option("-e", "--integer-tolerance VALUE", "integer_tolerance", Form.NUMBER,
           "How near to whole an LP solution must be to be tried. It is then rounded exactly and "
           "solved again, so a loose value never changes the optimum.", "epsint"),
    Option("-ga -g", "--absolute-gap VALUE", "absolute_gap", Form.NUMBER,
           "Skip what cannot improve the best solution by more than VALUE.", "mip_gap_abs"),
    Option("-gr", "--relative-gap VALUE", "relative_gap", Form.NUMBER,
           "The same, as a share of the best solution's objective.", "mip_gap_rel"),
    Option("-n", "--solution-number N", "solution_number", Form.WHOLE,
           "Report the Nth of several equally good solutions, or the last if there are fewer."),
    Option("", "--pool N", "pool", Form.WHOLE,
           "Report the N best solutions that differ in an integer column."),
    Option("", "--pool-gap VALUE", "pool_gap", Form.NUMBER,
           "Report all such solutions that are worse than the best by at most this share of its "
           "objective, or of 1 if that is more. With --pool, the N best of those."),
))

BRANCHING = Group("Branching", (
    Option("", "--nodes NAME_OR_PATH", "node_selection", Form.PLUGIN,
           "The node selector, which says which open node comes next.", choices=(
        Choice("", "plunging", "", "The deepest while its bound is good, and then a best one."),
        Choice("", "depth_first", "", "The deepest."),
        Choice("", "best_bound", "", "The one with the best bound."),
        Choice("", "best_estimate", "", "The one whose estimated solution is best."),
    )),
    Option("", "--branch-direction WAY", "branch_direction", Form.CHOICE,
           "Which child of a node is explored first.", "bb_floorfirst", (
        Choice("-cc -c", "ceiling", "BRANCH_CEILING", "The one that rounds up."),
        Choice("-cf", "floor", "BRANCH_FLOOR", "The one that rounds down."),
        Choice("-ca", "auto", "BRANCH_AUTOMATIC", "Up from a fraction of 0.3 on."),
    )),
    Option("", "--branching NAME", "branching", Form.PLUGIN,
           "The rule that picks a fractional column to branch on.", "bb_rule", (
        Choice("-B0", "first", "NODE_FIRSTSELECT", "The first one."),
        Choice("-B1", "gap", "NODE_GAPSELECT", "The furthest from its nearer bound."),
        Choice("-B2", "range", "NODE_RANGESELECT", "The one with the widest bounds."),
        Choice("-B3", "fraction", "NODE_FRACTIONSELECT", "The nearest to a half."),
        Choice("-B4", "pseudo_cost", "NODE_PSEUDOCOSTSELECT", "By its two pseudo-costs' sum."),
        Choice("-B5", "pseudo_nonint", "NODE_PSEUDONONINTSELECT",
               "By their product, with a bonus for leaving fewer fractional columns."),
        Choice("-B6", "pseudo_ratio", "NODE_PSEUDORATIOSELECT",
               "By its pseudo-cost for each fractional column left."),
    ), stem="-B", bare=0),
    Option("", "--branching-modes NAMES", "branching_modes", Form.MODES,
           "Changes to the rule and to the search.", "bb_rule", (
        Choice("-Bw", Mode.WEIGHT_REVERSE, "NODE_WEIGHTREVERSEMODE",
               "Take the column with the worst score."),
        Choice("-Bb", Mode.BRANCH_REVERSE, "NODE_BRANCHREVERSEMODE",
               "Under -ca, take the other child first."),
        Choice("-Bg", Mode.GREEDY, "NODE_GREEDYMODE",
               "Take the first pseudo-costs from one dual pivot, and break ties by cost."),
        Choice("-Bp", Mode.PSEUDO_COST, "NODE_PSEUDOCOSTMODE",
               "Weigh -B0 to -B3 by pseudo-cost, and -B4 to -B6 by cost."),
        Choice("-BR", Mode.PSEUDO_RATIO, "", "Divide by the fractional columns likely to stay."),
        Choice("-Bf", Mode.DEPTH_FIRST, "NODE_DEPTHFIRSTMODE",
               "Prefer the column that was branched on most often, and search depth first."),
        Choice("-Br", Mode.RANDOMIZE, "NODE_RANDOMIZEMODE", "Add noise to the scores."),
        Choice("-BG", Mode.GUB, "NODE_GUBMODE",
               "Halve a set of binaries of which at most one is 1."),
        Choice("-Bd", Mode.DYNAMIC, "NODE_DYNAMICMODE", "End -Bf at the first solution."),
        Choice("-Bs", Mode.RESTART, "NODE_RESTARTMODE",
               "Learn the pseudo-costs anew each time the node count doubles."),
        Choice("-BB", Mode.BREADTH_FIRST, "NODE_BREADTHFIRSTMODE",
               "Prefer the column that was branched on least often."),
        Choice("-Bo", Mode.AUTO_ORDER, "NODE_AUTOORDER", "Prefer the columns in the most rows."),
        Choice("-Bc", Mode.REDUCED_COST_FIXING, "NODE_RCOSTFIXING",
               "Tighten bounds by reduced costs, unless propagation is off."),
        Choice("-Bi", Mode.STRONG_INIT, "NODE_STRONGINIT",
               "Start the pseudo-costs by strong branching."),
    )),
    Option("", "--no-cuts", "cuts", Form.SWITCH, "Add no cutting planes."),
    Option("", "--no-heuristics", "heuristics", Form.SWITCH, "Find solutions by branching alone."),
    Option("", "--no-propagation", "propagation", Form.SWITCH,
           "Do not tighten bounds from the rows at each node."),
))

PARALLEL = Group("More cores and machines", (
    Option("", "--workers N", "workers", Form.WHOLE,
           "Use N local processes: to share a tree search that lasts over a second, to race the "
           "LP methods of --method auto, or to solve the files of --batch."),
    Option("", "--cluster ADDRESS", "cluster", Form.TEXT,
           "Share a tree search or a batch among the workers at ADDRESS, which you must trust. "
           "An executor plugin reaches them; the built-in one joins a Dask scheduler."),
))
