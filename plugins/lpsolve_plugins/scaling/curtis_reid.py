"""Curtis and Reid, "On the automatic scaling of matrices for Gaussian elimination" (1972).

The exponents r and c of the factors minimise the sum of (log2 |a_ij| + r_i + c_j)^2 over the
nonzeros. Conjugate gradients solve the normal equations, preconditioned by the lines' counts.
"""

from __future__ import annotations

import numpy as np

from lpsolve.interfaces.scaling import Scaling
from lpsolve.interfaces.scaling_passes import pass_limits
from lpsolve.model import Bools, Floats, Model
from lpsolve.options import Options, ScalingMode

# Each pass that the scale limit allows buys this many steps; the paper needs about ten in all.
STEPS_PER_PASS = 4
# Keeps the factors within the range of a double. The core bounds them further.
LARGEST_EXPONENT = 1000


class CurtisReid(Scaling):
    def factors(self, model: Model, options: Options) -> tuple[Floats, Floats]:
        matrix, num_lines = model.matrix, model.num_rows + model.num_columns
        nonzero = matrix.value != 0
        rows, columns = matrix.index[nonzero], matrix.entry_columns()[nonzero] + model.num_rows

        def line_sums(terms: Floats) -> Floats:
            sums = np.bincount(rows, terms, num_lines) + np.bincount(columns, terms, num_lines)
            return sums.astype(np.float64, copy=False)

        counts = line_sums(np.ones(len(rows)))
        preconditioner = _scalable_lines(model, options.scaling_modes) / np.maximum(counts, 1)
        exponents = np.zeros(num_lines)
        residual = -line_sums(np.log2(np.abs(matrix.value[nonzero])))
        direction = preconditioner * residual
        error = residual @ direction
        passes, tolerance = pass_limits(options)
        for _ in range(STEPS_PER_PASS * passes):
            if np.abs(preconditioner * residual).max(initial=0) <= np.log2(1 + tolerance):
                break
            image = line_sums(direction[rows] + direction[columns])
            step = error / (direction @ image)
            exponents += step * direction
            residual -= step * image
            last_error, error = error, residual @ (preconditioner * residual)
            direction = preconditioner * residual + error / last_error * direction
        factors = np.exp2(exponents.clip(-LARGEST_EXPONENT, LARGEST_EXPONENT))
        return factors[: model.num_rows], factors[model.num_rows :]


def _scalable_lines(model: Model, modes: ScalingMode) -> Bools:
    rows = np.full(model.num_rows, ScalingMode.COLUMNS_ONLY not in modes)
    columns = np.full(model.num_columns, ScalingMode.ROWS_ONLY not in modes)
    if ScalingMode.INTEGERS not in modes:
        columns &= ~model.integer
    return np.concatenate([rows, columns])
