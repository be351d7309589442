"""Column generation: cut rolls into the widths that were ordered, from as few rolls as possible.

The master LP chooses how often to cut each known pattern. Its duals price the widths, and a
knapsack problem finds the pattern that is worth most at those prices (Gilmore and Gomory, 1961).
Both solvers stay warm from round to round.
"""

from dataclasses import replace

import numpy as np

import lpsolve

ROLL_WIDTH = 100
WIDTHS = np.array([45, 36, 31, 14])
ORDERED = np.array([97, 610, 395, 211])
COST_OF_A_ROLL = 1.0


def main() -> None:
    one_width_each = np.diag(ROLL_WIDTH // WIDTHS)
    costs = np.full(len(WIDTHS), COST_OF_A_ROLL)
    master = lpsolve.Solver(lpsolve.Model.from_arrays(costs, one_width_each, row_lower=ORDERED))
    knapsack = lpsolve.Solver(
        lpsolve.Model.from_arrays(WIDTHS, [WIDTHS], 0, ROLL_WIDTH, integer=True, maximize=True)
    )
    while True:
        relaxed = master.solve()
        for width, price in enumerate(relaxed.duals):
            knapsack.set_cost(width, price)
        pattern = knapsack.solve()
        if pattern.objective <= COST_OF_A_ROLL + 1e-9:
            break
        print(f"{relaxed.objective:.2f} rolls; adding the pattern {pattern.x}")
        master.add_column(COST_OF_A_ROLL, dict(enumerate(pattern.x)))

    plan = lpsolve.solve(replace(master.model, integer=np.ones_like(master.model.integer)))
    print(f"{plan.objective:.0f} rolls, where no plan needs fewer than {relaxed.objective:.2f}")


if __name__ == "__main__":
    main()
