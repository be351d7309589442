"""Restates indicator constraints in terms that the search knows, and takes its answer back.

Each finite side  a x <= u  of a row that holds while `on` is 1 becomes one of

    a x <= u + M (1 - on)                       where bounds give a small M
    a x - s <= u,  s >= 0,  SOS1 {s, on}        elsewhere; this needs no bound at all

Both are exact, as the search puts whole values in place before it accepts a solution. The user's
rows and columns keep their numbers, and all that is added comes after them. The answer is checked
against the user's own model, so it does not rest on any of this.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from lpsolve.check.answers import check_mip, check_search_bound
from lpsolve.check.discrete import relaxation
from lpsolve.check.verdict import Grade, Verdict
from lpsolve.engine.indicators_reach import Sides, implied_bounds
from lpsolve.engine.retry import polish
from lpsolve.model import (
    Floats,
    Ints,
    Model,
    SosSet,
    indicator_arrays,
    row_kinds_from_bounds,
)
from lpsolve.model_arrays import from_triplets
from lpsolve.monitor import Monitor
from lpsolve.options import Options
from lpsolve.places import resized_basis
from lpsolve.result import Basis

# M is small while the terms that it is summed from stay within this multiple of the row's smallest
# coefficient. The rounding of u + M then moves no column by more than 1e-10.
LARGEST_SPAN = 1e6
# M is rounded up to so many binary digits, or to a whole number. That keeps whole rows whole, and
# keeps the noise of a difference from becoming a coefficient.
M_DIGITS = 7


def restated(
    model: Model, basis: Basis | None, start: Floats | None
) -> tuple[Model, Basis | None, Floats | None]:
    """What to search in place of these. The search finds the values that the start lacks."""
    problem = without_indicators(model)
    if start is not None:
        start = np.pad(start, (0, problem.num_columns - len(start)), constant_values=np.nan)
    return problem, resized_basis(basis, problem), start


def without_indicators(model: Model) -> Model:
    """A model whose solutions are those of `model` in its first columns."""
    rows, columns, whens = indicator_arrays(model)
    owner = np.full(model.num_rows, -1)
    owner[rows] = np.arange(len(rows))
    sides = Sides.of(model, owner >= 0)
    binaries, whens = columns[owner[sides.rows]], whens[owner[sides.rows]]
    big_m = _big_m(model, sides)
    is_set = np.isinf(big_m)
    big_m[is_set] = 0.0

    # A row becomes its first side, and a second side gets a row of its own.
    is_second = (sides.signs < 0) & np.isfinite(model.row_upper[sides.rows])
    places = np.where(is_second, model.num_rows + np.cumsum(is_second) - 1, sides.rows)
    # A set can only hold a column at zero, so "on while 0" needs the binary's complement.
    negated, which = np.unique(binaries[is_set & (whens == 0)], return_inverse=True)
    slacks = model.num_columns + np.arange(is_set.sum())
    complements = model.num_columns + len(slacks) + np.arange(len(negated))
    links = model.num_rows + is_second.sum() + np.arange(len(negated))
    ons = binaries[is_set]
    ons[whens[is_set] == 0] = complements[which]

    added_rows = np.ones(is_second.sum() + len(links))
    lower, upper = np.append(model.row_lower, added_rows), np.append(model.row_upper, added_rows)
    limits = sides.limits + big_m * whens
    lower[places] = np.where(sides.signs < 0, 0.0 - limits, -np.inf)
    upper[places] = np.where(sides.signs > 0, limits, np.inf)
    copied = is_second[sides.owners]
    entries = zip(
        (model.matrix.index, model.matrix.entry_columns(), model.matrix.value),
        (places[sides.owners[copied]], sides.columns[copied], -sides.values[copied]),
        (places, binaries, sides.signs * big_m * (2 * whens - 1)),
        (places[is_set], slacks, -sides.signs[is_set]),
        (links, negated, np.ones(len(links))),
        (links, complements, np.ones(len(links))),
        strict=True,
    )
    is_complement = np.repeat([False, True], [len(slacks), len(complements)])
    zeros = np.zeros(len(is_complement))
    return replace(
        model,
        objective=np.append(model.objective, zeros),
        matrix=from_triplets(
            len(lower), model.num_columns + len(zeros), *map(np.concatenate, entries)
        ),
        row_lower=lower,
        row_upper=upper,
        row_kinds=row_kinds_from_bounds(lower, upper),
        column_lower=np.append(model.column_lower, zeros),
        column_upper=np.append(model.column_upper, np.where(is_complement, 1.0, np.inf)),
        integer=np.append(model.integer, is_complement),
        semicontinuous=np.append(model.semicontinuous, zeros != 0),
        sos=(*model.sos, *_sets(model, sides.rows[is_set], slacks.tolist(), ons.tolist())),
        indicators=(),
        # The check names what fails in the user's words.
        row_names=[
            *map(model.row_name, [*range(model.num_rows), *sides.rows[is_second]]),
            *[""] * len(links),
        ],
        column_names=model.column_names and [*model.column_names, *[""] * len(zeros)],
    )


def _big_m(model: Model, sides: Sides) -> Floats:
    """By how much each side can be passed, or a little more. Infinite where that is not small."""
    with np.errstate(over="ignore", invalid="ignore"):
        terms = sides.largest_terms(*implied_bounds(relaxation(model), model.integer))
        smallest = np.full(len(sides.rows), np.inf)
        np.minimum.at(smallest, sides.owners, np.abs(sides.values))
        smallest[np.isinf(smallest)] = 1.0  # an empty row
        is_small = sides.total(np.abs(terms)) + np.abs(sides.limits) <= LARGEST_SPAN * smallest
        excess = np.where(is_small, np.maximum(sides.total(terms) - sides.limits, 0.0), 0.0)
    step = np.ldexp(1.0, np.frexp(np.maximum(excess, smallest))[1] - M_DIGITS).clip(max=1.0)
    return np.where(is_small, np.ceil(excess / step) * step, np.inf)


def _sets(model: Model, rows: Ints, slacks: list[int], ons: list[int]) -> list[SosSet]:
    """The slack comes first: where both members are zero, the search leaves the first one free."""
    priority = max((sos.priority for sos in model.sos), default=0)
    return [
        SosSet(model.row_name(row), 1, (slack, on), (1.0, 2.0), priority)
        for row, slack, on in zip(rows.tolist(), slacks, ons, strict=True)
    ]


def taken_back(model: Model, verdict: Verdict, options: Options, monitor: Monitor) -> Verdict:
    """The verdict on a minimisation with indicators, from that on its restatement."""
    found = verdict.solution
    if verdict.grade == Grade.FAILED:
        return verdict
    if found.x is None:
        # A proof for the restated rows says nothing about the user's.
        return replace(verdict, solution=replace(found, basis=None, farkas=None))
    own = slice(model.num_columns)
    solution = replace(
        found,
        x=found.x[own],
        ray=None if found.ray is None else found.ray[own],
        duals=None,
        basis=resized_basis(found.basis, model),
    )
    if found.duals is None:  # as for a point that a callback has accepted, which must not move
        checked = check_search_bound(check_mip(model, solution, options.accuracy), options)
    else:
        checked, _ = polish(model, solution, options, monitor)
    return replace(checked, note=checked.note or verdict.note)
