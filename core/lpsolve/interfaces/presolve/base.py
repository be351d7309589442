"""The base class of presolve passes, and the plain data that they exchange with the core."""

from __future__ import annotations

import enum
from typing import TYPE_CHECKING, ClassVar, NamedTuple, Protocol

if TYPE_CHECKING:
    from lpsolve.interfaces.presolve.workspace import Workspace
    from lpsolve.model import Bools, Floats, Ints, Model


class Outcome(enum.Enum):
    """What one run of a pass came to."""

    DID_NOT_RUN = enum.auto()  # the pass does not apply to this model; it is not called again
    FOUND_NOTHING = enum.auto()
    CHANGED = enum.auto()
    INFEASIBLE = enum.auto()
    UNBOUNDED = enum.auto()  # the model is unbounded, unless it is infeasible


class Stage(enum.IntEnum):
    """When a pass runs. Each stage waits until the earlier ones have nothing left to do."""

    QUEUED = 0  # looks only at `next_row` and `next_column`; runs after every change
    SWEEP = 1  # reads the whole model; runs again once enough has changed
    COSTLY = 2  # as SWEEP, but it takes many times as long, and so runs less often
    FINAL = 3  # runs once, and nothing runs again after it


class PresolvePass:
    """One kind of reduction. Override `run`."""

    stage: ClassVar[Stage] = Stage.SWEEP

    def run(self, workspace: Workspace) -> Outcome:
        """Reduce the minimisation in `workspace`, and return `workspace.outcome()`.

        Some optimum must survive, and every optimum if `workspace.keep_ties`. Protected columns
        stay as they are. If `workspace.is_lp`, undoing the changes must turn any optimal basis
        into an optimal basis.
        """
        raise NotImplementedError


class Snapshot(NamedTuple):
    """A copy of what is left in a workspace, for passes that work on whole arrays."""

    model: Model  # without names
    rows: Ints  # the workspace's number for each row of `model`
    columns: Ints
    protected: Bools  # by column of `model`


class Relaxation(Protocol):
    """A model's rows and bounds, as an LP that is kept ready to be solved again."""

    @property
    def work(self) -> int:
        """A measure of the operations so far."""

    def minimize(self, costs: Floats) -> Floats | None:
        """A point that minimises `costs`, or None if the simplex method found none."""

    def proven_minimum(self, costs: Floats) -> float:
        """A bound that `costs` cannot fall below, however inaccurate the LP is; it may be -inf.

        It is cheap just after `minimize(costs)`.
        """
