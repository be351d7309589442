"""A slice of what tools/stress.py runs."""

import pytest

import lpsolve
from lpsolve import Status
from support import stress
from support.hard_models import FAMILIES

MODELS_OF_EACH_FAMILY = 200


@pytest.mark.parametrize("family", range(len(FAMILIES)), ids=[f.__name__ for f in FAMILIES])
def test_no_wrong_answer(family):
    seeds = range(family, MODELS_OF_EACH_FAMILY * len(FAMILIES), len(FAMILIES))
    assert [str(r) for r in map(stress.judge, seeds) if r.outcome != stress.RIGHT] == []


@pytest.mark.parametrize(
    ("truth", "outcome"),
    [((Status.UNBOUNDED, None), "wrong status"), ((Status.OPTIMAL, 1e9), "wrong objective")],
)
def test_a_disagreement_is_counted(monkeypatch, truth, outcome):
    seed = next(s for s in range(99) if lpsolve.solve(stress.draw(s)[1].model).has_solution)
    monkeypatch.setattr("support.hard_models.Trial.truth", lambda _: truth)
    assert stress.judge(seed).outcome == outcome
