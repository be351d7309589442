"""The lines with which the log of a solve opens and closes."""

from __future__ import annotations

from dataclasses import asdict

import numpy as np

from lpsolve.display import model_summary, result_summary, work_table
from lpsolve.journal import DETAILS_VERBOSITY, STEPS_VERBOSITY
from lpsolve.model import Model
from lpsolve.monitor import Monitor
from lpsolve.result import Result


def log_start(model: Model, monitor: Monitor) -> None:
    monitor.log(STEPS_VERBOSITY, model_summary(model))
    sizes = np.abs(model.matrix.value[model.matrix.value != 0])
    if len(sizes):
        monitor.log(
            DETAILS_VERBOSITY, f"The coefficients range from {sizes.min():.3g} to {sizes.max():.3g}"
        )


def log_end(result: Result, monitor: Monitor, interrupted: bool) -> None:
    monitor.log(STEPS_VERBOSITY, result_summary(result))
    monitor.log(STEPS_VERBOSITY, monitor.ledger.closing_line(result, interrupted))
    monitor.log(
        DETAILS_VERBOSITY,
        f"Factorizations: {result.factorizations}, with a fill of {result.fill:.2f}",
    )
    for line in work_table(result.work):
        monitor.log(DETAILS_VERBOSITY, line)
    errors = {name: value for name, value in asdict(result.residuals).items() if value >= 0}
    if errors:
        words = ", ".join(f"{name} {value:.2g}" for name, value in errors.items())
        monitor.log(DETAILS_VERBOSITY, f"The check's relative errors: {words}")
