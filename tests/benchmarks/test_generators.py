import numpy as np
import pytest

import lpsolve
from benchmarks.generators import LP_FAMILIES, MIP_FAMILIES, SETS
from benchmarks.generators.__main__ import main
from support.highs import read_with_highs, solve_with_highs

SMALL_SIZES = {
    "facility_location": (5, 10),
    "lot_sizing": (3, 5),
    "set_cover": (30, 60),
    "job_shop": (3, 3),
    "bin_packing": (8,),
    "rostering": (3, 1),
}


def assert_solved_as_highs_does(model):
    status, optimum = solve_with_highs(model)
    assert status == lpsolve.Status.OPTIMAL
    assert lpsolve.solve(model).objective == pytest.approx(optimum, rel=1e-7)


@pytest.mark.parametrize("family", LP_FAMILIES)
def test_linear_models_have_an_optimum(family):
    assert_solved_as_highs_does(LP_FAMILIES[family](3000, 1))


@pytest.mark.parametrize("family", MIP_FAMILIES)
def test_integer_models_have_an_optimum(family):
    assert_solved_as_highs_does(MIP_FAMILIES[family](1, *SMALL_SIZES[family]))


@pytest.mark.parametrize("family", LP_FAMILIES)
@pytest.mark.parametrize("nonzeros", [100_000, 1_000_000])
def test_linear_models_have_about_the_size_asked_for(family, nonzeros):
    assert LP_FAMILIES[family](nonzeros, 0).num_nonzeros == pytest.approx(nonzeros, rel=0.1)


@pytest.mark.parametrize("generate", [*SETS["lp"].values(), *SETS["mip"].values()])
def test_the_seed_decides_the_model(generate):
    def data(seed):
        model = generate(seed)
        return np.concatenate([model.objective, model.matrix.value, model.row_lower])

    assert np.array_equal(data(1), data(1))
    assert not np.array_equal(data(1), data(2))


def test_the_command_writes_files_that_highs_reads(tmp_path):
    main([str(tmp_path / "models"), "--set", "mip", "--seed", "3"])
    for name, generate in MIP_FAMILIES.items():
        model, written = generate(3), read_with_highs(tmp_path / "models" / f"{name}.mps")
        for field in ("objective", "column_upper", "row_lower", "row_upper", "integer"):
            assert np.array_equal(getattr(written, field), getattr(model, field))
        assert np.array_equal(written.matrix.value, model.matrix.value)


def test_a_flow_large_enough_for_pricing_by_cost_keeps_its_optimum():
    model = LP_FAMILIES["multicommodity_flow"](30_000, 0)
    assert model.num_rows > 2000
    result = lpsolve.solve(model, lpsolve.Options.fast())
    assert result.objective == pytest.approx(solve_with_highs(model)[1], rel=1e-9)
