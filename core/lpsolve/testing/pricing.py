"""The conformance suite for pricing rules. In a pytest file:

class TestMyRule(PricingSuite):
    rule = MyRule  # a class, a factory, or an installed name

The rule runs in the real simplex method, on models whose optima are known by construction.
"""

from __future__ import annotations

import itertools
from dataclasses import replace
from typing import ClassVar

import numpy as np
import pytest

from lpsolve import registry
from lpsolve.engine.pipeline import solve
from lpsolve.interfaces.candidates import Candidates
from lpsolve.interfaces.pricing import PricingRule
from lpsolve.interfaces.simplex_state import SimplexState
from lpsolve.model import Model
from lpsolve.options import Options, PluginChoice, SimplexMethod
from lpsolve.result import Result, Status
from lpsolve.testing._samples import INF, dense_model, planted_lp

__all__ = ["PricingSuite"]

for_both_methods = pytest.mark.parametrize("method", ["dual", "primal"])


class _Watcher(PricingRule):
    """Passes each call on to a rule, and notes where the rule breaks its contract."""

    def __init__(self, rule: PricingRule) -> None:
        self.rule = rule
        self.faults: list[str] = []
        self.choices: list[int] = []
        self.accepted = self.rejected = 0

    def configure(self, options: Options) -> None:
        self.rule.configure(options)

    def start_dual(self, state: SimplexState) -> None:
        self.rule.start_dual(state)

    def choose_leaving(self, state: SimplexState) -> int:
        return self._checked("choose_leaving", self.rule.choose_leaving(state), state.rows)

    def accept_leaving(self, state: SimplexState) -> bool:
        accepts = bool(self.rule.accept_leaving(state))
        self.accepted += accepts
        self.rejected += not accepts
        return accepts

    def update_dual(self, state: SimplexState) -> None:
        self.rule.update_dual(state)
        self._check_weights("update_dual", state.rows)

    def start_primal(self, state: SimplexState) -> None:
        self.rule.start_primal(state)

    def choose_entering(self, state: SimplexState) -> int:
        return self._checked("choose_entering", self.rule.choose_entering(state), state.columns)

    def update_primal(self, state: SimplexState) -> None:
        self.rule.update_primal(state)
        self._check_weights("update_primal", state.columns)

    def _checked(self, method: str, choice: int, candidates: Candidates) -> int:
        allowed = np.flatnonzero(candidates.violations).tolist() or [-1]
        if choice not in allowed:
            self.faults.append(f"{method} gave {choice!r}, where the choices were {allowed}")
            choice = allowed[0]
        self.choices.append(choice)
        return choice

    def _check_weights(self, method: str, candidates: Candidates) -> None:
        weights = candidates.weights
        if not (np.isfinite(weights) & (weights > 0)).all():
            self.faults.append(f"{method} left a weight that is not positive and finite")


class PricingSuite:
    rule: ClassVar[PluginChoice]

    @for_both_methods
    @pytest.mark.parametrize("tied_share", [0.0, 0.7], ids=["plain", "degenerate"])
    def test_reaches_the_optimum(self, method: SimplexMethod, tied_share: float) -> None:
        for seed, size in enumerate([(1, 1), (3, 9), (12, 5), (25, 40), (40, 30)]):
            model, optimum = planted_lp(seed, *size, tied_share)
            assert self._solve(model, method).objective == pytest.approx(optimum, abs=1e-6)

    @for_both_methods
    def test_survives_a_factorization_in_every_iteration(self, method: SimplexMethod) -> None:
        model, optimum = planted_lp(7, 20, 30, 0.2)
        result = self._solve(model, method, Options(max_updates=1))
        assert result.objective == pytest.approx(optimum, abs=1e-6)

    @for_both_methods
    def test_infeasible_and_unbounded_models(self, method: SimplexMethod) -> None:
        infeasible = dense_model([1, 2], [[1, 1], [2, 1]], ([5, -INF], [INF, 4]))
        unbounded = dense_model([-1, -2], [[1, -1], [-2, 1]], (-INF, 4))
        assert self._solve(infeasible, method).status == Status.INFEASIBLE
        assert self._solve(unbounded, method).status == Status.UNBOUNDED

    def test_follows_a_tree_search(self) -> None:
        """There the basis jumps, and cuts change the number of rows."""
        rng = np.random.default_rng(0)
        points = np.array(list(itertools.product((0, 1), repeat=12)))
        for _ in range(4):
            weights, profits = rng.integers(5, 40, (4, 12)), rng.integers(10, 60, 12)
            room = weights.sum(axis=1) // 2
            best = (points @ profits)[(points @ weights.T <= room).all(axis=1)].max()
            model = dense_model(-profits, weights, (-INF, room), (0, 1), integer=np.ones(12, bool))
            assert self._solve(model, "dual").objective == pytest.approx(-best)

    @for_both_methods
    def test_the_same_solve_makes_the_same_choices(self, method: SimplexMethod) -> None:
        """Also for an object that has solved another model, as a user's own may have."""
        model, other = planted_lp(1, 25, 40, 0.2)[0], planted_lp(2, 9, 60, 0.2)[0]
        fresh, used = self._watcher(), self._watcher()
        self._solve(other, method, watcher=used)
        used.choices.clear()
        self._solve(model, method, watcher=fresh)
        self._solve(model, method, watcher=used)
        assert fresh.choices and fresh.choices == used.choices, (
            "the rule remembers an earlier solve: reset its state and its seed in `configure`"
        )

    def test_accepts_most_of_its_own_choices(self) -> None:
        watcher = self._watcher()
        self._solve(planted_lp(3, 25, 40, 0.0)[0], "dual", watcher=watcher)
        assert watcher.accepted > watcher.rejected

    def _watcher(self) -> _Watcher:
        return _Watcher(registry.create(registry.Kind.PRICING, type(self).rule, PricingRule))

    def _solve(
        self,
        model: Model,
        method: SimplexMethod,
        options: Options | None = None,
        watcher: _Watcher | None = None,
    ) -> Result:
        watcher = watcher or self._watcher()
        result = solve(
            model, replace(options or Options(), pricing=watcher, phase1=method, phase2=method)
        )
        assert not watcher.faults, watcher.faults[0]
        return result
