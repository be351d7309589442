"""The conformance suites of separators and propagators, whose mistakes make answers wrong.

A spy notes each cut and each deduction, with the bounds that it may rest on. Plain branch and
bound then looks for a solution within those bounds that contradicts it.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from lpsolve.engine.pipeline import solve
from lpsolve.interfaces.domain.holes import within
from lpsolve.interfaces.propagator import NO_BOUND, Deductions, Propagator
from lpsolve.interfaces.search import SearchView
from lpsolve.interfaces.separator import CutSink, Separator
from lpsolve.mip.cuts.pool import cuts_in
from lpsolve.model import Floats, Model
from lpsolve.native.tolerances import NEAR
from lpsolve.registry import Kind
from lpsolve.result import Status
from lpsolve.testing.search import BARE, SearchSuite

__all__ = ["PropagatorSuite", "SeparatorSuite"]

# So many claims of each model are tried, evenly spaced. Each takes a solve.
MOST_CLAIMS = 25


@dataclass(frozen=True, eq=False)
class Claim:
    """Every solution of the model within the cutoff has  coefficients @ x <= limit."""

    model: Model
    cutoff: float
    coefficients: Floats
    limit: float

    def counterexample(self) -> Floats | None:
        model = self.model
        rows = np.zeros((model.num_rows + 1, model.num_columns))
        rows[model.matrix.index, model.matrix.entry_columns()] = model.matrix.value
        rows[-1] = model.objective
        room = self.cutoff - model.objective_constant
        sides = np.append(model.row_lower, -np.inf), np.append(model.row_upper, room)
        shape = Model.from_arrays(self.coefficients, rows, *sides, maximize=True)
        kept = ("column_lower", "column_upper", "integer", "semicontinuous", "sos")
        result = solve(replace(shape, **{name: getattr(model, name) for name in kept}), BARE)
        allowed = NEAR * (1 + np.abs(self.coefficients).max(initial=0.0))
        is_wrong = result.status == Status.UNBOUNDED or result.objective > self.limit + allowed
        return result.x if is_wrong else None


class DeductionSuite(SearchSuite):
    def test_excludes_no_solution(self) -> None:
        count = 0
        for number, claims in enumerate(self._claims()):
            count += len(claims)
            for claim in claims[:: len(claims) // MOST_CLAIMS + 1]:
                x = claim.counterexample()
                said = f"{claim.coefficients.tolist()} @ x <= {claim.limit}"
                assert x is None, f"model {number}, as prepared: {said} excludes {x}"
        assert count > 0, "it found nothing; `models` should give it some where it can"

    def _claims(self) -> Iterator[list[Claim]]:
        for model in self.models():
            spy = self._spy()
            # Propagation by the rows would leave a propagator little to find, or to get wrong.
            is_separator = self.kind is Kind.SEPARATOR
            solve(model, replace(self.options(), enable=(spy,), propagation=is_separator))
            yield spy.claims

    def _spy(self) -> _SeparatorSpy | _PropagatorSpy:
        return (_SeparatorSpy if self.kind is Kind.SEPARATOR else _PropagatorSpy)(self._create())


class SeparatorSuite(DeductionSuite):
    """A cut must hold within the global bounds."""

    kind, base = Kind.SEPARATOR, Separator


class PropagatorSuite(DeductionSuite):
    """A deduction must follow from the global bounds and those in its reason alone."""

    kind, base = Kind.PROPAGATOR, Propagator


class _SeparatorSpy(Separator):
    def __init__(self, separator: Separator) -> None:
        self.separator = separator
        self.claims: list[Claim] = []

    def start(self, view: SearchView) -> None:
        self.separator.start(view)

    def separate(self, view: SearchView, sink: CutSink) -> None:
        self.separator.separate(view, sink)
        model = within(view.problem.model, *view.get_global_bounds())
        cuts, limits = cuts_in(sink)
        rows = np.zeros((len(limits), model.num_columns))
        rows[cuts.entry_columns(), cuts.index] = cuts.value
        self.claims += [Claim(model, view.cutoff, *cut) for cut in zip(rows, limits, strict=True)]


class _PropagatorSpy(Propagator):
    def __init__(self, propagator: Propagator) -> None:
        self.propagator = propagator
        self.claims: list[Claim] = []

    def start(self, view: SearchView) -> None:
        self.propagator.start(view)

    def propagate(self, view: SearchView, deductions: Deductions) -> None:
        self.propagator.propagate(view, deductions)
        # Each array holds a column's lower and upper bound in turn, as bounds are numbered.
        local = np.column_stack(view.get_local_bounds()).ravel()
        for bound, value, because in deductions.found:
            bounds = np.column_stack(view.get_global_bounds()).ravel()
            used = slice(None) if because is None else list(because)
            bounds[used] = local[used]
            model = within(view.problem.model, bounds[0::2], bounds[1::2])
            coefficients, limit = np.zeros(model.num_columns), -1.0
            if bound != NO_BOUND:
                column, is_upper = divmod(bound, 2)
                coefficients[column], limit = (1.0, value) if is_upper else (-1.0, -value)
            self.claims.append(Claim(model, view.cutoff, coefficients, limit))
