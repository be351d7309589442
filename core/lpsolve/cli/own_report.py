"""Prints what a model's own file prints, such as the `printf` statements of MathProg."""

from __future__ import annotations

from lpsolve.cli import console
from lpsolve.flags.request import Request
from lpsolve.interfaces.reporting import ReportingModel
from lpsolve.model import Model
from lpsolve.result import Result


def show_own_report(job: Request, model: Model, result: Result | None) -> None:
    """On stdout, unless that may hold a document: the JSON report, or a converted model."""
    if isinstance(model, ReportingModel) and (text := model.report(result)):
        if job.json or result is None:
            console.tell(text.removesuffix("\n"))
        else:
            console.show([text])
