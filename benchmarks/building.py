"""Times the building of a large model from pandas tables, here and in linopy.

The model ships products from plants to customers. Each side starts from the same tables, and
ends with the matrix, the costs and the bounds as a solver takes them. linopy gets the dense
grid of keys that suits it best.
"""

import argparse
import gc
import time
from collections.abc import Callable
from typing import Any, NamedTuple

import linopy
import numpy as np
import pandas as pd

import lpsolve

PLANTS, PRODUCTS = 50, 20
ROUNDS = 5


class Tables(NamedTuple):
    lanes: pd.DataFrame  # cost and limit, by plant, customer and product
    supply: "pd.Series[float]"
    demand: "pd.Series[float]"


def make_tables(nonzeros: int) -> Tables:
    rng = np.random.default_rng(0)
    counts = {"plant": PLANTS, "customer": nonzeros // (2 * PLANTS * PRODUCTS), "product": PRODUCTS}

    def table(low: float, high: float, *levels: str) -> "pd.Series[float]":
        keys = [[f"{level}{k:04}" for k in range(counts[level])] for level in levels]
        index = pd.MultiIndex.from_product(keys, names=levels)
        return pd.Series(rng.uniform(low, high, len(index)), index)

    lanes = pd.DataFrame({"cost": table(1, 9, *counts), "limit": table(5, 50, *counts)})
    return Tables(lanes, table(500, 900, "plant", "product"), table(1, 9, "customer", "product"))


def in_lpsolve(tables: Tables) -> tuple[Any, ...]:
    m = lpsolve.ModelBuilder()
    ship = m.block("ship", tables.lanes, upper=tables.lanes["limit"])
    m.add(ship.sum(by=["plant", "product"]) <= tables.supply, name="supply")
    m.add(ship.sum(by=["customer", "product"]) >= tables.demand, name="demand")
    m.minimize(ship @ tables.lanes["cost"])
    model = m.build()
    sides = np.where(np.isfinite(model.row_upper), model.row_upper, model.row_lower)
    return model.matrix.value, model.objective, model.column_lower, model.column_upper, sides


def in_linopy(tables: Tables) -> tuple[Any, ...]:
    m: Any = linopy.Model()
    lanes = tables.lanes.to_xarray()
    ship = m.add_variables(0, lanes["limit"], name="ship")
    m.add_constraints(ship.sum("customer") <= tables.supply.to_xarray(), name="supply")
    m.add_constraints(ship.sum("plant") >= tables.demand.to_xarray(), name="demand")
    m.add_objective((ship * lanes["cost"]).sum())
    matrices = m.matrices
    return matrices.A.data, matrices.c, matrices.lb, matrices.ub, matrices.b


def seconds_for(build: Callable[[Tables], object], nonzeros: int) -> float:
    tables = make_tables(nonzeros)  # anew, as pandas remembers what it has found out about an index
    gc.collect()
    began = time.process_time()
    build(tables)
    return time.process_time() - began


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--nonzeros", type=int, default=1_000_000)
    nonzeros = parser.parse_args().nonzeros
    tables = make_tables(nonzeros)
    ours, theirs = in_lpsolve(tables), in_linopy(tables)
    if not all(map(np.array_equal, ours, theirs)):
        raise SystemExit("the two models differ")
    print(f"{len(ours[0]):,} nonzeros, {len(ours[1]):,} columns; best CPU time of {ROUNDS}")
    for name, build in (("lpsolve", in_lpsolve), ("linopy", in_linopy)):
        print(f"{name:<8}{min(seconds_for(build, nonzeros) for _ in range(ROUNDS)):7.3f} s")


if __name__ == "__main__":
    main()
