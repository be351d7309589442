"""The figures of --compare, as a table and as CSV."""

from __future__ import annotations

import dataclasses
import math
import statistics
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from lpsolve.files.messages import printable
from lpsolve.files.spreadsheet import csv_line
from lpsolve.result import Result

# Added to each time before the geometric mean is taken, so that tiny models do not decide it.
SHIFT_SECONDS = 0.01
STATUS_WIDTH = 10
# The width and the spelling of each column of numbers.
NUMBER_COLUMNS = {
    "objective": (17, ".10g"),
    "seconds": (9, ".4f"),
    "iterations": (10, ".0f"),
    "nodes": (8, ".0f"),
    "refactorizations": (16, ".0f"),
    "fill": (6, ".2f"),
    "residual": (8, ".1e"),
}


@dataclass(frozen=True)
class Trial:
    """One model solved with one setting. The fields are the columns of the table."""

    model: str
    setting: str
    status: str = "error"
    objective: float = math.nan
    seconds: float = math.nan
    iterations: float = math.nan
    nodes: float = math.nan
    refactorizations: float = math.nan
    fill: float = math.nan
    residual: float = math.nan

    @classmethod
    def of(cls, model: str, setting: str, result: Result) -> Trial:
        residuals = [r for r in dataclasses.astuple(result.residuals) if not math.isnan(r)]
        return cls(
            model,
            setting,
            result.status.name.lower(),
            result.objective,
            result.seconds,
            result.iterations,
            result.nodes,
            result.factorizations,
            result.fill,
            max(residuals, default=math.nan),
        )

    @property
    def is_solved(self) -> bool:
        return self.status in ("optimal", "infeasible", "unbounded")


def solve_times(trials: Sequence[Trial], settings: Sequence[str]) -> dict[str, list[float]]:
    """Each setting's time on each model that all have tried; infinite where it found no answer."""
    times = [trial.seconds if trial.is_solved else math.inf for trial in trials]
    del times[len(times) - len(times) % len(settings) :]
    return {setting: times[place :: len(settings)] for place, setting in enumerate(settings)}


def csv_lines(trials: Sequence[Trial]) -> Iterator[str]:
    yield csv_line(field.name for field in dataclasses.fields(Trial))
    for trial in trials:
        yield csv_line(dataclasses.astuple(trial))


class Table:
    """Its widths are known beforehand, so that each line can be printed when its solve ends."""

    def __init__(self, models: Sequence[str], settings: Sequence[str]) -> None:
        self._model_width = max(map(len, ["model", *models]))
        self._setting_width = max(map(len, ["setting", *settings]))

    def heading(self) -> str:
        return self._join("model", "setting", "status", list(NUMBER_COLUMNS))

    def line(self, trial: Trial) -> str:
        numbers = [
            "-" if math.isnan(value := getattr(trial, name)) else format(value, spelling)
            for name, (_, spelling) in NUMBER_COLUMNS.items()
        ]
        return self._join(trial.model, trial.setting, trial.status, numbers)

    def summary(self, times: Mapping[str, Sequence[float]]) -> str:
        """How many models each setting solved, and its mean time on those that all solved."""
        common = [row for row in zip(*times.values(), strict=True) if math.isfinite(max(row))]
        lines = [f"\n{'setting':{self._setting_width}}  {'solved':>9}  mean seconds"]
        for place, (setting, own) in enumerate(times.items()):
            solved = f"{sum(map(math.isfinite, own))}/{len(own)}"
            shifted = [row[place] + SHIFT_SECONDS for row in common]
            mean = f"{statistics.geometric_mean(shifted) - SHIFT_SECONDS:.4f}" if common else "-"
            lines.append(f"{printable(setting):{self._setting_width}}  {solved:>9}  {mean:>12}")
        return "\n".join(lines) + "\n"

    def _join(self, model: str, setting: str, status: str, numbers: Sequence[str]) -> str:
        widths = [width for width, _ in NUMBER_COLUMNS.values()]
        cells = [model.ljust(self._model_width), setting.ljust(self._setting_width)]
        cells += [status.ljust(STATUS_WIDTH), *map(str.rjust, numbers, widths)]
        return printable("  ".join(cells)) + "\n"
