"""Binaries for sets, independent parts and symmetry. LPSOLVE_STRUCTURE_SEEDS asks for more."""

import dataclasses
import itertools
import os

import numpy as np
import pytest
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

import lpsolve
from lpsolve import Model, Options, SosSet, Status
from lpsolve.engine import retry
from lpsolve.interfaces.search_problem import Problem
from lpsolve.mip import parts
from lpsolve.mip.prepare.binaries import with_binaries
from lpsolve.mip.prepare.components import label_components
from lpsolve.mip.symmetry.generators import find_symmetries
from support.midsize.runs import draw_run
from support.searches import BARE, assert_feasible, search, skip_short_search
from support.structured_mips import block, dense, packing, side_by_side, symmetric

SEEDS = range(int(os.environ.get("LPSOLVE_STRUCTURE_SEEDS", "40")))
# Cuts and heuristics would often end these small searches before a fault could show.
PLAIN = Options(cuts=False, heuristics=False)
AMPLE_WORK = 10**9


def successes(result, name):
    return sum(entry.successes for entry in result.work if entry.name == name)


def solved(model, options=PLAIN, **changes):
    """The result, which must have come from the first search."""
    assert search(model, options, **changes).status in (Status.OPTIMAL, Status.INFEASIBLE)
    return lpsolve.solve(model, options, **changes)


def permutations(model):
    found, _ = find_symmetries(Problem(model), AMPLE_WORK)
    for first, end in itertools.pairwise(found.start):
        images = np.arange(model.num_columns)
        images[found.index[first:end]] = found.value[first:end]
        yield images


def test_every_permutation_is_a_symmetry():
    count = 0
    for model in map(symmetric, SEEDS):
        rows = np.column_stack([dense(model), model.row_upper])
        for images in permutations(model):
            count += 1
            assert sorted(images) == list(range(model.num_columns))
            for values in (model.objective, model.column_upper, model.integer):
                assert (values[images] == values).all()
            assert sorted(rows[:, [*images, -1]].tolist()) == sorted(rows.tolist())
    assert count > 2 * len(SEEDS)


def test_every_swap_of_two_bins_is_found():
    assert len(list(permutations(packing([3, 4, 5, 6], 9, 5)))) == 10


def test_columns_that_only_look_alike_are_not_mapped():
    """Refinement cannot tell a hexagon's corners from those of two triangles."""
    rings = [range(6), range(6, 9), range(9, 12)]
    matrix = np.zeros((12, 12))
    for ring in rings:
        matrix[ring, ring] = matrix[ring, np.roll(ring, 1)] = 1
    found = list(permutations(Model.from_arrays(-np.ones(12), matrix, row_upper=1, integer=True)))
    assert found and all((images[:6] < 6).all() for images in found)


def test_the_last_digit_or_a_set_breaks_a_symmetry():
    def model(weight, sets=()):
        return Model.from_arrays([-1, -1, 0], [[2, weight, 1]], row_upper=3, integer=True, sos=sets)

    assert len(list(permutations(model(2)))) == 1
    assert not list(permutations(model(np.nextafter(2, 3))))
    assert not list(permutations(model(2, [SosSet("s", 1, (0, 2), (1.0, 2.0))])))


@pytest.mark.parametrize("branching", ["pseudo_nonint", "reliability"])
def test_orbital_branching_keeps_the_optimum(monkeypatch, branching):
    skip_short_search(monkeypatch)
    reached = 0
    for seed in SEEDS:
        model = symmetric(seed)
        result = solved(model, branching=branching, disable=("components",))
        assert result.objective == pytest.approx(search(model, BARE).objective), seed
        reached += successes(result, "symmetry") > 0
    assert reached > len(SEEDS) / 3


def test_symmetry_shrinks_the_tree(monkeypatch):
    skip_short_search(monkeypatch)
    model = packing([34, 35, 36, 37, 38, 39, 40], 100, 6)
    with_it, without = solved(model), solved(model, disable=("symmetry",))
    assert with_it.objective == without.objective == 4
    assert 5 * with_it.nodes < without.nodes


@pytest.mark.parametrize("rule", ["pseudo_nonint", "reliability", "fraction", "first"])
def test_ties_and_pools_keep_symmetric_solutions(monkeypatch, rule):
    skip_short_search(monkeypatch)
    model = packing([6, 7, 8], 10, 3)
    options = dataclasses.replace(PLAIN, branching=rule)
    assert len(lpsolve.solve(model, options, pool=10).solutions) == 6
    ties = {tuple(lpsolve.solve(model, options, solution_number=n).x) for n in range(1, 7)}
    assert len(ties) == 6


def test_lazy_constraints_may_break_the_symmetry(monkeypatch):
    skip_short_search(monkeypatch)
    model = packing([6, 7, 8], 10, 3)
    for order in itertools.permutations(range(3)):
        wanted = [model.column_index(f"x{item}_{k}") for item, k in enumerate(order)]
        result = lpsolve.solve(
            model, PLAIN, lazy=lambda x, w=wanted: [({j: 1}, 1, None) for j in w if x[j] < 0.5]
        )
        assert result.objective == 3 and result.x[wanted].all()


