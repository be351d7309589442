"""Performance profiles: for each factor t, the share of models solved within t times the best time.

Dolan and Moré, "Benchmarking optimization software with performance profiles" (2002).
"""

from __future__ import annotations

import itertools
from collections.abc import Mapping, Sequence

import numpy as np

from lpsolve.cli.pictures import picture
from lpsolve.model import Floats

SHORTEST_SECONDS = 1e-6  # keeps a ratio finite where the clock saw no time pass
LINE_STYLES = ("-", "--", "-.", ":")  # curves often coincide, and not all readers see colours


def performance_ratios(times: Mapping[str, Sequence[float]]) -> dict[str, Floats]:
    """Each solver's times over the best time for the same model. A failure's time is infinite."""
    table = np.maximum(np.array(list(times.values()), float), SHORTEST_SECONDS)
    best = table.min(axis=0)
    return dict(zip(times, table / np.where(np.isfinite(best), best, 1.0), strict=True))


def draw_profile(times: Mapping[str, Sequence[float]], path: str, title: str = "") -> None:
    """Draw a curve for each solver, from its times on the same models in the same order."""
    ratios = performance_ratios(times)
    finite = {name: np.sort(own[np.isfinite(own)]) for name, own in ratios.items()}
    right_edge = 1.1 * max(own.max(initial=2.0) for own in finite.values())
    with picture(path) as axes:
        curves = []
        for (name, own), style in zip(finite.items(), itertools.cycle(LINE_STYLES)):
            shares = np.r_[0 : len(own) + 1, len(own)] / max(1, len(ratios[name]))
            curves += axes.step(np.r_[1.0, own, right_edge], shares, style, where="post")
        axes.set_xscale("log", base=2)
        axes.xaxis.set_major_formatter("{x:g}")
        axes.set(xlim=(1, right_edge), ylim=(0, 1.02), title=title)
        axes.set(xlabel="time, as a multiple of the fastest", ylabel="share of the models solved")
        axes.legend(curves, [name.replace("$", r"\$") for name in ratios], loc="lower right")
