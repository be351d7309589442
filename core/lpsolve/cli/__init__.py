"""The command lp_solve.

app        errors and exit codes
dispatch   what a command line asks for: one run, a `batch` of them, or to `compare`
interface  --help and completion in the shell; `lpsolve.flags` has the option table and the parser
command    one run: read, convert, solve, report
report, model_report, json_report, progress      what is printed
"""

import gc
import os
import sys
import time

from lpsolve.engine import interrupts
from lpsolve.exhaustion import is_lack_of_memory

INTERRUPTED = 6  # Status.INTERRUPTED, which is not yet imported when it is needed
OUT_OF_MEMORY = 254  # lp_solve's NOMEMORY, -2
# Imports make many objects and no garbage, and a solve keeps its data in arrays. Collecting at
# Python's usual rate, and once more at exit, would cost a small model a fifth of its time.
OBJECTS_BETWEEN_COLLECTIONS = 200_000


def main() -> None:
    started = time.monotonic()
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    try:
        interrupts.take_terminations_for_interrupts()
        from lpsolve.cli.app import run

        code = run(sys.argv[1:], started)
        interrupts.ignore_terminations()  # all is done; one would only spoil the exit
    except KeyboardInterrupt:
        code = INTERRUPTED
    except Exception as error:
        if not is_lack_of_memory(error):
            raise
        print("lp_solve: out of memory", file=sys.stderr)
        code = OUT_OF_MEMORY
    try:
        if sys.stdout is not None:
            sys.stdout.flush()
    except OSError:  # already reported; keep the interpreter from trying again as it exits
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    gc.freeze()
    sys.exit(code)
