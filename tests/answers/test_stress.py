"""A slice of what tools/stress.py runs."""

import pytest

import lpsolve
from lpsolve import Status
from support import stress
from support.hard_models import FAMILIES

MODELS_OF_EACH_FAMILY = 200
# Later seeds that are known to reach a rare path: bounds that cross by rounding in a search, a MIP
# that is unbounded but for 8e-7, a tiny entry of a ray, a row that propagation nearly meets,
# empty rows that are missed by 1e-11 and 1e-12, a big M that scaling would round, and an unscaled
# LP that only seems infeasible.
RARE_SEEDS = (17954, 19352, 24037, 29089, 40016, 43082, 61233, 96674, 66615, 84755)


@pytest.mark.parametrize("family", range(len(FAMILIES)), ids=[f.__name__ for f in FAMILIES])
def test_no_wrong_answer(family):
    seeds = range(family, MODELS_OF_EACH_FAMILY * len(FAMILIES), len(FAMILIES))
    assert [str(r) for r in map(stress.judge, seeds) if r.outcome != stress.RIGHT] == []


@pytest.mark.parametrize("seed", RARE_SEEDS)
def test_rare_path(seed):
    report = stress.judge(seed)
    assert report.outcome == stress.RIGHT, str(report)


@pytest.mark.parametrize(
    ("truth", "outcome"),
    [((Status.UNBOUNDED, None), "wrong status"), ((Status.OPTIMAL, 1e9), "wrong objective")],
)
def test_a_disagreement_is_counted(monkeypatch, truth, outcome):
    seed = next(s for s in range(99) if lpsolve.solve(stress.draw(s)[1].model).has_solution)
    monkeypatch.setattr("support.hard_models.Trial.truth", lambda _: truth)
    assert stress.judge(seed).outcome == outcome
