"""Times the shortest tour of random cities, by lazy subtour rows, against SCIP through PySCIPOpt.

python benchmarks/tour.py [--cities 100] [--seeds 5] [--flags=--fast] [--cuts]

Both solvers get the same model, and the same function finds the subtours. With --cuts it also
sees fractional points. Times are CPU seconds, from building the model to the proven optimum.
"""

import argparse
import statistics
import time
from collections.abc import Iterator
from typing import Any

import numpy as np
import pyscipopt
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

import lpsolve

TOLERANCE = 1e-6


class Cities:
    def __init__(self, count: int, seed: int) -> None:
        places = np.random.default_rng(seed).uniform(0, 1000, (count, 2))
        self.count = count
        self.one, self.other = np.triu_indices(count, 1)
        self.lengths = np.linalg.norm(places[self.one] - places[self.other], axis=1).round()

    def edges_at(self, city: int) -> list[int]:
        edges: list[int] = np.flatnonzero((self.one == city) | (self.other == city)).tolist()
        return edges

    def subtours(self, x: NDArray[np.float64]) -> Iterator[tuple[list[int], int]]:
        """The edges inside each separate part that has too many, and how many it may have."""
        used = x > TOLERANCE
        graph = coo_array((x[used], (self.one[used], self.other[used])), (self.count,) * 2)
        parts, labels = connected_components(graph, directed=False)
        for part in range(parts if parts > 1 else 0):
            is_in = labels == part
            inside, size = np.flatnonzero(is_in[self.one] & is_in[self.other]), int(is_in.sum())
            # The row of a large part follows from those of the others.
            if 2 * size <= self.count and x[inside].sum() > size - 1 + TOLERANCE:
                yield inside.tolist(), size - 1


def ours(cities: Cities, options: lpsolve.Options, with_cuts: bool) -> tuple[float, int]:
    builder = lpsolve.ModelBuilder()
    edges = [builder.variable(upper=1, integer=True) for _ in cities.lengths]
    zero = builder.constant()
    for city in range(cities.count):
        builder.add(sum((edges[k] for k in cities.edges_at(city)), zero) == 2)
    builder.minimize(sum((c * e for c, e in zip(cities.lengths, edges, strict=True)), zero))

    def rows(x: NDArray[np.float64]) -> list[lpsolve.Constraint]:
        return [sum((edges[k] for k in part), zero) <= most for part, most in cities.subtours(x)]

    result = lpsolve.solve(builder.build(), options, lazy=rows, cuts=rows if with_cuts else None)
    assert result.status == lpsolve.Status.OPTIMAL
    return result.objective, result.nodes


def theirs(cities: Cities, with_cuts: bool) -> tuple[float, int]:
    scip, outcomes = pyscipopt.Model(), pyscipopt.scip.PY_SCIP_RESULT
    scip.hideOutput()
    edges = [scip.addVar(vtype="B", obj=length) for length in cities.lengths]
    for city in range(cities.count):
        scip.addCons(pyscipopt.quicksum(edges[k] for k in cities.edges_at(city)) == 2)

    def subtours(solution: Any = None) -> list[tuple[list[int], int]]:
        return list(cities.subtours(np.array([scip.getSolVal(solution, e) for e in edges])))

    def add_rows(otherwise: int) -> dict[str, int]:
        found = subtours()
        for part, most in found:
            scip.addCons(pyscipopt.quicksum(edges[k] for k in part) <= most)
        return {"result": outcomes.CONSADDED if found else otherwise}

    class Subtours(pyscipopt.Conshdlr):
        def conscheck(self, _: Any, solution: Any, *__: Any) -> dict[str, int]:
            return {"result": outcomes.INFEASIBLE if subtours(solution) else outcomes.FEASIBLE}

        def consenfolp(self, *_: Any) -> dict[str, int]:
            return add_rows(outcomes.FEASIBLE)

        def conssepalp(self, *_: Any) -> dict[str, int]:
            return add_rows(outcomes.DIDNOTFIND)

        def conslock(self, *_: Any) -> None:
            """Dual reductions are switched off instead."""

    # Below integrality in priority, so that it judges only whole points.
    priorities: dict[str, Any] = {"enfopriority": -10, "chckpriority": -2_000_000}
    frequency = 1 if with_cuts else -1
    scip.includeConshdlr(Subtours(), "tour", "", **priorities, sepafreq=frequency, needscons=False)
    scip.setParams({"misc/allowstrongdualreds": False, "misc/usesymmetry": 0})
    scip.optimize()
    assert scip.getStatus() == "optimal"
    return scip.getObjVal(), scip.getNTotalNodes()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cities", type=int, default=100)
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--flags", default="", help="lpsolve's")
    parser.add_argument("--cuts", action="store_true")
    given = parser.parse_args()
    options, ratios = lpsolve.Options.from_flags(given.flags), []
    print("seed  length   lpsolve s   nodes    SCIP s   nodes")
    for seed in range(given.seeds):
        cities, started = Cities(given.cities, seed), time.process_time()
        length, nodes = ours(cities, options, given.cuts)
        between = time.process_time()
        their_length, their_nodes = theirs(cities, given.cuts)
        seconds, their_seconds = between - started, time.process_time() - between
        if abs(length - their_length) > 0.5:
            raise SystemExit(f"seed {seed}: the lengths {length} and {their_length} differ")
        ratios.append(seconds / their_seconds)
        ours_cells = f"{seed:4} {length:7.0f} {seconds:11.2f} {nodes:7}"
        print(f"{ours_cells} {their_seconds:9.2f} {their_nodes:7}", flush=True)
    print(f"lpsolve takes {statistics.geometric_mean(ratios):.2f} of SCIP's time (geometric mean)")


if __name__ == "__main__":
    main()
