"""A network problem, and its linear program.

Each arc is a column, and each node a row: outflow - inflow = supply. In a maximum flow problem
the rows of the source and the sink are free, and the objective is the source's net outflow.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from lpsolve.errors import ModelError
from lpsolve.files.messages import quoted
from lpsolve.model import Floats, Ints, Matrix, Model, row_kinds_from_bounds


@dataclass(frozen=True, eq=False)
class Network:
    """Nodes count from 0. For the problem "max", `supply` is 1 at the source and -1 at the sink."""

    problem: str  # "min", "max" or "asn"
    supply: Floats
    tail: Ints
    head: Ints
    lower: Floats
    capacity: Floats
    cost: Floats


def to_model(network: Network, name: str) -> Model:
    supply, num_arcs = network.supply, len(network.tail)
    ends = np.column_stack([network.tail, network.head])
    signs = np.where(ends[:, :1] < ends[:, 1:], [1.0, -1.0], [-1.0, 1.0])
    start = np.arange(0, 2 * num_arcs + 1, 2, dtype=np.int32)
    matrix = Matrix(len(supply), start, np.sort(ends).ravel(), signs.ravel())
    is_max_flow = network.problem == "max"
    is_free = (supply != 0) & is_max_flow
    row_lower, row_upper = np.where(is_free, -np.inf, supply), np.where(is_free, np.inf, supply)
    return Model(
        name=name,
        maximize=is_max_flow,
        objective=matrix.transpose_times(supply.clip(0)) if is_max_flow else network.cost,
        matrix=matrix,
        row_lower=row_lower,
        row_upper=row_upper,
        row_kinds=row_kinds_from_bounds(row_lower, row_upper),
        column_lower=network.lower,
        column_upper=network.capacity,
        integer=np.zeros(num_arcs, bool),
        semicontinuous=np.zeros(num_arcs, bool),
    )


def from_model(model: Model) -> Network:
    """The network that a model stands for. Raises `ModelError` if it is none."""
    if not model.is_lp:
        raise _not_a_network("it has integer, semi-continuous or SOS restrictions")
    if model.objective_constant:
        raise _not_a_network("its objective has a constant")
    tail, head = _arc_ends(model)
    lower, capacity = model.column_lower, model.column_upper
    if model.maximize:
        problem, supply = "max", _terminals(model)
    else:
        supply = _supplies(model)
        matches_sides = (abs(supply) == 1).all() and (supply[tail] > supply[head]).all()
        is_assignment = len(tail) and matches_sides and not lower.any() and (capacity == 1).all()
        problem = "asn" if is_assignment else "min"
    return Network(problem, supply, tail, head, lower, capacity, model.objective)


def _not_a_network(reason: str) -> ModelError:
    return ModelError(f"DIMACS cannot hold this model, which is not a network: {reason}")


def _arc_ends(model: Model) -> tuple[Ints, Ints]:
    matrix = model.matrix
    columns = matrix.entry_columns()
    leaves, enters = matrix.value == 1, matrix.value == -1
    for counted, wanted in ((leaves, 1), (enters, 1), (matrix.value != 0, 2)):
        is_unfit = np.bincount(columns[counted], minlength=model.num_columns) != wanted
        if is_unfit.any():
            name = quoted(model.column_name(int(is_unfit.argmax())))
            raise _not_a_network(f"column {name} does not consist of one +1 and one -1")
    return matrix.index[leaves], matrix.index[enters]


def _supplies(model: Model) -> Floats:
    is_unfit = model.row_lower != model.row_upper
    if is_unfit.any():
        name = quoted(model.row_name(int(is_unfit.argmax())))
        raise _not_a_network(f"row {name} is not an equation")
    return model.row_lower


def _terminals(model: Model) -> Floats:
    is_free = np.isinf(model.row_lower) & np.isinf(model.row_upper)
    is_balanced = (model.row_lower == 0) & (model.row_upper == 0)
    if is_free.sum() == 2 and (is_free | is_balanced).all() and not model.column_lower.any():
        for source in np.flatnonzero(is_free):
            is_source = 1.0 * (np.arange(model.num_rows) == source)
            if np.array_equal(model.matrix.transpose_times(is_source), model.objective):
                terminals: Floats = 2 * is_source - is_free
                return terminals
    raise _not_a_network("it maximises something other than the flow from a source to a sink")
