"""A separator: if some binary columns together overfill a row, not all of them can be one.

lp_solve --enable examples/extending/covers.py MODEL
"""

from __future__ import annotations

import numpy as np

from lpsolve.interfaces.search import SearchView
from lpsolve.interfaces.separator import CutSink, Separator

CLEARLY = 1e-6


class Covers(Separator):
    def separate(self, view: SearchView, sink: CutSink) -> None:
        rows, _, capacities = view.get_lp_rows()
        lower, upper = view.get_global_bounds()  # never the local ones: a cut holds everywhere
        is_binary = view.problem.model.integer & (lower == 0) & (upper == 1)
        x = view.get_values()
        view.work += len(rows.value)
        for row in range(view.problem.num_rows):
            entries = slice(rows.start[row], rows.start[row + 1])
            columns, weights = rows.index[entries], rows.value[entries]
            if not (is_binary[columns].all() and (weights > 0).all()):
                continue
            order = np.argsort((1 - x[columns]) / weights, kind="stable")
            overfills = weights[order].cumsum() > capacities[row] + CLEARLY * weights.sum()
            cover = columns[order[: overfills.argmax() + 1]]
            if overfills.any() and x[cover].sum() > len(cover) - 1 + CLEARLY:
                sink.add(cover, np.ones(len(cover)), len(cover) - 1)
