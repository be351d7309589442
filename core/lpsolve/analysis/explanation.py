"""Says why a model is infeasible, unbounded or hard to solve accurately, in the user's names."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from lpsolve.analysis.conflict import find_conflict
from lpsolve.analysis.families import family_of
from lpsolve.analysis.restrictions import Conflict, Restriction
from lpsolve.display import counted
from lpsolve.engine import pipeline
from lpsolve.errors import ModelError, OptionError
from lpsolve.files.messages import printable
from lpsolve.model import Floats, Model, default_row_name
from lpsolve.options import Options
from lpsolve.result import Result, Status
from lpsolve.validation import as_options, as_solved

# The working tolerances are 1e-7, so in a wider span the small numbers drown beside the large.
BAD_SPAN = 1e7
# More restrictions than these do not fit on a screen.
LONG_CONFLICT = 20
# A family's entry takes two lines.
SMALLEST_FAMILY = 3
NOUNS = {
    "row": "row",
    "lower": "lower bound",
    "upper": "upper bound",
    "semicontinuous": "semi-continuous variable",
    "sos": "set",
}


@dataclass(frozen=True)
class Extremes:
    """The smallest and largest nonzero magnitudes among numbers of one kind, and their places."""

    kind: str  # "coefficients", "costs", "right-hand sides" or "bounds"
    smallest: float
    smallest_place: str
    largest: float
    largest_place: str

    @property
    def is_badly_scaled(self) -> bool:
        """Whether they span too much, among themselves or against one."""
        return max(self.largest, 1.0) > BAD_SPAN * min(self.smallest, 1.0)


@dataclass(frozen=True, eq=False)
class Explanation:
    """Print it for the whole story.

    An infeasible model has a `conflict`. For an unbounded one, `ray` maps the names of the columns
    that can move for ever to their rates.
    """

    status: Status
    conflict: Conflict | None
    ray: dict[str, float] | None
    extremes: tuple[Extremes, ...]

    def __str__(self) -> str:
        return self.text()

    def text(self, *, grouped: bool = True) -> str:
        """If `grouped`, a long conflict gives each family of names one entry."""
        lines: list[str] = []
        if self.conflict is not None:
            lines += _conflict_lines(self.conflict, grouped)
        if self.ray is not None:
            lines += _ray_lines(self.ray)
        if self.status == Status.ACCURACY or any(kind.is_badly_scaled for kind in self.extremes):
            lines += _extremes_lines(self.extremes)
        nothing = (
            "Nothing to explain: no conflict, no unbounded ray and no extreme number was found."
        )
        return "\n".join(map(printable, lines)) or nothing


def explain(
    model: Model,
    options: Options | None = None,
    *,
    result: Result | None = None,
    time_limit: float = 55.0,
) -> Explanation:
    """Explain the `result` of `model`, which is solved first if none is given.

    After `time_limit` seconds the search for a conflict ends with one that is not yet minimal.
    """
    options = as_options(options)
    if not time_limit >= 0:
        raise OptionError(f"time_limit must be zero or more seconds, not {time_limit!r}")
    if result is None:
        result = pipeline.solve(model, options)
    elif (result.model.num_rows, result.model.num_columns) != (model.num_rows, model.num_columns):
        raise ModelError("the result belongs to another model")
    conflict = ray = None
    if result.status == Status.INFEASIBLE:
        conflict = find_conflict(as_solved(model, options), options, time_limit, result.farkas)
    if result.ray is not None:
        rates = result.ray / np.abs(result.ray).max()
        ray = {model.column_name(int(j)): float(rates[j]) for j in np.flatnonzero(rates)}
    return Explanation(result.status, conflict, ray, tuple(_find_extremes(model)))


def _find_extremes(model: Model) -> Iterator[Extremes]:
    matrix, rows, columns = model.matrix, model.num_rows, model.num_columns

    def entry_place(entry: int) -> str:
        column = int(matrix.start.searchsorted(entry, side="right")) - 1
        return f"{model.column_name(column)} in {model.row_name(matrix.index[entry])}"

    sides = np.concatenate([model.row_lower, model.row_upper])
    bounds = np.concatenate([model.column_lower, model.column_upper])
    kinds: list[tuple[str, Floats, Callable[[int], str]]] = [
        ("coefficients", matrix.value, entry_place),
        ("costs", model.objective, model.column_name),
        ("right-hand sides", sides, lambda k: model.row_name(k % rows)),
        ("bounds", bounds, lambda k: model.column_name(k % columns)),
    ]
    for kind, values, place in kinds:
        counting = np.flatnonzero((values != 0) & np.isfinite(values))
        if len(counting):
            sizes = np.abs(values[counting])
            low, high = int(counting[sizes.argmin()]), int(counting[sizes.argmax()])
            yield Extremes(kind, float(sizes.min()), place(low), float(sizes.max()), place(high))


def _conflict_lines(conflict: Conflict, grouped: bool) -> Iterator[str]:
    count = len(conflict.restrictions)
    if count == 1:
        yield "The model is infeasible, because this restriction cannot hold:"
    else:
        yield f"The model is infeasible, because these {count} restrictions cannot all hold:"
    integers = []
    for family, members in _families(conflict, grouped and count > LONG_CONFLICT):
        first = members[0]
        if first.kind == "integer":
            integers.append(first.name if len(members) == 1 else f"{family} ({len(members)})")
        elif len(members) == 1:
            yield f"  {first.text}"
        else:
            yield f"  {family}: {counted(len(members), NOUNS[first.kind])}"
            yield f"    such as {first.text}"
    if integers:
        yield f"  int {', '.join(integers)};"
    if not conflict.minimal:
        yield "This set is not yet minimal: not every member could be proven to be needed."
    elif count > 1:
        yield "The set is irreducible: without any one of them, the rest can hold."


def _families(conflict: Conflict, grouped: bool) -> Iterator[tuple[str, list[Restriction]]]:
    """The members in their order, with each large family in the place of its first member."""
    families: dict[tuple[str, str], list[Restriction]] = {}
    keys = [(member.kind, family_of(member.name)) for member in conflict.restrictions]
    for key, member in zip(keys, conflict.restrictions, strict=True):
        families.setdefault(key, []).append(member)
    for key, member in zip(keys, conflict.restrictions, strict=True):
        # Rows without names have nothing in common.
        is_unnamed = member.kind == "row" and key[1] == family_of(default_row_name(0))
        if not grouped or is_unnamed or len(families[key]) < SMALLEST_FAMILY:
            yield member.name, [member]
        elif member is families[key][0]:
            yield key[1], families[key]


def _ray_lines(ray: dict[str, float]) -> Iterator[str]:
    yield (
        "The model is unbounded: the objective improves for ever, and no row or bound is met, "
        f"along this direction in {counted(len(ray), 'variable')}:"
    )
    for name, rate in ray.items():
        yield f"  {name} {'rises' if rate > 0 else 'falls'} by {abs(rate):.6g}"


def _extremes_lines(extremes: tuple[Extremes, ...]) -> Iterator[str]:
    yield "The smallest and largest numbers of the model, in absolute value:"
    for kind in extremes:
        yield (
            f"  {kind.kind}: {kind.smallest:g} ({kind.smallest_place}) to "
            f"{kind.largest:g} ({kind.largest_place})"
            + (", badly scaled" if kind.is_badly_scaled else "")
        )
    yield "Other units, or a smaller big-M, make a model faster and safer to solve."
