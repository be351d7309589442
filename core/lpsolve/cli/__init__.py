"""The command lp_solve.

app        errors, signals and exit codes
interface  --help and completion in the shell; `lpsolve.flags` has the option table and the parser
command    one run: read, convert, solve, report
report, model_report, json_report, progress      what is printed
"""

import gc
import os
import sys
import time

INTERRUPTED = 6  # Status.INTERRUPTED, which is not yet imported when it is needed
OUT_OF_MEMORY = 254  # lp_solve's NOMEMORY, -2
# Imports make many objects and no garbage, and a solve keeps its data in arrays. Collecting at
# Python's usual rate, and once more at exit, would cost a small model a fifth of its time.
OBJECTS_BETWEEN_COLLECTIONS = 200_000


def main() -> None:
    started = time.monotonic()
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    try:
        from lpsolve.cli.app import run

        code = run(sys.argv[1:], started)
    except KeyboardInterrupt:
        code = INTERRUPTED
    except MemoryError:
        print("lp_solve: out of memory", file=sys.stderr)
        code = OUT_OF_MEMORY
    try:
        if sys.stdout is not None:
            sys.stdout.flush()
    except OSError:  # already reported; keep the interpreter from trying again as it exits
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    gc.freeze()
    sys.exit(code)
