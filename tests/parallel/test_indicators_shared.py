"""Workers search the restatement of indicators, and the answer comes back in the user's terms."""

import pytest

import lpsolve
from support.indicator_models import job_shop
from support.models import INF


@pytest.mark.usefixtures("eager")
@pytest.mark.parametrize("horizon", [300, INF])
def test_workers_find_the_same_schedule(horizon, reports):
    shop = job_shop(2, jobs=6, machines=4, horizon=horizon)
    result = lpsolve.solve(shop, workers=2)
    assert reports
    assert (result.objective, len(result.x)) == (lpsolve.solve(shop).objective, shop.num_columns)
