"""The boundary at which every failure becomes a message and an exit code."""

from __future__ import annotations

import time
from collections.abc import Sequence

from lpsolve.cli import console, dispatch
from lpsolve.cli.failures import code_and_cause
from lpsolve.result import Status

CLOSED_PIPE = 141  # what a shell shows for a program that SIGPIPE ended


def run(words: Sequence[str], started: float | None = None) -> int:
    """Run the command, which began at the `time.monotonic()` of `started`, for its exit code."""
    with console.messages_on_stderr():
        try:
            return dispatch.execute(words, started or time.monotonic())
        except BrokenPipeError:
            return CLOSED_PIPE
        except KeyboardInterrupt:
            code, cause = int(Status.INTERRUPTED), "interrupted"
        except Exception as error:
            code, cause = code_and_cause(error)
        console.tell(f"lp_solve: {cause}")
        return code
