"""The rounds of separation: when to look for cuts, which to keep in the LP, and when to stop.

A search calls `root_round` until it returns False, then `finish_root`, and then `node_round` at
the first fractional node from `next_node` on. Each returns whether the LP has changed.

A cut goes  separator -> guard -> pool -> LP,  and back to the pool once it has been slack too long.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs
from cython.cimports.libcpp.vector import vector

from lpsolve import registry

if TYPE_CHECKING:
    from lpsolve.interfaces.separator import CutSink, Separator
    from lpsolve.mip.cut_guard import CutGuard
    from lpsolve.mip.cut_pool import CutPool
    from lpsolve.mip.relaxation import Relaxation
    from lpsolve.native.arrays import doubles_array
    from lpsolve.native.basis_status import BASIC
else:
    from cython.cimports.lpsolve.interfaces.separator import CutSink, Separator
    from cython.cimports.lpsolve.mip.cut_guard import CutGuard
    from cython.cimports.lpsolve.mip.cut_pool import CutPool
    from cython.cimports.lpsolve.mip.relaxation import Relaxation
    from cython.cimports.lpsolve.native.arrays import doubles_array
    from cython.cimports.lpsolve.native.basis_status import BASIC

MOST_ROUNDS = cython.declare(cython.size_t, 100)
MOST_NESTED_ROUNDS = cython.declare(cython.size_t, 5)
# The root has stalled when this many rounds have together added less than this share to its gain.
STALL_ROUNDS = cython.declare(cython.size_t, 4)
STALL_SHARE = cython.declare(cython.double, 0.01)
# The rounds may take this much work, and this multiple of all the work before them.
ROOT_WORK = cython.declare(cython.double, 1e8)
ROOT_WORK_FACTOR = cython.declare(cython.double, 3.0)
# One round adds at most this many cuts and one for each row, with at most this many entries and
# this share of the problem's.
ROUND_CUTS = cython.declare(cython.int, 100)
ROUND_ENTRIES = cython.declare(cython.int, 2000)
ROUND_ENTRY_SHARE = cython.declare(cython.double, 0.5)
ROOT_EFFICACY = cython.declare(cython.double, 1e-5)
# A cut leaves the LP when it has been slack in this many rounds in a row.
ROOT_AGE = cython.declare(cython.int, 2)
TREE_AGE = cython.declare(cython.int, 10)
TREE_EFFICACY = cython.declare(cython.double, 1e-2)
TREE_CUTS = cython.declare(cython.int, 20)
TREE_LIFETIME = cython.declare(cython.int, 100)
TREE_INTERVAL = cython.declare(cython.int, 10)
TREE_SHARE = cython.declare(cython.double, 0.05)
# A separator that finds nothing of use rests for twice as many rounds each time, up to this many.
LONGEST_REST = cython.declare(cython.int, 8)
# A gain below this share of the objective is noise.
NOISE = cython.declare(cython.double, 1e-7)
SKIP = cython.declare(cython.int, 0)


@cython.final
@cython.cclass
class Source:
    """A separator, and how it has fared."""

    separator: Separator
    work: cython.longlong
    found: cython.int
    used: cython.int
    last_useful: cython.int  # the round in which a cut of it was last chosen
    next_round: cython.int

    def __init__(self, separator: Separator) -> None:
        self.separator = separator


@cython.final
@cython.cclass
class CutLoop:
    next_node = cython.declare(cython.longlong, visibility="readonly")

    view: Relaxation
    sources: list[Source]
    sink: CutSink
    guard: CutGuard
    pool: CutPool
    rounds: cython.int  # of separation
    ages: vector[cython.int]  # by cut of the LP: for how many rounds it has been slack
    doomed: vector[cython.schar]
    bounds: vector[cython.double]  # the root's objective before each round
    work_limit: cython.double
    tree_start: cython.longlong  # the total work when the root was finished
    tree_work: cython.longlong  # that of separation since then

    def __init__(self, view: Relaxation) -> None:
        self.view = view
        self.sink = CutSink(view.problem.num_columns)
        scales = doubles_array(view.lp.scale.data(), view.problem.num_columns)
        self.guard = CutGuard(view, scales)
        self.pool = CutPool(view, scales)
        self.work_limit = ROOT_WORK + (1 + ROOT_WORK_FACTOR) * view.total_work()
        self.sources = []
        for k, separator in enumerate(registry.create_all(registry.Kind.SEPARATOR, Separator)):
            if not SKIP >> k & 1:
                separator.start(view)
                self.sources.append(Source(separator))

    def root_round(self) -> bool:
        view = self.view
        self.bounds.push_back(view.objective)
        if self._has_stalled() or view.total_work() > self.work_limit:
            return False
        self._separate(False)
        entries = ROUND_ENTRIES + int(ROUND_ENTRY_SHARE * view.problem.rows.index.size())
        most = ROUND_CUTS + view.problem.num_rows
        if not self.pool.select(most, entries, ROOT_EFFICACY):
            self._separate(True)
            if not self.pool.select(most, entries, ROOT_EFFICACY):
                return False
        self._age_cuts(ROOT_AGE)
        self._remove_doomed()
        self._add_chosen()
        return True

    def finish_root(self) -> bool:
        view = self.view
        self.tree_start = view.total_work()
        self.next_node = view.nodes + 2
        self.pool.lifetime = TREE_LIFETIME
        changed = self._age_cuts(1) > 0
        self._remove_doomed()
        self._report()
        return changed

    def node_round(self) -> bool:
        view = self.view
        self.next_node = view.nodes + TREE_INTERVAL
        if self.tree_work > TREE_SHARE * (view.total_work() - self.tree_start):
            pass
        elif not view.nested:
            before = view.work
            self._separate(False)
            self.tree_work += view.work - before
        chosen = self.pool.select(TREE_CUTS, ROUND_ENTRIES, TREE_EFFICACY)
        doomed = self._age_cuts(TREE_AGE)
        if chosen == 0 and 10 * doomed < view.lp_rows.num_lines:
            return False
        self._remove_doomed()
        self._add_chosen()
        return True

    @cython.cfunc
    def _has_stalled(self) -> cython.bint:
        done = self.bounds.size() - 1
        if done >= (MOST_NESTED_ROUNDS if self.view.nested else MOST_ROUNDS):
            return True
        if done < STALL_ROUNDS:
            return False
        bound = self.bounds[done]
        wanted = STALL_SHARE * (bound - self.bounds[0]) + NOISE * max(1.0, fabs(bound))
        return bound - self.bounds[done - STALL_ROUNDS] <= wanted

    @cython.cfunc
    def _separate(self, wakes: cython.bint) -> cython.void:
        """Run the separators that are due; or, if `wakes`, those that this round has left out."""
        self.rounds += not wakes
        for number in range(len(self.sources)):
            source: Source = self.sources[number]
            is_due = source.next_round <= self.rounds
            if wakes:
                is_due = source.next_round > self.rounds + 1
            if is_due and not self.view.should_stop():
                self._run(source, number)
                rest = min((self.rounds - source.last_useful) // 2, LONGEST_REST)
                source.next_round = self.rounds + 1 + rest

    @cython.cfunc
    def _run(self, source: Source, number: cython.int) -> cython.void:
        guard, before = self.guard, self.view.work
        self.sink.clear()
        source.separator.separate(self.view, self.sink)
        for line in range(self.sink.rows.num_lines):
            if guard.admit(self.sink.rows, line, self.sink.upper[line]):
                count: cython.int = guard.columns.size()
                self.pool.add(
                    guard.columns.data(), guard.coefficients.data(), count, guard.limit, number
                )
                source.found += 1
        source.work += self.view.work - before

    @cython.cfunc
    def _add_chosen(self) -> cython.void:
        chosen = self.pool.chosen
        for origin in self.pool.chosen_origins:
            self.ages.push_back(0)
            if origin >= 0:
                source: Source = self.sources[origin]
                source.used += 1
                source.last_useful = self.rounds
                source.next_round = min(source.next_round, self.rounds + 1)
        if chosen.rows.num_lines > 0:
            self.view.add_cuts(chosen.rows, chosen.upper.data())

    @cython.cfunc
    def _age_cuts(self, oldest: cython.int) -> cython.int:
        """Doom the cuts that have now been slack for `oldest` rounds, and count them."""
        view, first = self.view, self.view.problem.num_rows
        self.doomed.assign(view.lp_rows.num_lines, False)
        count: cython.int = 0
        for cut in range(self.ages.size()):
            is_slack = view.lp.status(view.problem.num_columns + first + cut) == BASIC
            self.ages[cut] = self.ages[cut] + 1 if is_slack else 0
            self.doomed[first + cut] = self.ages[cut] >= oldest
            count += self.doomed[first + cut]
        return count

    @cython.cfunc
    def _remove_doomed(self) -> cython.void:
        view, rows = self.view, self.view.lp_rows
        kept: cython.size_t = 0
        for cut in range(self.ages.size()):
            row = view.problem.num_rows + cut
            if self.doomed[row]:
                first, count = rows.start[row], rows.start[row + 1] - rows.start[row]
                columns, values = rows.index.data() + first, rows.value.data() + first
                self.pool.add(columns, values, count, view.lp_row_upper[row], -1)
            else:
                self.ages[kept] = self.ages[cut]
                kept += 1
        if kept < self.ages.size():
            self.ages.resize(kept)
            view.remove_cuts(self.doomed.data())

    @cython.cfunc
    def _report(self) -> cython.void:
        if self.view.nested:
            return
        entries = self.view.lp_rows.index.size() - self.view.problem.rows.index.size()
        summary = (
            f"{self.ages.size()} cuts with {entries} entries remain after {self.rounds} rounds"
        )
        self.view.monitor.log(5, summary)
        source: Source
        for source in self.sources:
            name = type(source.separator).__name__
            tally = f"{source.found} found, {source.used} used, {source.work} operations"
            self.view.monitor.log(6, f"{name}: {tally}")
