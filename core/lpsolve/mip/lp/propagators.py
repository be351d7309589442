"""Applies the deductions of plugins to a node's bounds, with their reasons."""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import ceil, floor
from cython.cimports.libcpp.vector import vector

from lpsolve import registry
from lpsolve.interfaces.propagator import NO_BOUND, Deduction, Deductions, Propagator

if TYPE_CHECKING:
    from lpsolve.interfaces.domain.bounds import Domain
    from lpsolve.interfaces.search import SearchView
    from lpsolve.mip.domain.conflict import ConflictAnalysis
    from lpsolve.mip.domain.reasons import DEDUCED, EXPLAINED
    from lpsolve.monitor import Monitor
    from lpsolve.native.bounds import column_of, is_upper_bound, opposite
    from lpsolve.native.tolerances import NEGLIGIBLE
else:
    from cython.cimports.lpsolve.interfaces.domain.bounds import Domain
    from cython.cimports.lpsolve.interfaces.search import SearchView
    from cython.cimports.lpsolve.mip.domain.conflict import ConflictAnalysis
    from cython.cimports.lpsolve.mip.domain.reasons import DEDUCED, EXPLAINED
    from cython.cimports.lpsolve.monitor import Monitor
    from cython.cimports.lpsolve.native.bounds import column_of, is_upper_bound, opposite
    from cython.cimports.lpsolve.native.tolerances import NEGLIGIBLE

KIND = registry.Kind.PROPAGATOR
# What a call into Python costs, in the units of `work`.
CALL_WORK = cython.declare(cython.int, 10_000)


@cython.final
@cython.cclass
class Propagators:
    if TYPE_CHECKING:
        plugins: list[tuple[str, Propagator]]
        domain: Domain
        analysis: ConflictAnalysis
        monitor: Monitor

    def __init__(self, view: SearchView, analysis: ConflictAnalysis, monitor: Monitor) -> None:
        self.domain, self.analysis, self.monitor = analysis.domain, analysis, monitor
        self.plugins = []
        for plugin in registry.create_active(
            KIND, Propagator, view.options, view.options.propagation
        ):
            plugin.start(view)
            self.plugins.append((registry.name_of(KIND, plugin), plugin))

    def run(self, view: SearchView) -> cython.bint:
        domain = self.domain
        first: cython.int = domain.trail_bound.size()
        for name, plugin in self.plugins:
            if domain.infeasible:
                break
            before: cython.int = domain.trail_bound.size()
            started, deductions = self.monitor.seconds(), Deductions(view.problem.num_columns)
            plugin.propagate(view, deductions)
            for deduction in deductions.found:
                if not domain.infeasible:
                    _apply(self, deduction)
            changes = domain.trail_bound.size() - before + domain.infeasible
            self.monitor.ledger.record(KIND.noun, name, self.monitor.seconds() - started, changes)
            view.work += CALL_WORK
        return cython.cast(cython.int, domain.trail_bound.size()) > first


@cython.cfunc
def _apply(propagators: Propagators, deduction: Deduction) -> cython.void:
    domain = propagators.domain
    bound: cython.int = deduction.bound
    value: cython.double = deduction.value
    because = cython.declare(vector[cython.int])
    is_explained: cython.bint = deduction.because is not None
    for cause in deduction.because or ():
        because.push_back(cause)
    if bound != NO_BOUND:
        if domain.problem.integer[column_of(bound)]:
            value = floor(value + NEGLIGIBLE) if is_upper_bound(bound) else ceil(value - NEGLIGIBLE)
        propagators.analysis.note_explanation(because)
        domain.tighten(bound, value, EXPLAINED if is_explained else DEDUCED)
        if not domain.infeasible:
            return
        because.push_back(opposite(bound))
    propagators.analysis.note_explanation(because)
    domain.infeasible = True
    domain.failure = EXPLAINED if is_explained else DEDUCED
