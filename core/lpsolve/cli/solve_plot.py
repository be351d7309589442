"""--plot on a single solve: the incumbent and the bound over time, or an LP's objective."""

from __future__ import annotations

import math

from lpsolve.cli.pictures import picture
from lpsolve.display import result_summary
from lpsolve.events import Incumbent, Progress
from lpsolve.result import Result


class Course:
    """Each curve is the moments at which its value changed."""

    def __init__(self) -> None:
        self.objectives: list[tuple[float, float]] = []
        self.bounds: list[tuple[float, float]] = []

    def note(self, event: Progress | Incumbent) -> None:
        for curve, value in ((self.objectives, event.objective), (self.bounds, event.bound)):
            if math.isfinite(value) and not (curve and curve[-1][1] == value):
                curve.append((event.seconds, value))

    def draw(self, result: Result, is_search: bool, path: str) -> None:
        curves = [("incumbent" if is_search else "objective", self.objectives, result.objective)]
        if is_search:
            curves.append(("bound", self.bounds, result.best_bound))
        with picture(path) as axes:
            for (label, curve, last), style in zip(curves, (".-", "--"), strict=False):
                points = curve + [(result.seconds, last)] * math.isfinite(last)
                times, values = [time for time, _ in points], [value for _, value in points]
                axes.step(times, values, style, where="post", label=label)
            axes.set(xlim=(0, None), xlabel="seconds", ylabel="objective")
            axes.set_title(result_summary(result), fontsize="medium", parse_math=False, wrap=True)
            axes.legend()
