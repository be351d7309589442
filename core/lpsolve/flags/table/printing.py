"""The general options, and those that decide what is printed."""

import math

from lpsolve.flags.request import VARIABLES
from lpsolve.flags.table.row import Choice, Form, Group, Option

# fmt: off
GENERAL = Group("General", (
    Option("-h", "--help", "help", Form.SWITCH, "List the options, and exit."),
    Option("", "--version", "version", Form.SWITCH, "Print the version, and exit."),
    Option("", "--list-plugins", "list_plugins", Form.SWITCH,
           "List the installed plugins and their parameters, and exit."),
    Option("", "--show-completion SHELL", "shell", Form.CHOICE,
           "Print a script that makes the shell complete flags and names, and exit.", choices=(
        Choice("", "bash", "", "For ~/.bashrc."),
        Choice("", "zsh", "", "For ~/.zshrc, after compinit."),
        Choice("", "fish", "", "For ~/.config/fish/completions/lp_solve.fish."),
    )),
    Option("", "--fast", "tuned", Form.SWITCH,
           "Use the best settings that we know. Other flags override them, wherever they stand."),
    Option("-timeout", "--timeout SECONDS", "timeout", Form.NUMBER,
           "Stop this long after the command began, and print the best solution found. "
           "0 is no limit.", "timeout", zero=math.inf),
    Option("", "--iteration-limit N", "iteration_limit", Form.WHOLE,
           "Stop after N iterations, of all LPs together, and print the best solution found. "
           "With none, the exit code is 13."),
    Option("-timeoutok", "--timeout-ok", "timeout_ok", Form.SWITCH,
           "Count a solution found before the time limit as suboptimal. That is always done."),
    Option("", "--seed N", "seed", Form.WHOLE,
           "Seed the random choices. One seed always gives the same run."),
))

PRINTING = Group("Printing", (
    Option("-S", "--detail LEVEL", "detail", Form.LEVEL,
           "How much to report: 0 nothing, 1 the objective, 2 and the variables, 3 and the "
           "constraints, 4 and the duals and ranges, 5 and the model, 6 and the scale factors, "
           "7 and the tableau.", bare=VARIABLES),
    Option("", "--improved WHICH", "improved", Form.CHOICE,
           "Print each better solution as soon as it is found.", "print_sol", (
        Choice("", "none", "0", "Do not."),
        Choice("-i", "all", "1", "With all of its values."),
        Choice("-ia", "nonzero", "AUTOMATIC", "Without its zeros, which the report omits too."),
    )),
    Option("", "--digits N", "digits", Form.WHOLE,
           "Print the solution with this many significant digits."),
    Option("", "--json", "json", Form.SWITCH,
           "Print the result as JSON, at full precision, in place of the report."),
    Option("", "--explain", "explain", Form.SWITCH,
           "Say on stderr why the model is infeasible, unbounded or badly scaled."),
    Option("-plp", "--print-model", "print_model", Form.SWITCH, "Print the model as a table."),
    Option("-stat", "--statistics", "statistics", Form.SWITCH,
           "Print the model's size and its extreme coefficients."),
    Option("-time", "--time", "time", Form.SWITCH,
           "Print the CPU time of reading and of solving, on stderr."),
    Option("-v", "--verbosity LEVEL", "verbosity", Form.LEVEL,
           "How much to log on stderr: 0 to 2 errors only, 3 warnings, 4 the steps of the solve, "
           "5 and 6 their details.", "verbose", bare=4),
    Option("-t", "--trace-pivots", "trace_pivots", Form.SWITCH,
           "Log each pivot, and the totals at the end.", "trace"),
    Option("-d", "--trace-search", "trace_search", Form.SWITCH,
           "Log each decision of the tree search.", "debug"),
    Option("-R", "--report-progress", "report_progress", Form.SWITCH,
           "Log the solve as -v4 does: the start, each better solution, the progress of each "
           "second, and the end."),
    Option("", "--log FILE", "log", Form.TEXT,
           "Append the log to FILE, at -v4 or above, with all warnings and errors."),
    Option("", "--plot FILE", "plot", Form.TEXT,
           "Draw the incumbent and the bound over time; with --compare, a performance profile. "
           "It needs matplotlib."),
    Option("-Db", "--dump-before FILE", "dump_before", Form.TEXT,
           "Dump the options and the model's arrays before the solve."),
    Option("-Da", "--dump-after FILE", "dump_after", Form.TEXT,
           "Dump them after the solve, with the solution and the basis."),
))

COMPARING = Group("Many models, and comparing settings", (
    Option("", "--batch", "batch", Form.SWITCH,
           "Solve each of several model files, in this process or on --workers or --cluster. "
           "In the name of any other file, {} stands for the model's path."),
    Option("", "--compare FLAGS", "compare", Form.TEXTS,
           "Solve each of several model files with these flags too, and print a table. "
           "Give it once for each setting."),
    Option("", "--csv FILE", "csv", Form.TEXT, "Write that table as CSV; - is stdout."),
))
