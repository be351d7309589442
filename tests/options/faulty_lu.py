"""Factorizations that err on purpose, to rouse the flags that act only on numerical trouble."""

from lpsolve_bfp_dense.dense import DenseLu


class Drifting(DenseLu):
    """Every fifth entering column is off by a relative `error`."""

    error = 1e-5
    columns = 0

    def ftran_entering(self, rhs):
        super().ftran_entering(rhs)
        self.columns += 1
        if self.columns % 5 == 0:
            rhs.assign(rhs.to_numpy() * (1 + self.error))


class Erring(Drifting):
    error = 0.1


class Blind(DenseLu):
    """Hides half of the first entering column from the ratio test, so the step may overshoot."""

    has_erred = False

    def ftran_entering(self, rhs):
        super().ftran_entering(rhs)
        self.work += 10**6  # so much that each refactorization recomputes the values
        if not self.has_erred:
            column = rhs.to_numpy()
            column[::2] = 0
            rhs.assign(column)
            self.has_erred = True
