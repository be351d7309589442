"""The options of the simplex method."""

from lpsolve.flags.table.row import Choice, Form, Group, Option
from lpsolve.options import Degeneracy, Improve, PricingMode

# fmt: off
SIMPLEX = Group("The simplex method", (
    Option("", "--method NAME_OR_PATH", "method", Form.PLUGIN,
           "The plugin that solves an LP, or the root of a tree search.", choices=(
        Choice("", "simplex", "", "The simplex method."),
        Choice("", "interior", "", "An interior point method, with crossover to a basis."),
        Choice("", "sifting", "", "The simplex method on a growing part of the columns or rows."),
        Choice("", "auto", "", "The simplex method, and another if that takes long."),
    )),
    Option("", "--no-crossover", "crossover", Form.SWITCH,
           "End the interior point method inside the optimal face, without a basis."),
    Option("", "--simplex METHODS", "phase1 phase2", Form.CHOICE,
           "The method that reaches a feasible point, and the one that goes on to the optimum.",
           "simplextype", (
        Choice("-simplexpp -prim", ("primal", "primal"), "SIMPLEX_PRIMAL_PRIMAL", "Both primal."),
        Choice("-simplexdp", ("dual", "primal"), "SIMPLEX_DUAL_PRIMAL", "Dual, then primal."),
        Choice("-simplexpd", ("primal", "dual"), "SIMPLEX_PRIMAL_DUAL", "Primal, then dual."),
        Choice("-simplexdd -dual", ("dual", "dual"), "SIMPLEX_DUAL_DUAL", "Both dual."),
        Choice("", ("auto", "auto"), "", "Chosen by the model."),
    )),
    Option("", "--crash NAME", "crash", Form.PLUGIN,
           "The first basis. -C NAME takes a plugin's name or path too.", "basiscrash", (
        Choice("-C0", None, "CRASH_NONE", "The rows' own variables."),
        Choice("-C1", "most_feasible", "CRASH_MOSTFEASIBLE",
               "Triangular, each column chosen to lower the sum of infeasibilities."),
        Choice("-C2 -C3", "least_degenerate", "CRASH_LEASTDEGENERATE",
               "Triangular, with the fewest basic variables on a bound."),
    ), stem="-C", bare=0),
    Option("-bfp", "--factorization NAME", "factorization", Form.PLUGIN,
           "The basis factorization: lusol, dense, etaPFI, or another plugin."),
    Option("-r", "--max-updates N", "max_updates", Form.WHOLE,
           "The most pivots between two factorizations. Without this, or with 0, it is 250 for "
           "lusol and 42 for the others.", "maxpivot", zero=None),
    Option("", "--objective-in-matrix true|false", "objective_in_matrix", Form.CHOICE,
           "Where the objective is kept.", "obj_in_basis", (
        Choice("-o0", False, "0", "Apart: the duals are solved for afresh in each iteration."),
        Choice("-o1", True, "1", "As a row of the tableau, which each pivot updates."),
    )),
    Option("", "--improve NAMES", "improve", Form.MODES,
           "Checks and repairs. Add the numbers for several: -improve6 is 2 and 4, and "
           "-improve0 is none.", "improve", (
        Choice("-improve1", Improve.SOLUTION, "IMPROVE_SOLUTION",
               "Measure the error of the basic values, and refine them."),
        Choice("-improve2", Improve.DUAL_FEASIBILITY, "IMPROVE_DUALFEAS",
               "Flip bounds to make the first basis dual feasible."),
        Choice("-improve4", Improve.PIVOT_ACCURACY, "IMPROVE_THETAGAP",
               "Factorize afresh when a pivot differs slightly by row and by column."),
        Choice("-improve8", Improve.NODE_FEASIBILITY, "IMPROVE_BBSIMPLEX",
               "Check each node's LP on fresh factors."),
    ), stem="-improve", bare=6),
    Option("", "--degeneracy NAMES", "degeneracy", Form.MODES,
           "Measures against degenerate pivots. No choice of them can cycle.", "anti_degen", (
        Choice("-degen", Degeneracy.PERTURB, "",
               "Perturb from the start. This one flag keeps the default measures."),
        Choice("-degenf", Degeneracy.FIXED_VARIABLES, "ANTIDEGEN_FIXEDVARS",
               "In a tie of the primal ratio test, let a fixed variable leave."),
        Choice("-degenc", Degeneracy.COLUMN_CHECK, "ANTIDEGEN_COLUMNCHECK",
               "In the primal method, pass over a few columns with a degenerate pivot."),
        Choice("-degens", Degeneracy.STALLING, "ANTIDEGEN_STALLING",
               "Perturb when the objective stalls."),
        Choice("-degenn", Degeneracy.NUMERIC_FAILURE, "ANTIDEGEN_NUMFAILURE",
               "Perturb after numerical trouble."),
        Choice("-degenl", Degeneracy.LOST_FEASIBILITY, "ANTIDEGEN_LOSTFEAS",
               "When the primal method loses feasibility, widen the bounds and stay in phase 2."),
        Choice("-degeni", Degeneracy.INFEASIBLE, "ANTIDEGEN_INFEASIBLE",
               "Try again, perturbed, before calling an LP infeasible."),
        Choice("-degend", Degeneracy.DYNAMIC, "ANTIDEGEN_DYNAMIC",
               "Perturb when many recent pivots were degenerate."),
        Choice("-degenb", Degeneracy.DURING_SEARCH, "ANTIDEGEN_DURINGBB",
               "Perturb the costs at the start of each node of a tree search."),
        Choice("-degenr", Degeneracy.RHS_PERTURB, "ANTIDEGEN_RHSPERTURB",
               "In the primal method, perturb the basic bounds at each factorization."),
        Choice("-degenp", Degeneracy.BOUND_FLIP, "ANTIDEGEN_BOUNDFLIP",
               "Flip no bounds in the dual ratio test."),
    )),
))

