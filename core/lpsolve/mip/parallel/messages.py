"""What passes between a search and its workers: plain data, in terms of one stage's model."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from lpsolve.mip.solutions.added_rows import Rows
    from lpsolve.model import Floats, Ints, Matrix, Model
    from lpsolve.options import Options


class Changes(NamedTuple):
    """New bounds. A bound is 2 * column for a lower one, or 2 * column + 1 for an upper one."""

    bounds: Ints
    values: Floats


@dataclass(frozen=True)
class Subtrees:
    """Open nodes. Node k has the changes, and the basis words, from its start to the next."""

    bounds: Floats  # of the objective, as are the estimates
    estimates: Floats
    branchings: Ints
    change_starts: Ints
    changes: Changes
    basis_starts: Ints
    basis_words: Ints

    def __len__(self) -> int:
        return len(self.bounds)

    @property
    def best_bound(self) -> float:
        return float(self.bounds.min(initial=math.inf))


class Point(NamedTuple):
    objective: float
    x: Floats


class Observations(NamedTuple):
    """What some branches have brought on average, as in `Averages`."""

    branches: NDArray[np.intp]
    means: Floats
    counts: Floats


@dataclass(frozen=True)
class Findings:
    origin: str  # the search that made them
    conflicts: Matrix  # one in each column
    observations: list[Observations]


@dataclass(frozen=True)
class RootLp:
    """What the search has added to the model's LP, and a basis to start from."""

    cuts: Matrix  # one in each column
    cut_limits: Floats
    cut_ids: Ints
    basis_words: Ints


@dataclass(frozen=True)
class Briefing:
    version: str
    model: Model
    options: Options
    depth_limit: int
    lp: RootLp
    findings: Findings
    heuristic_records: list[tuple[int, int]]  # runs and successes
    lazy_rows: Rows | None  # None if no callback has a say in the solutions
    distinct: Ints | None  # see `Incumbents`


@dataclass(frozen=True)
class Task:
    subtrees: Subtrees
    work: int
    nodes: int  # the most that it may take, as is the next
    iterations: int
    global_changes: Changes
    incumbent: Point | None
    cutoff: float
    first_lazy_row: int  # the number of the first of the next
    lazy_rows: Rows
    news: dict[int, Findings]  # of the latest reports, by their rising numbers
    saves_memory: bool  # search depth first, so that few nodes come back


@dataclass(frozen=True)
class Report:
    subtrees: Subtrees  # what is left of the task's
    global_changes: Changes
    findings: Findings
    # A better solution than the task's. All the rest holds only if this one does. But where a
    # callback has a say it is a mere candidate, by which nothing was pruned or closed.
    incumbent: Point | None
    collected: list[Point]  # for a pool: all solutions within the cutoff
    lazy_rows: int  # how many the worker has
    lost_bound: float
    has_failed: bool
    closed_share: float
    work: int
    nodes: int
    iterations: int
    factorizations: int
