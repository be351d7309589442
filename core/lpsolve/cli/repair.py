"""--relax: repairs the model in place of solving it, and says what gave way."""

from __future__ import annotations

from dataclasses import asdict, replace
from typing import Any

from lpsolve.analysis.penalties import Selector, penalties
from lpsolve.analysis.repair import Repair, Repairer
from lpsolve.analysis.stages import Stages
from lpsolve.cli import console
from lpsolve.engine.observers import OnIncumbent, OnProgress
from lpsolve.engine.pipeline import Run
from lpsolve.errors import OptionError
from lpsolve.files.messages import quoted
from lpsolve.flags.request import Request
from lpsolve.flags.values import is_number
from lpsolve.model import Floats, Model
from lpsolve.options import Options
from lpsolve.result import Basis, Result, Status


class RepairRun:
    """`run` comes before the other methods."""

    _model: Model
    _repair: Repair

    def __init__(self, job: Request) -> None:
        self._job = job
        self._weights = dict(map(_weight, job.relax_weights))

    def run(
        self,
        model: Model,
        options: Options,
        *,
        basis: Basis | None,
        start: Floats | None,
        on_progress: OnProgress | None,
        on_incumbent: OnIncumbent | None,
    ) -> Run:
        """As `pipeline.run`. The model that -wafter writes is the repaired one."""
        self._model = model
        job, stages = self._job, Stages(options, on_progress)
        prices = penalties(model, self._weights, job.relax_hard, job.relax_only)
        repairer = Repairer(model, prices, job.relax_by or "sum", stages, on_incumbent)
        self._repair = repair = repairer.run(basis, start)
        return Run(repair.result, repair.result.model, stages.interrupted)

    def tell(self) -> None:
        console.tell(str(self._repair))
        changes = self._repair.changes
        if any(each.kind == "column" and each.old == 0 > each.new for each in changes):
            console.tell("hint: --relax-only rows keeps the variables within their bounds")

    def to_explain(self) -> Result:
        """--explain tells why a repair was needed, or else what is wrong with its result."""
        result = self._repair.result
        if self._repair.changes and self._repair.is_least:
            return replace(result, model=self._model, status=Status.INFEASIBLE)
        return result

    def document(self) -> dict[str, Any]:
        """What --json adds."""
        repair = self._repair
        return {
            "relaxed_by": repair.by,
            "violation": repair.violation,
            "violation_is_least": repair.is_least,
            "violations": repair.violations,
            "changes": [asdict(change) for change in repair.changes],
        }


def _weight(text: str) -> tuple[Selector, float]:
    name, _, number = text.rpartition("=")
    if not (name and is_number(number) and float(number) > 0):
        raise OptionError(f"--relax-weight takes NAME=WEIGHT, above zero, not {quoted(text)}")
    return name, float(number)