PRICING = Group("Pricing", (
    Option("", "--pricing NAME", "pricing", Form.PLUGIN,
           "The rule that picks the next pivot.", "pivoting", (
        Choice("-piv0", "first", "PRICER_FIRSTINDEX", "The first candidate."),
        Choice("-piv1", "dantzig", "PRICER_DANTZIG", "The largest infeasibility."),
        Choice("-piv2", "devex", "PRICER_DEVEX", "Harris's Devex weights."),
        Choice("-piv3", "steepest_edge", "PRICER_STEEPESTEDGE", "Exact edge lengths."),
    ), stem="-piv"),
    Option("", "--pricing-modes NAMES", "pricing_modes", Form.MODES,
           "Changes to the rule.", "pivoting", (
        Choice("-pivf", PricingMode.PRIMAL_FALLBACK, "PRICE_PRIMALFALLBACK",
               "Under -piv3, use Devex in the primal method."),
        Choice("-pivm", PricingMode.MULTIPLE, "PRICE_MULTIPLE",
               "Take the second best candidate next, with no new scan. Not -piv0."),
        Choice("-piva", PricingMode.ADAPTIVE, "PRICE_ADAPTIVE",
               "When a basis recurs, use Bland's rule until there is progress."),
        Choice("-pivr", PricingMode.RANDOMIZE, "PRICE_RANDOMIZE",
               "Add noise to the scores. Not -piv0, which has none."),
        Choice("-pivll", PricingMode.LOOP_LEFT, "PRICE_LOOPLEFT", "Scan from last to first."),
        Choice("-pivla", PricingMode.LOOP_ALTERNATE, "PRICE_LOOPALTERNATE",
               "Scan in both directions by turns."),
        Choice("-pivh", PricingMode.HARRIS_TWO_PASS, "PRICE_HARRISTWOPASS",
               "The primal ratio test always has Harris's two passes. This lets them use the whole "
               "feasibility tolerance, not a quarter of it."),
        Choice("-pivt", PricingMode.TRUE_NORM_INIT, "PRICE_TRUENORMINIT",
               "Start the weights from true norms."),
    )),
))

TOLERANCES = Group("Tolerances", (
    Option("-trej", "--pivot-threshold VALUE", "pivot_threshold", Form.NUMBER,
           "A smaller pivot is taken only as a last resort. Above its default, lusol also pivots "
           "more strictly.", "epspivot"),
    Option("-epsd", "--reduced-cost-zero VALUE", "reduced_cost_zero", Form.NUMBER,
           "A smaller reduced cost counts as zero.", "epsd"),
    Option("-epsb", "--rhs-zero VALUE", "rhs_zero", Form.NUMBER,
           "A smaller right-hand side counts as zero.", "epsb"),
    Option("-epsel", "--value-zero VALUE", "value_zero", Form.NUMBER,
           "A smaller entry of a pivot row is rounded to zero.", "epsel"),
    Option("-epsp", "--perturbation VALUE", "perturbation", Form.NUMBER,
           "The size of perturbations.", "epsperturb"),
    Option("", "--primal-tolerance VALUE", "primal_tolerance", Form.NUMBER,
           "How far the simplex method lets a scaled variable pass its bound."),
    Option("", "--dual-tolerance VALUE", "dual_tolerance", Form.NUMBER,
           "How far it lets a scaled reduced cost have the wrong sign."),
    Option("-ac", "--accuracy VALUE", "accuracy", Form.NUMBER,
           "The largest relative error that the check of an answer lets pass.",
           "break_numeric_accuracy"),
))
