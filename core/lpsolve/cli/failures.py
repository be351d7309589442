"""The exit code and the message of each failure."""

from __future__ import annotations

from lpsolve.cli import OUT_OF_MEMORY
from lpsolve.errors import LpSolveError
from lpsolve.exhaustion import is_lack_of_memory

FAILURE = 255


def code_and_cause(error: Exception) -> tuple[int, str]:
    if is_lack_of_memory(error):
        return OUT_OF_MEMORY, "out of memory"
    if isinstance(error, LpSolveError):
        return FAILURE, str(error)
    return FAILURE, f"internal error: {type(error).__name__}: {error}{_place(error)}"


def _place(error: Exception) -> str:
    """Where an error arose: enough for a bug report."""
    import traceback

    frame = traceback.extract_tb(error.__traceback__)[-1]
    return f" (in {frame.name}, {frame.filename}:{frame.lineno})"
