"""Each heuristic finds solutions by itself, outside the tree."""

import logging

import numpy as np
import pytest

from lpsolve import Options
from support.models import make_model
from support.random_mips import knapsacks
from support.searches import search, skip_short_search, use_heuristics


def covering(seed):
    rng = np.random.default_rng(seed)
    rows = rng.random((60, 40)) < 0.12
    rows[np.arange(60), rng.integers(0, 40, 60)] = True
    return make_model(rng.integers(8, 12, 40), rows, row_lower=1, upper=1, integer=True)


@pytest.mark.parametrize("name", ["rounding", "diving", "jump", "pump", "rens"])
@pytest.mark.parametrize("model", [knapsacks(4), covering(1)], ids=["knapsacks", "covering"])
def test_a_first_solution_comes_before_any_node(monkeypatch, name, model):
    skip_short_search(monkeypatch)
    use_heuristics(monkeypatch, name)
    found = search(model, cuts=False, stop_at_first=True)
    assert [incumbent.nodes for incumbent in found.incumbents] == [0]


def test_rins_improves_a_poor_start(monkeypatch):
    skip_short_search(monkeypatch)
    use_heuristics(monkeypatch, "rins")
    found = search(knapsacks(4), cuts=False, start=np.zeros(30))
    at_root = [incumbent.objective for incumbent in found.incumbents if incumbent.nodes == 0]
    assert at_root[0] == 0 and at_root[-1] < 0.5 * found.objective


def test_no_heuristics_leaves_every_solution_to_the_tree(monkeypatch, caplog):
    skip_short_search(monkeypatch)
    with caplog.at_level(logging.DEBUG, "lpsolve"):
        found = search(knapsacks(4), Options(heuristics=False, verbosity=5))
    assert found.incumbents[0].nodes > 0 and "found a solution" not in caplog.text


def test_a_run_is_repeatable():
    first, second = (search(knapsacks(2, rows=4, columns=26)).monitor for _ in range(2))
    assert (first.nodes, first.iterations) == (second.nodes, second.iterations)
