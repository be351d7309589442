"""A model whose file has statements of its own that show the solution, as MathProg's has."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from lpsolve.model import Model
from lpsolve.result import Result


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class ReportingModel(Model):
    """A `Format` may read one of these. The command prints its report after our own.

    `report(result)` runs the file's statements on the result, and gives all that the file has
    printed. `result` is None if the model is not solved. It must survive pickling.
    """

    report: Callable[[Result | None], str]
