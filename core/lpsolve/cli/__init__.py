"""The command lp_solve.

app        the typer app: errors, signals and exit codes
table      every option, once; `arguments` and `parameter_file` read by it, `reference` shows it
settings   merges defaults, --fast, a parameter file and flags
command    one run: read, convert, solve, report
report, model_report, json_report, progress      what is printed
"""

import os
import sys
import time


def main() -> None:
    started = time.monotonic()
    try:
        from lpsolve.cli.app import run

        code = run(sys.argv[1:], started)
    except KeyboardInterrupt:  # during the imports
        code = 6
    try:
        if sys.stdout is not None:
            sys.stdout.flush()
    except OSError:  # already dealt with; keep the interpreter from trying again as it exits
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    sys.exit(code)
