"""The typer app, and the boundary at which every failure becomes a message and an exit code."""

from __future__ import annotations

import time
from collections.abc import Sequence

import typer

from lpsolve.cli import OUT_OF_MEMORY, command, console
from lpsolve.errors import LpSolveError
from lpsolve.result import Status

FAILURE = 255
CLOSED_PIPE = 141  # what a shell shows for a program that SIGPIPE ended

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)


# Typer cannot describe glued flags such as -piv3, so it hands all words to the option table.
@app.command(
    add_help_option=False,
    context_settings={"allow_extra_args": True, "ignore_unknown_options": True},
)
def lp_solve(context: typer.Context) -> None:
    """Solve a mixed integer linear program."""
    raise typer.Exit(_guarded(context.args, context.obj or time.monotonic()))


def run(words: Sequence[str], started: float | None = None) -> int:
    """Run the command, which began at the `time.monotonic()` of `started`, for its exit code."""
    return int(app(["--", *words], "lp_solve", standalone_mode=False, obj=started))


def _guarded(words: Sequence[str], started: float) -> int:
    try:
        with console.messages_on_stderr():
            return command.execute(words, started)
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
