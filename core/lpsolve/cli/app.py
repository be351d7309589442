"""The boundary at which every failure becomes a message and an exit code."""

from __future__ import annotations

import time
from collections.abc import Sequence

from lpsolve.cli import OUT_OF_MEMORY, command, console
from lpsolve.errors import LpSolveError
from lpsolve.result import Status

FAILURE = 255
CLOSED_PIPE = 141  # what a shell shows for a program that SIGPIPE ended


def run(words: Sequence[str], started: float | None = None) -> int:
    """Run the command, which began at the `time.monotonic()` of `started`, for its exit code."""
    try:
        with console.messages_on_stderr():
            return command.execute(words, started or time.monotonic())
    except LpSolveError as error:
        console.tell(f"lp_solve: {error}")
    except BrokenPipeError:
        return CLOSED_PIPE
    except KeyboardInterrupt:
        console.tell("lp_solve: interrupted")
        return int(Status.INTERRUPTED)
    except MemoryError:
        console.tell("lp_solve: out of memory")
        return OUT_OF_MEMORY
    except Exception as error:
        console.tell(f"lp_solve: internal error: {type(error).__name__}: {error}{_place(error)}")
    return FAILURE


def _place(error: Exception) -> str:
    """Where an error arose: enough for a bug report."""
    import traceback

    frame = traceback.extract_tb(error.__traceback__)[-1]
    return f" (in {frame.name}, {frame.filename}:{frame.lineno})"
