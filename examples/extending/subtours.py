"""A constraint handler that makes one tour of a set of cycles.

    lp_solve --enable examples/extending/subtours.py MODEL

The model has a binary column x_A_B for each road between the cities A and B, and rows that give
each city two roads. There are too many rows against short cycles to write them all down.
"""

from __future__ import annotations

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from lpsolve import Model
from lpsolve.interfaces.constraint_handler import ConstraintHandler, RowSink
from lpsolve.model import Floats, Ints


class Subtours(ConstraintHandler):
    def start(self, model: Model) -> None:
        parts = [model.column_name(column).split("_") for column in range(model.num_columns)]
        roads = [column for column, part in enumerate(parts) if len(part) == 3 and part[0] == "x"]
        cities, ends = np.unique([parts[road][1:] for road in roads], return_inverse=True)
        self.roads, self.ends = np.array(roads, np.int32), ends.reshape(-1, 2)
        self.num_cities = len(cities)

    def columns(self, model: Model) -> Ints:
        return self.roads

    def check(self, x: Floats, rows: RowSink) -> bool:
        used = self.ends[x[self.roads] > 0.5]
        graph = coo_array((np.ones(len(used)), tuple(used.T)), (self.num_cities, self.num_cities))
        count, cycle_of = connected_components(graph, directed=False)
        for cycle in range(count if count > 1 else 0):
            is_inside = (cycle_of[self.ends] == cycle).all(axis=1)
            rows.add(self.roads[is_inside], 1, upper=np.count_nonzero(cycle_of == cycle) - 1)
        return bool(count == 1)
