"""The node LP is given wrong costs and bounds behind the search's back, so its duals, its values
and its claims are wrong. The optimum must stay, or the search must say that it gave up."""

import collections

import numpy as np
import pytest

from lpsolve import Options, Status
from lpsolve.engine.pipeline import as_minimisation
from lpsolve.mip import root
from lpsolve.mip.stage import SearchStage
from support import searches
from support.command import lp_solve
from support.midsize.runs import draw_run

SEEDS = range(72)


def corrupt(lp, model, rng, strength):
    """Costs are off by a share of `strength`, and some rows and columns lose part of their room."""
    noise = strength * rng.normal(size=model.num_columns)
    for column, cost in enumerate(model.objective * (1 + noise) + noise):
        lp.set_cost(column, cost)
    for row in np.flatnonzero(rng.random(model.num_rows) < 0.2):
        lower, upper = model.row_lower[row], model.row_upper[row]
        shift = strength * rng.normal() * max(1.0, min(abs(lower), abs(upper)))
        lp.set_bounds(model.num_columns + row, lower + shift, upper + shift)


@pytest.mark.parametrize("strength", [1e-7, 1e-4, 1e-1])
def test_a_lying_lp_hides_no_optimum(monkeypatch, strength):
    solve_first, outcomes = root.Root.solve_first, collections.Counter()
    rng = np.random.default_rng(0)

    def lying(self):
        corrupt(self.state.lp, self.stage.model, rng, strength)
        solve_first(self)

    for seed in SEEDS:
        model = as_minimisation(draw_run(seed, "default").model, Options())[0]
        options = Options(timeout=0.5) if seed % 5 < 3 else Options.from_flags("-Bi -timeout 0.5")
        truth = searches.search(model, options)
        with monkeypatch.context() as patch:
            patch.setattr(root.Root, "solve_first", lying)
            lied = searches.search(model, options)
        if truth.status != Status.OPTIMAL:
            continue
        margin = 1e-9 * max(1.0, abs(truth.objective))
        assert lied.solution.best_bound <= truth.objective + margin, seed
        if lied.status == Status.OPTIMAL:
            assert lied.objective == pytest.approx(truth.objective, rel=1e-9, abs=1e-9), seed
        else:
            assert "gave up" in lied.solution.doubt or lied.monitor.stop_status, seed
        outcomes[lied.status] += 1
        outcomes.update(work.name for work in lied.monitor.ledger.table() if work.calls)
    assert outcomes[Status.OPTIMAL] > len(SEEDS) / 3 and outcomes["careful LP"] > 5, outcomes


def test_without_any_proof_the_command_says_that_it_gave_up(monkeypatch):
    solve_first = root.Root.solve_first

    def aimless(self):
        for column in range(self.stage.model.num_columns):
            self.state.lp.set_cost(column, 0.0)
        solve_first(self)

    monkeypatch.setattr(root.Root, "solve_first", aimless)
    monkeypatch.setattr(SearchStage, "solve_carefully", lambda stage: None)
    monkeypatch.setattr(SearchStage, "settle_leaf", lambda stage: False)
    text = "max: 3 x + 2 y + z; x + y + z <= 4.5; x - y <= 1.5; x + 3 z >= 1; int x;"
    output = lp_solve("-S3", stdin=text)
    assert output.code == 1 and "the search gave up" in output.stderr


def test_the_default_depth_limit_is_named(monkeypatch):
    monkeypatch.setattr("lpsolve.mip.solve.depth_limit", lambda *_: 1)
    text = "max: x + y; 7 x + 13 y <= 100; 13 x + 7 y <= 99; int x, y;"
    output = lp_solve("--no-cuts --no-propagation --no-heuristics", stdin=text)
    assert output.code in (1, 13) and "-depth 0" in output.stderr
