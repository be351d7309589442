"""--compare: solves each model with each of several settings, one after another."""

from __future__ import annotations

import contextlib
import math
import sys
from collections.abc import Callable, Iterator, Sequence

from lpsolve.cli import console
from lpsolve.cli.compare_plot import draw_profile
from lpsolve.cli.compare_table import Table, Trial, csv_lines, solve_times
from lpsolve.cli.failures import FAILURE
from lpsolve.engine import pipeline
from lpsolve.errors import LpSolveError, OptionError
from lpsolve.files.output import write_text
from lpsolve.model import Model
from lpsolve.options import Options
from lpsolve.result import Status

# Optima that are further apart than this, relative to their size, are pointed out.
AGREEMENT_TOLERANCE = 1e-6


def compare(
    settings: Sequence[str],
    paths: Sequence[str],
    read: Callable[[str], Model],
    parse: Callable[[str], Options],
    *,
    csv_path: str | None = None,
    plot_path: str | None = None,
) -> int:
    """Print the table as it grows, write the files, and return the exit code.

    A model that cannot be read, or a plugin that fails, costs only its own rows.
    """
    if not paths:
        raise OptionError("--compare needs at least one model file")
    choices = {setting.strip() or "defaults": parse(setting) for setting in settings}
    table = Table(paths, list(choices))
    show = (lambda pieces: None) if csv_path == "-" else console.show
    trials: list[Trial] = []
    exit_code = 0
    show([table.heading()])
    try:
        for trial in _run_all(paths, read, choices):
            trials.append(trial)
            show([table.line(trial)])
    except KeyboardInterrupt:
        exit_code = int(Status.INTERRUPTED)
    times = solve_times(trials, list(choices))
    show([table.summary(times)])
    if csv_path is not None:
        write_text(sys.stdout if csv_path == "-" else csv_path, csv_lines(trials))
    if plot_path is not None:
        draw_profile(times, plot_path)
    return FAILURE if any(trial.status == "error" for trial in trials) else exit_code


def _run_all(
    paths: Sequence[str], read: Callable[[str], Model], choices: dict[str, Options]
) -> Iterator[Trial]:
    for options in choices.values():
        _warm_up(options)
    for path in paths:
        try:
            model = read(path)
        except LpSolveError as error:
            console.tell(str(error))
            yield from (Trial(path, setting) for setting in choices)
            continue
        trials = []
        for setting, options in choices.items():
            try:
                trials.append(Trial.of(path, setting, pipeline.solve(model, options)))
            except LpSolveError as error:
                console.tell(f"{path}, {setting}: {error}")
                trials.append(Trial(path, setting))
            yield trials[-1]
        if _disagree(trials):
            console.tell(f"{path}: the settings give different answers")


def _disagree(trials: Sequence[Trial]) -> bool:
    solved = [trial for trial in trials if trial.is_solved]
    optima = [trial.objective for trial in solved if not math.isnan(trial.objective)]
    if len({trial.status for trial in solved}) > 1:
        return True
    scale = max([1.0, *map(abs, optima)])
    return bool(optima) and max(optima) - min(optima) > AGREEMENT_TOLERANCE * scale


def _warm_up(options: Options) -> None:
    """Solve a tiny knapsack, so that no timed solve pays for importing the solver or a plugin."""
    for is_integer in (False, True):
        model = Model.from_arrays(
            [-3, -4], [[2, 3]], row_upper=4, column_upper=1, integer=is_integer
        )
        with contextlib.suppress(LpSolveError):  # the table will show it
            pipeline.solve(model, options, verbosity=0)
