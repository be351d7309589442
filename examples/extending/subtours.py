"""A constraint handler: the chosen edges must form one tour, and not several short ones.

    lp_solve --enable examples/extending/subtours.py examples/extending/tour.lp -S3

A binary column named edge_A_B joins the places A and B. The model's rows give each place two
edges, or one in and one out. The rows against subtours are too many to write down, so each is added
when a solution breaks it (Dantzig, Fulkerson and Johnson, 1954).
"""

from __future__ import annotations

import re

from lpsolve import Model, ModelError
from lpsolve.interfaces.constraint_handler import ConstraintHandler, RowSink
from lpsolve.model import Floats

EDGE = re.compile(r"edge_([^_]+)_([^_]+)")


class Subtours(ConstraintHandler):
    def start(self, model: Model) -> None:
        matches = (EDGE.fullmatch(model.column_name(each)) for each in range(model.num_columns))
        self.edges = {column: match.groups() for column, match in enumerate(matches) if match}
        if not self.edges:
            raise ModelError("a tour needs columns with names such as edge_A_B")

    def columns(self, model: Model) -> list[int]:
        return list(self.edges)

    def check(self, x: Floats, rows: RowSink) -> bool:
        groups = self._connected_groups(x)
        if len(groups) == 1:
            return True
        for group in groups:
            inside = [column for column, ends in self.edges.items() if group.issuperset(ends)]
            rows.add(inside, 1, upper=len(group) - 1)
        return False

    def _connected_groups(self, x: Floats) -> list[frozenset[str]]:
        group_of = {place: frozenset([place]) for ends in self.edges.values() for place in ends}
        for column, (one, other) in self.edges.items():
            if x[column] > 0.5:
                joined = group_of[one] | group_of[other]
                group_of.update(dict.fromkeys(joined, joined))
        return list(dict.fromkeys(group_of.values()))  # a set's order would vary from run to run
