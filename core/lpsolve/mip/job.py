"""What the stages of one search share, and what passes from one to the next."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Protocol

import numpy as np

from lpsolve import registry
from lpsolve.mip.limits import NEVER, NO_LIMIT
from lpsolve.options import Options
from lpsolve.registry import Kind

if TYPE_CHECKING:
    from collections.abc import Callable

    from lpsolve.interfaces.search_history import History
    from lpsolve.mip.solutions.incumbents import Incumbents
    from lpsolve.mip.solutions.witness import Witness
    from lpsolve.model import Floats, Ints
    from lpsolve.monitor import Monitor
    from lpsolve.result import Basis


class Transformation(Protocol):
    """A step from a model to a smaller one: a `Reduction`, or a presolve."""

    @property
    def kept_columns(self) -> Ints | None: ...
    def restore(self, x: Floats) -> Floats: ...
    def reduce(self, x: Floats) -> Floats: ...


@dataclass(eq=False)
class SearchJob:
    """One search, through all its restarts, for solutions of `incumbents.model`."""

    incumbents: Incumbents
    options: Options
    monitor: Monitor
    run_nested: Callable[[SearchJob], None]  # the driver, for the searches that this one starts
    nested: bool = False
    nesting: int = 0  # how many searches this one is inside of
    is_part: bool = False  # it is nested, but the outer search needs its optimum
    enumerates: bool = False
    node_limit: int = NEVER
    work_limit: int = NEVER
    depth_limit: int = NO_LIMIT
    witness: Witness | None = None
    basis: Basis | None = None

    # The way from the first model to the present one.
    steps: list[Transformation] = field(default_factory=list)
    history: History | None = None
    history_columns: Ints | None = None  # for each present column, its number in `history`
    restarts: int = 0
    works_alone: bool = False  # the workers have failed
    work: int = 0  # of the stages that have ended, as is the next
    nodes: int = 0

    # The outcome.
    best_bound: float = -math.inf
    is_complete: bool = False  # nothing of interest is left unsearched
    is_exhausted: bool = False  # no node is open, though some may have been given up
    has_failed: bool = False  # a node was given up for numerical reasons
    unbounded: tuple[Floats, Floats] | None = None  # a solution and a ray

    def log(self, level: int, message: str) -> None:
        if not self.nested:
            self.monitor.log(level, message)

    def log_row(self, event: str) -> None:
        if not self.nested:
            self.monitor.log_row(event)

    def count_open_nodes_by(self, count: Callable[[], int] | None) -> None:
        if not self.nested:
            self.monitor.ledger.count_open_nodes = count

    def enter_phase(self, phase: str) -> None:
        if not self.nested:
            self.monitor.phase = phase

    def enables(self, kind: Kind) -> bool:
        """Whether the user has asked for a plugin of this kind by itself."""
        return bool(registry.switched(kind, (), self.options))

    def may_use(self, technique: str) -> bool:
        """For one that keeps an optimum but not every solution, or that changes the columns."""
        options = self.options
        needs_all = self.enumerates or self.witness is not None
        is_barred = needs_all or self.incumbents.enforcer is not None
        is_wanted = options.propagation and technique not in options.disable
        return is_wanted and not is_barred and (self.is_part or not self.nested)

    def add_step(self, step: Transformation) -> None:
        self.steps.append(step)
        if self.history_columns is not None and step.kept_columns is not None:
            # A column that presolve has added is numbered -1, and has no history.
            self.history_columns = np.append(self.history_columns, -1)[step.kept_columns]

    def restore(self, x: Floats) -> Floats:
        for step in reversed(self.steps):
            x = step.restore(x)
        return x

    def reduce(self, x: Floats) -> Floats:
        for step in self.steps:
            x = step.reduce(x)
        return x

    def column_numbers(self) -> Ints:
        """For each column of the first model, its present number or -1. Only after reductions."""
        numbers = np.full(self.incumbents.model.num_columns, -1, np.int32)
        kept = self.reduce(np.arange(float(len(numbers)))).astype(int)
        numbers[kept] = np.arange(len(kept))
        return numbers

    def first_column(self, column: int) -> int:
        """The first model's number for a column of the present one; -1 if presolve added it."""
        kept = [step.kept_columns for step in self.steps if step.kept_columns is not None]
        for columns in reversed(kept):
            column = int(columns[column])
            if column < 0:
                break
        return column

    def column_name(self, column: int) -> str:
        """The name of a column of the present model."""
        column = self.first_column(column)
        if column < 0:
            return "(a column that presolve added)"
        return self.incumbents.model.column_name(column)

    def keep_history(self, history: History, num_columns: int) -> None:
        self.history = history
        self.history_columns = np.arange(num_columns, dtype=np.int32)
