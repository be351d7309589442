"""Vehicle routing by lazy constraints: serve every customer from one depot, by the shortest routes.

The model only gives each customer two edges. The rows that forbid a loop away from the depot, or
a route with too much load, are far too many to write down. So a callback adds each one when a
candidate breaks it (Laporte, Nobert and Desrochers, 1985).
"""

import itertools
import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

import lpsolve

CUSTOMERS, CAPACITY, DEPOT = 30, 50, 0
TOLERANCE = 1e-6


def main() -> None:
    rng = np.random.default_rng(1)
    places = rng.uniform(0, 100, (CUSTOMERS + 1, 2))
    demands = rng.integers(1, 8, CUSTOMERS + 1)
    pairs = list(itertools.combinations(range(CUSTOMERS + 1), 2))

    builder = lpsolve.ModelBuilder("routing")
    # A route with a single customer uses its edge to the depot twice.
    edges = {
        (a, b): builder.variable(f"edge[{a}][{b}]", upper=2 if a == DEPOT else 1, integer=True)
        for a, b in pairs
    }
    zero = builder.constant()
    for customer in range(1, CUSTOMERS + 1):
        builder.add(sum((edges[pair] for pair in pairs if customer in pair), zero) == 2)
    builder.minimize(sum((round(math.dist(*places[[*p]])) * edges[p] for p in pairs), zero))

    def groups(x: NDArray[np.float64], least: float = 0.5) -> set[frozenset[int]]:
        """The customers that are joined by edges in use, leaving the depot aside."""
        group_of = {customer: frozenset([customer]) for customer in range(1, CUSTOMERS + 1)}
        for (a, b), edge in edges.items():
            if a != DEPOT and x[edge.column] > least:
                joined = group_of[a] | group_of[b]
                group_of.update(dict.fromkeys(joined, joined))
        return set(group_of.values())

    def capacity_rows(x: NDArray[np.float64]) -> Iterator[lpsolve.Constraint]:
        """A group that needs k vehicles is cut into k paths or more, so it has k edges fewer."""
        for group in set().union(*(groups(x, least) for least in (TOLERANCE, 0.3, 0.5, 0.9))):
            inside = [edges[pair] for pair in itertools.combinations(sorted(group), 2)]
            most = len(group) - math.ceil(demands[[*group]].sum() / CAPACITY)
            if sum(x[edge.column] for edge in inside) > most + TOLERANCE:
                yield sum(inside, zero) <= most

    # The same rows also cut off fractional points, which makes the tree much smaller.
    result = lpsolve.solve(builder.build(), lazy=capacity_rows, cuts=capacity_rows, timeout=60)
    print(f"{result.status.name.lower()}: length {result.objective:g}, {result.nodes} nodes")
    for route in sorted(map(sorted, groups(result.x))):
        print(f"load {demands[route].sum()} of {CAPACITY}: customers {route}")


if __name__ == "__main__":
    main()
