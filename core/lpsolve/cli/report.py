"""The report on stdout, in lp_solve 5.5.2.5's layout. Programs parse it, so every byte counts."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain, compress
from typing import TYPE_CHECKING

import numpy as np

from lpsolve.files.names import column_names, row_names
from lpsolve.files.numbers import INFINITE
from lpsolve.flags.request import CONSTRAINTS, OBJECTIVE, VARIABLES, Request
from lpsolve.model import Floats, Model
from lpsolve.places import row_sizes
from lpsolve.result import Result, Status

if TYPE_CHECKING:
    from lpsolve.analysis.sensitivity_classic import ClassicSensitivity

STATUS_LINES = {
    Status.SUBOPTIMAL: "Suboptimal solution",
    Status.INFEASIBLE: "This problem is infeasible",
    Status.UNBOUNDED: "This problem is unbounded",
    Status.INTERRUPTED: "User aborted",
    Status.TIMEOUT: "Timeout",
    Status.NO_SOLUTION_FOUND: "lp_solve failed",
    Status.ACCURACY: "Accuracy error",
}
NAME_WIDTH = 20
# A sum that is this small beside its terms is rounding error, and is printed as 0.
CANCELLATION = 1e-13
PRINTED_AS_ZERO = 1e-11  # as in lp_solve
# Eight decimals would hide a smaller objective, so it is printed with an exponent.
SMALL_OBJECTIVE = 1e-5
# Later digits are rounding error, which must not decide whether 13781.25 prints with .2 or .3.
TRUSTED_DIGITS = 12
LINES_AT_ONCE = 20_000


def solution_report(result: Result, job: Request) -> Iterator[str]:
    """What -S1 to -S3 print."""
    if job.detail >= OBJECTIVE and result.status != Status.OPTIMAL:
        yield STATUS_LINES[result.status] + "\n"
    if result.has_solution:
        yield from _solution(result, job)


def _solution(result: Result, job: Request) -> Iterator[str]:
    model = result.model
    if job.detail >= OBJECTIVE:
        yield _objective(model, result.objective, result.x, job)
    if job.detail >= VARIABLES:
        yield from _values("variables", column_names(model), result.x, job)
    if job.detail >= CONSTRAINTS:
        sizes = row_sizes(model, result.x)
        values = np.where(np.abs(result.row_values) <= CANCELLATION * sizes, 0, result.row_values)
        yield from _values("constraints", row_names(model), values, job)


def pool_report(result: Result, job: Request) -> Iterator[str]:
    """The solutions after the best one, each in the layout of the first."""
    for number, other in enumerate(result.solutions[1:], 2):
        if job.detail >= OBJECTIVE:
            yield f"\nSolution {number} of {len(result.solutions)}:\n"
        yield from _solution(other, job)


def improved_report(model: Model, objective: float, x: Floats, job: Request) -> Iterator[str]:
    """What -i prints for each better solution."""
    yield _objective(model, objective, x, job)
    yield from _values("variables", column_names(model), x, job)


def sensitivity_report(model: Model, figures: ClassicSensitivity, job: Request) -> Iterator[str]:
    """What -S4 adds."""
    columns, digits = column_names(model), job.digits or 7
    width = max(15, digits + 7)
    yield "\nObjective function limits:\n"
    yield f"{'':{NAME_WIDTH + 2}}{'From':>{width}} {'Till':>{width}} {'FromValue':>{width}}\n"
    cells = " " + f" %{width}.{digits}g" * 3
    yield from _table(
        cells, digits, columns, figures.cost_from, figures.cost_till, figures.from_value
    )
    yield "\nDual values with from - till limits:\n"
    yield f"{'':{NAME_WIDTH + 2}}{'Dual value':>{width}} {'From':>{width}} {'Till':>{width}}\n"
    names = row_names(model) + columns
    yield from _table(cells, digits, names, figures.dual, figures.dual_from, figures.dual_till)


def _objective(model: Model, objective: float, x: Floats, job: Request) -> str:
    size = float(np.abs(model.objective * x).sum())
    if abs(objective) <= max(CANCELLATION * size, PRINTED_AS_ZERO):
        objective = 0.0
    if job.digits is not None:
        text = f"{objective:.{job.digits}g}"
    else:
        text = f"{objective:.8f}" if abs(objective) > SMALL_OBJECTIVE else f"{objective:g}"
    return f"\nValue of objective function: {text}\n"


def _values(title: str, names: Sequence[str], values: Floats, job: Request) -> Iterator[str]:
    digits = job.digits or 6
    cells = f" %{max(12, digits + 6)}.{digits}g"
    yield f"\nActual values of the {title}:\n"
    yield from _table(cells, digits, names, values, skip_zeros=job.improved == "nonzero")


def _table(
    cells: str, digits: int, names: Sequence[str], *arrays: Floats, skip_zeros: bool = False
) -> Iterator[str]:
    """A line for each name. One format operation does thousands, which is much the fastest way."""
    arrays = tuple(_printable(array, digits) for array in arrays)
    if skip_zeros:
        kept = arrays[0] != 0
        names = list(compress(names, kept.tolist()))
        arrays = tuple(array[kept] for array in arrays)
    line = "%s" + cells + "\n"
    for start in range(0, len(names), LINES_AT_ONCE):
        part = slice(start, start + LINES_AT_ONCE)
        labels, template = names[part], line
        if "".join(labels).isascii():
            template = line.replace("%s", f"%-{NAME_WIDTH}s")
        else:
            labels = [padded(label, NAME_WIDTH) for label in labels]
        numbers = [array[part].tolist() for array in arrays]
        yield (
            template * len(labels) % tuple(chain.from_iterable(zip(labels, *numbers, strict=True)))
        )


def _printable(values: Floats, digits: int) -> Floats:
    values = np.where(np.isinf(values), np.copysign(INFINITE, values), values)
    sizes = np.abs(values)
    if digits < TRUSTED_DIGITS:
        exponents = np.floor(np.log10(np.maximum(sizes, PRINTED_AS_ZERO)))
        shift = 10.0 ** np.maximum(TRUSTED_DIGITS - 1 - exponents, 0)
        values = np.rint(values * shift) / shift
    return np.where(sizes <= PRINTED_AS_ZERO, 0.0, values)


def padded(name: str, width: int) -> str:
    """A name filled to a width in bytes, as C does it: programs cut the lines at byte offsets."""
    return name + " " * (width - len(name.encode(errors="backslashreplace")))
