"""The order in which passes run, and when to stop.

Queued passes run until nothing is left for them. Then the next sweep that is due runs, and the
queued passes clear up after it; a costly pass runs only when no sweep is due. A sweep is due once
the changes since its last run reach a share of the model's size, and each fruitless run raises
that share. With a cap on the number of runs, the total cost stays near linear in the nonzeros.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, TypeAlias

from lpsolve import registry
from lpsolve.errors import PluginError
from lpsolve.hookspecs import Plugin
from lpsolve.interfaces.presolve import Outcome, PresolvePass, Stage, Workspace
from lpsolve.registry import Kind

if TYPE_CHECKING:
    from lpsolve.monitor import Monitor
    from lpsolve.presolve.run import Presolved

Observer: TypeAlias = Callable[[str, "Presolved"], object]

# By stage: the share of the rows and columns that must change before a pass runs again,
DUE_SHARE = (0.0, 0.005, 0.02, 0.0)
# and how often it may run. Queued passes get this many runs for each row and column, which only
# two passes that undo each other's work can use up.
MOST_RUNS = (10, 12, 4, 1)
BACK_OFF = 8.0
LOG_LEVEL = 4


class Slot:
    """A pass, with its place in the queues and its record so far."""

    def __init__(self, choice: object, size: int) -> None:
        self.choice = registry.find(Kind.PRESOLVE, choice) if isinstance(choice, str) else choice
        self.reduction = registry.create(Kind.PRESOLVE, self.choice, PresolvePass)
        self.name, self.priority = type(self.reduction).__name__, 0
        if isinstance(self.choice, Plugin):
            self.name, self.priority = self.choice.name, self.choice.priority
        self.stage = self.reduction.stage
        if not isinstance(self.stage, Stage):
            raise self.blame(f"has {self.stage!r} for its stage, which is not a Stage")
        self.due_share = DUE_SHARE[self.stage]
        self.runs_left = MOST_RUNS[self.stage] * (size + 1 if self.stage is Stage.QUEUED else 1)
        self.due_at = 0.0  # a value of Workspace.changes
        self.cursors = (0, 0)
        self.applies = True
        self.runs = self.rows = self.columns = self.nonzeros = self.changes = 0

    def blame(self, fault: str) -> PluginError:
        return PluginError(f"{registry.describe(Kind.PRESOLVE, self.choice)} {fault}")


class Loop:
    def __init__(self, workspace: Workspace, choices: Iterable[object], monitor: Monitor) -> None:
        self.workspace = workspace
        self.monitor = monitor
        # A sub-search shares the monitor, but has quieter options.
        self.is_logged = workspace.options.verbosity >= LOG_LEVEL
        self.after_change: Callable[[str], object] | None = None
        self.outcome = workspace.outcome()
        self.stopped = self.outcome in (Outcome.INFEASIBLE, Outcome.UNBOUNDED)
        size = workspace.num_rows + workspace.num_columns
        slots: dict[object, Slot] = {}
        for choice in choices:
            slot = Slot(choice, size)
            slots.setdefault(slot.name if isinstance(choice, str) else id(choice), slot)
        self.slots = sorted(slots.values(), key=lambda slot: (slot.stage, -slot.priority))

    def run(self) -> Outcome:
        """Returns INFEASIBLE or UNBOUNDED if a pass decided the model."""
        before = self._size()
        queued, sweeps, costly, final = (
            [slot for slot in self.slots if slot.stage is stage] for stage in Stage
        )
        self._drain(queued)
        while self._round(sweeps, queued) or self._round(costly, queued):
            pass
        self._round(final, [])
        if self.is_logged:
            self._report(before)
        return self.outcome

    def _drain(self, queued: list[Slot]) -> None:
        changes = -1
        while changes != self.workspace.changes:
            changes = self.workspace.changes
            for slot in queued:
                self._run_if_due(slot)

    def _round(self, slots: list[Slot], queued: list[Slot]) -> bool:
        """Run those that are due, and tell whether anything changed."""
        changed = False
        for slot in slots:
            if self._run_if_due(slot):
                changed = True
                self._drain(queued)
        return changed

    def _run_if_due(self, slot: Slot) -> bool:
        workspace = self.workspace
        changes = workspace.changes
        if changes < slot.due_at or not slot.runs_left or self.stopped:
            return False
        rows, columns, nonzeros = workspace.rows_left, workspace.columns_left, workspace.nonzeros
        started = self.monitor.seconds()
        self._call(slot)
        slot.runs += 1
        slot.runs_left -= 1
        made = workspace.changes - changes
        self.monitor.ledger.record(
            Kind.PRESOLVE.noun, slot.name, self.monitor.seconds() - started, made
        )
        if not made:
            slot.due_share *= BACK_OFF
        # A queued pass has already seen its own changes; a sweep may gain from them.
        seen = workspace.changes if slot.stage is Stage.QUEUED else changes
        slot.due_at = seen + max(1.0, slot.due_share * (rows + columns))
        if made:
            slot.changes += made
            slot.rows += rows - workspace.rows_left
            slot.columns += columns - workspace.columns_left
            slot.nonzeros += nonzeros - workspace.nonzeros
            if self.after_change is not None:
                self.after_change(slot.name)
        return made > 0

    def _call(self, slot: Slot) -> None:
        workspace = self.workspace
        workspace._begin_pass(*slot.cursors)
        outcome = slot.reduction.run(workspace)
        slot.cursors = workspace._cursors()
        if type(outcome) is not Outcome:
            raise slot.blame(f"returned {outcome!r}, which is not an Outcome")
        if outcome is Outcome.DID_NOT_RUN:
            slot.applies = slot.runs > 0
            slot.runs_left = 1
        elif outcome is Outcome.INFEASIBLE:
            workspace.declare_infeasible()
        elif outcome is Outcome.UNBOUNDED:
            workspace.declare_unbounded()
        if workspace.spend(workspace.nonzeros if slot.stage else 1):
            self.stopped = True
            self.outcome = workspace.outcome()
            if self.is_logged and self.outcome in (Outcome.INFEASIBLE, Outcome.UNBOUNDED):
                doubt = "" if self.outcome is Outcome.INFEASIBLE else " or unbounded"
                self.monitor.log(LOG_LEVEL, f"presolve {slot.name}: the model is infeasible{doubt}")

    def _size(self) -> str:
        left = self.workspace
        return f"{left.rows_left} rows, {left.columns_left} columns, {left.nonzeros} nonzeros"

    def _report(self, before: str) -> None:
        for slot in self.slots:
            if not slot.applies:
                result = "does not apply to this model"
            elif not slot.changes:
                result = "found nothing" if slot.runs else "did not run"
            else:
                result = (
                    f"removed {slot.rows} rows, {slot.columns} columns, {slot.nonzeros} nonzeros"
                    f" ({slot.changes} edits)"
                )
            level = LOG_LEVEL if slot.changes else LOG_LEVEL + 1
            self.monitor.log(level, f"presolve {slot.name}: {result}")
        self.monitor.log(LOG_LEVEL, f"presolve: from {before} to {self._size()}")
