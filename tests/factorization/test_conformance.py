"""Our factorizations pass the suite, and the suite catches each way of breaking one."""

import numpy as np
import pytest

from lpsolve.testing.factorization import FactorizationSuite
from lpsolve_bfp_dense.dense import DenseLu


class TestLusol(FactorizationSuite):
    factorization = "lusol"


class TestDense(FactorizationSuite):
    factorization = "dense"


class TestEtaPfi(FactorizationSuite):
    factorization = "etaPFI"


class ForgetsToTranspose(DenseLu):
    def btran(self, rhs):
        self.ftran(rhs)


class SinglePrecision(DenseLu):
    def store(self, rhs, result):
        rhs.assign(result.astype(np.float32))


class IgnoresUpdates(DenseLu):
    def update(self, position, column):
        return True


class UpdatesWithTheLastSolve(DenseLu):
    def ftran(self, rhs):
        super().ftran(rhs)
        self.last = rhs

    def update(self, position, column):
        return super().update(position, self.last)


class UpdatesWithTheFirstEnteringColumn(DenseLu):
    kept = None

    def ftran_entering(self, rhs):
        self.ftran(rhs)
        self.kept = self.kept or rhs

    def update(self, position, column):
        column, self.kept = self.kept, None
        return super().update(position, column)


class KeepsOldUpdates(DenseLu):
    def factorize(self, basis):
        old = getattr(self, "updates", [])
        super().factorize(basis)
        self.updates = [update for update in old if len(update[1]) == basis.width]


class RestoresNothing(DenseLu):
    def restore(self):
        pass


class HidesSingularity(DenseLu):
    def mark_singular(self, basis):
        pass


class BlamesTheWrongColumn(DenseLu):
    def mark_dependent(self, column, row):
        super().mark_dependent(column + 1, row)


@pytest.mark.parametrize(
    ("broken", "check", "arguments", "complaint"),
    [
        (ForgetsToTranspose, "solves_with_fresh_factors", ["sparse"], "btran leaves a residual"),
        (SinglePrecision, "solves_with_fresh_factors", ["dense"], "ftran leaves a residual"),
        (IgnoresUpdates, "solves_after_updates", ["sparse"], "residual"),
        (UpdatesWithTheLastSolve, "solves_after_updates", ["dense"], "residual"),
        (UpdatesWithTheFirstEnteringColumn, "an_abandoned_iteration_leaves_no_trace", [], "resid"),
        (KeepsOldUpdates, "factorize_forgets_the_last_size_and_its_updates", [], "residual"),
        (RestoresNothing, "restore_returns_to_the_saved_factors", ["dense"], "residual"),
        (HidesSingularity, "a_singular_basis_is_repaired", ["dense", "repeat"], "went unreported"),
        (BlamesTheWrongColumn, "a_singular_basis_is_repaired", ["units", "empty_column"], "still"),
    ],
)
def test_the_suite_fails_a_broken_plugin(broken, check, arguments, complaint):
    class Suite(FactorizationSuite):
        factorization = broken

    with pytest.raises(AssertionError, match=complaint):
        getattr(Suite(), f"test_{check}")(*arguments)
