"""From a sum of rows to its best cut: the roundings and the cover compete by efficacy."""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython

if TYPE_CHECKING:
    from lpsolve.interfaces.search import SearchView
    from lpsolve.interfaces.separator import CutSink
    from lpsolve_plugins.cuts.combination import Combination
    from lpsolve_plugins.cuts.covers import Cover
    from lpsolve_plugins.cuts.knapsack import Knapsack
    from lpsolve_plugins.cuts.rounding import Rounding
    from lpsolve_plugins.cuts.variables import Variables
else:
    from cython.cimports.lpsolve.interfaces.search import SearchView
    from cython.cimports.lpsolve.interfaces.separator import CutSink
    from cython.cimports.lpsolve_plugins.cuts.combination import Combination
    from cython.cimports.lpsolve_plugins.cuts.covers import Cover
    from cython.cimports.lpsolve_plugins.cuts.knapsack import Knapsack
    from cython.cimports.lpsolve_plugins.cuts.rounding import Rounding
    from cython.cimports.lpsolve_plugins.cuts.variables import Variables


@cython.final
@cython.cclass
class Deriver:
    if TYPE_CHECKING:
        variables: Variables
        equation: Combination
        knapsack: Knapsack
        rounding: Rounding
        cover: Cover

    def __init__(self, view: SearchView) -> None:
        self.variables = Variables(view)
        self.equation = Combination(self.variables)
        self.knapsack = Knapsack(self.variables)
        self.rounding = Rounding(self.knapsack)
        self.cover = Cover(self.knapsack)

    def derive(self, sign: cython.double, divisor: cython.double, sink: CutSink) -> cython.bint:
        if not self.knapsack.load(self.equation, sign):
            return False
        if divisor > 0:
            self.rounding.divide_by(divisor)
        return self.offer_best(sink)

    def offer_best(self, sink: CutSink) -> cython.bint:
        self.rounding.search()
        if self.cover.find():
            self.cover.propose()
        return self.knapsack.offer(sink)