def test_labels_are_the_connected_components():
    for seed in SEEDS:
        matrix = np.random.default_rng(seed).random((40, 60)) < 0.03
        labels = label_components(Model.from_arrays(np.ones(60), matrix * 1.0, row_upper=1))
        _, expected = connected_components(csr_array(matrix.T @ matrix))
        assert ((labels[:, None] == labels) == (expected[:, None] == expected)).all()


@pytest.mark.parametrize(
    ("step", "other"), [("components", "binaries"), ("binaries", "components")]
)
def test_the_optimum_is_the_sum_of_the_blocks(monkeypatch, step, other):
    skip_short_search(monkeypatch)
    reached = 0
    for seed in SEEDS:
        blocks = [block(4 * seed + k) for k in range(4)]
        result = solved(side_by_side(blocks), disable=(other,))
        assert result.objective == pytest.approx(sum(search(b, BARE).objective for b in blocks))
        assert not successes(result, other)
        reached += successes(result, step) > 0
    assert reached > len(SEEDS) / 2


@pytest.mark.parametrize("options", [Options(), Options.fast()], ids=["default", "fast"])
def test_many_blocks_need_few_nodes(options):
    blocks = [block(seed) for seed in range(60)]
    result = lpsolve.solve(side_by_side(blocks), options, node_limit=20_000)
    assert result.status == Status.OPTIMAL
    assert result.objective == pytest.approx(sum(search(b, BARE).objective for b in blocks))


def test_a_part_without_a_solution_ends_the_search(monkeypatch):
    skip_short_search(monkeypatch)
    model = side_by_side([packing(range(34, 41), 100, 3), packing(range(20, 28), 100, 4)])
    result, whole = solved(model), solved(model, disable=("components",))
    assert result.status == whole.status == Status.INFEASIBLE
    assert result.nodes < whole.nodes


def test_an_unfinished_part_stays_in_the_model(monkeypatch):
    skip_short_search(monkeypatch)
    monkeypatch.setattr(parts, "LEAST_BUDGET", 0)
    sizes = [34, 35, 36, 37, 38, 39, 40]
    assert solved(side_by_side([packing(sizes, 100, 5), packing(sizes, 100, 6)])).objective == 8


def test_a_solution_keeps_its_meaning_among_the_binaries():
    restated = 0
    for model in map(block, SEEDS):
        if binaries := with_binaries(model):
            restated += 1
            best = search(model, BARE)
            assert_feasible(binaries.model, binaries.reduce(best.solution.x))
            assert not (binaries.model.sos or binaries.model.semicontinuous.any())
            assert search(binaries.model, BARE).objective == pytest.approx(best.objective)
    assert restated > len(SEEDS) / 2


def test_sets_that_presolve_makes_again_are_restated_only_once():
    run = draw_run(810014, "flags")
    assert "-presolves" in run.flags.split()
    result = run.solve(dataclasses.replace(run.options, timeout=np.inf, iteration_limit=20_000))
    assert (result.status, successes(result, "binaries")) == (Status.OPTIMAL, 1)


@pytest.mark.parametrize("upper", [np.inf, 1e7, 1e-6])
def test_extreme_bounds_get_no_binary(upper):
    model = Model.from_arrays([1], column_lower=min(5, upper), column_upper=upper)
    assert with_binaries(dataclasses.replace(model, semicontinuous=np.array([True]))) is None


def test_a_member_that_is_not_zero_settles_its_set():
    sos = SosSet("s", 2, (0, 1, 2, 3), (1.0, 2.0, 3.0, 4.0))
    model = Model.from_arrays(-np.ones(4), [[1, 0, 0, 0]], 1, column_upper=5, sos=[sos])
    result = solved(model)
    assert (result.objective, result.nodes) == (-10, 1)
    assert solved(model, BARE).nodes > 1


def test_the_last_lp_is_presolved_too(monkeypatch):
    builder = lpsolve.ModelBuilder()
    switch = builder.variable("switch", upper=1, integer=True)
    flows = [builder.variable(f"x{k}") for k in range(retry.PRESOLVED_COLUMNS)]
    for k, flow in enumerate(flows):
        builder.add(flow + switch >= 2 + k % 7)
    builder.minimize(sum(flows) + 5 * switch)
    model, options = builder.build(), Options.fast(crash=None)
    quick = lpsolve.solve(model, options)
    monkeypatch.setattr(retry, "PRESOLVED_COLUMNS", np.inf)
    slow = lpsolve.solve(model, options)
    assert quick.objective == slow.objective and quick.basis is not None
    assert (quick.duals == slow.duals).all()
    assert quick.iterations <= slow.iterations - len(flows)
