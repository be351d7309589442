"""Small integer models with a list of their solutions, and a root LP to separate at."""

import itertools

import numpy as np

from lpsolve import Options, registry
from lpsolve.interfaces.search_problem import Problem
from lpsolve.interfaces.separator import CutSink, Separator
from lpsolve.mip import driver
from lpsolve.mip.cuts import series
from lpsolve.mip.cuts.guard import CutGuard
from lpsolve.mip.cuts.loop import CutLoop
from lpsolve.mip.cuts.pool import cuts_in
from lpsolve.mip.cuts.probing import Prober
from lpsolve.mip.lp.node_lp import NodeLp
from lpsolve.monitor import Monitor
from lpsolve.native.sparse_matrix import SparseMatrix
from support.models import INF, make_model, to_matrix, to_scipy

# Where a column has no bound, its solutions are listed this far.
INTEGER_REACH, CONTINUOUS_REACH = 4, 1000
ROUNDS = 6


def root_of(model, probes=True):
    """The model's solved root LP; None if it has no optimum."""
    options = Options(verbosity=0)
    view = NodeLp(Problem(model), options, Monitor(options))
    if probes and not (view.return_to_root() and Prober(view).run(10**7)):
        return None
    view.solve_afresh()
    return view if view.has_lp_solution else None


def run_rounds(view, loop):
    while view.has_lp_solution and len(view.get_fractional()) and loop.root_round():
        view.solve()


def run_root(view):
    loop = CutLoop(view)
    run_rounds(view, loop)
    if view.has_lp_solution and loop.finish_root():
        view.solve()
    return loop


def hasten_deep_rounds(monkeypatch):
    """Small models would never work long enough for them. Here they are due after a few nodes."""
    advance = driver._advance

    def briefly_at_first(stage, search, work):
        return advance(stage, search, work if search.tree.open_nodes else 10_000)

    monkeypatch.setattr(series.DeepSeries, "due_at", lambda work: 0)
    monkeypatch.setattr(series, "DEEP_PAYING_SHARE", 0.1)
    monkeypatch.setattr(driver, "_advance", briefly_at_first)


def count_cuts(view):
    return view.get_lp_rows()[0].num_columns - view.problem.num_rows


def started(name, view):
    separator = registry.create(registry.Kind.SEPARATOR, name, Separator)
    separator.start(view)
    return separator


def separate(separator, view):
    """(cuts, limits): one dense row for each cut."""
    sink = CutSink(view.problem.num_columns)
    separator.separate(view, sink)
    return dense_cuts(sink)


def dense_cuts(sink):
    matrix, limits = cuts_in(sink)
    return to_scipy(matrix).toarray().T, limits


def guarded(coefficients, limit, point, lower=0.0, upper=INF, integer=False):
    """(coefficients, limit) after the guard, or None, where the LP's optimum is `point`."""
    size = len(point)
    model = make_model(np.zeros(size), np.eye(size), point, point, lower, upper, integer)
    view = root_of(model, probes=False)
    cuts, limits = after_guard(view, np.array([coefficients], float), [limit])
    return (cuts[0].tolist(), limits[0]) if len(cuts) else None


def after_guard(view, cuts, limits):
    """Those of the cuts that the guard admits, as it leaves them."""
    size = view.problem.num_columns
    guard, kept, kept_limits = CutGuard(view, np.ones(size)), [], []
    for cut, limit in zip(cuts, limits, strict=True):
        if admitted := guard.admitted(SparseMatrix(to_matrix(cut[:, None])), limit):
            kept.append(np.bincount(admitted[0], admitted[1], size))
            kept_limits.append(admitted[2])
    return np.array(kept), np.array(kept_limits)


def all_cuts(model, probes):
    """Round by round: each separator's cuts before and after the guard, and then the LP's."""
    view = root_of(model, probes)
    if view is None:
        return
    names = [plugin.name for plugin in registry.installed(registry.Kind.SEPARATOR)]
    separators = {name: started(name, view) for name in names}
    loop = CutLoop(view)
    for _ in range(ROUNDS):
        if not (view.has_lp_solution and len(view.get_fractional())):
            return
        for name, separator in separators.items():
            found = separate(separator, view)
            yield name, *found
            yield f"{name}, guarded", *after_guard(view, *found)
        if not loop.root_round():
            return
        rows, _, upper = view.get_lp_rows()
        yield "the LP", to_scipy(rows).toarray().T[model.num_rows :], upper[model.num_rows :]
        view.solve()


def worst_violation(cuts, limits, points):
    """By how much any cut excludes any point, as a share of the size of its terms there."""
    if not (len(cuts) and len(points)):
        return 0.0
    sizes = np.abs(points) @ np.abs(cuts).T + np.abs(limits) + 1e-3 * np.abs(cuts).max(axis=1)
    return ((points @ cuts.T - limits) / sizes).max()


def solutions(model):
    """For each choice of the integers, all vertices of what is left. The data must be modest."""
    rows, whole = to_scipy(model.matrix).toarray(), model.integer
    reach = np.where(whole, INTEGER_REACH, CONTINUOUS_REACH)
    lower = np.where(np.isfinite(model.column_lower), model.column_lower, -reach)
    upper = np.where(np.isfinite(model.column_upper), model.column_upper, reach)
    ranges = [np.arange(low, high + 1) for low, high in np.c_[lower, upper][whole]]
    grid = np.array(list(itertools.product(*ranges)), float).reshape(-1, whole.sum())
    unit = np.eye(model.num_columns)[~whole]
    sides = np.vstack([rows, -rows, unit, -unit])
    limits = np.concatenate([model.row_upper, -model.row_lower, upper[~whole], -lower[~whole]])
    sides, limits = sides[np.isfinite(limits)], limits[np.isfinite(limits)]
    room, rest = limits - grid @ sides[:, whole].T, sides[:, ~whole]
    choices = np.array(
        list(itertools.combinations(np.flatnonzero(rest.any(axis=1)), len(unit))), int
    )
    choices = choices[np.abs(np.linalg.det(rest[choices])) > 1e-9]
    vertices = np.einsum("cij,gcj->gci", np.linalg.inv(rest[choices]), room[:, choices])
    cell, choice = np.nonzero((vertices @ rest.T <= room[:, None] + 1e-10).all(axis=2))
    points = np.empty((len(cell), model.num_columns))
    points[:, whole], points[:, ~whole] = grid[cell], vertices[cell, choice]
    return np.unique(points.round(12), axis=0)


def mixed(rng):
    """General integers and continuous columns, with negative and missing bounds."""
    whole = np.arange(rng.integers(4, 7)) < rng.integers(3, 5)
    n, m = len(whole), rng.integers(2, 6)
    rows = rng.integers(-9, 10, (m, n)) * (rng.random((m, n)) < 0.7) / rng.choice([1, 1, 4], (m, 1))
    centre = rng.integers(-2, 3, n)
    lower = np.where(rng.random(n) < 0.15, -INF, centre - rng.integers(0, 3, n))
    upper = np.where(rng.random(n) < 0.15, INF, centre + rng.integers(1, 3, n))
    row_lower, row_upper = _sides_around(rng, rows @ centre, 6)
    return make_model(rng.normal(size=n), rows, row_lower, row_upper, lower, upper, whole)


def binary(rng):
    """Knapsacks with both signs, and packing rows."""
    n = rng.integers(6, 11)
    weights = rng.integers(1, 30, (3, n)) * rng.choice([1, 1, 1, 0, -1], (3, n))
    pairs = np.array([rng.permutation(n) < rng.integers(2, 4) for _ in range(rng.integers(1, 12))])
    rows = np.vstack([weights, pairs * rng.choice([1, 1, 1, -1], n)])
    least = np.minimum(rows, 0).sum(axis=1)
    room = np.where(np.arange(len(rows)) < 3, np.abs(rows).sum(axis=1) // 2, 1)
    costs = -np.sign(rows[3:].sum(axis=0) + 0.5) * rng.uniform(1, 2, n)
    return make_model(costs, rows, -INF, least + room, 0, 1, True)


def network(rng):
    """Flows with variable bounds of every shape, in one to three balance rows."""
    arcs, nodes = rng.integers(3, 5), rng.integers(1, 4)
    capacity, base = rng.integers(3, 20, arcs), rng.integers(-2, 3, arcs) * rng.integers(2)
    switch = rng.permutation(arcs) if rng.random() < 0.7 else rng.integers(0, arcs, arcs)
    is_negated = rng.random(arcs) < 0.2
    bounds = np.hstack([np.eye(arcs), np.zeros((arcs, arcs))])
    bounds[np.arange(arcs), arcs + switch] = np.where(is_negated, capacity, -capacity)
    least_flow = bounds[:1] * np.repeat([-1, -0.25], arcs)
    flows = rng.choice([1, 1, -1, -1, 0, 2], (nodes, arcs))
    balance = np.hstack([flows, rng.integers(-5, 6, (nodes, arcs)) * (rng.random() < 0.3)])
    centre = flows @ (base + capacity * rng.random(arcs) * 0.7).round()
    row_lower, row_upper = _sides_around(rng, centre, 2)
    extra = 0 if is_negated[0] else rng.integers(2)
    return make_model(
        np.append(rng.normal(size=arcs), rng.uniform(1, 9, arcs)),
        np.vstack([balance, bounds, least_flow[:extra]]),
        np.append(row_lower, [-INF] * (arcs + extra)),
        np.concatenate([row_upper, base + capacity * is_negated, -base[:extra]]),
        np.append(base, [0] * arcs),
        np.append([INF] * arcs, rng.choice([1, 1, 1, 2], arcs)),
        np.arange(2 * arcs) >= arcs,
    )


def lot_sizing(rng):
    """Production in three periods, with set-ups; the stock may be whole, or negative."""
    demand, capacity = rng.integers(1, 9, 3), rng.integers(8, 25)
    balance = [[1, 0, 0, -1, 0], [0, 1, 0, 1, -1], [0, 0, 1, 0, 1]]
    rows = np.block([[np.array(balance), np.zeros((3, 3))], [np.eye(3, 5), -capacity * np.eye(3)]])
    return make_model(
        np.concatenate([rng.uniform(0, 1, 3), rng.uniform(0.5, 3, 2), rng.uniform(5, 20, 3)]),
        rows,
        np.append(demand, [-INF] * 3),
        np.append(demand, [0] * 3),
        [0, 0, 0, -rng.choice([0, 0, 2]), 0, 0, 0, 0],
        [INF, INF, INF, rng.choice([INF, 6]), INF, 1, 1, 1],
        (np.arange(8) >= 5) | (np.arange(8) >= 3) & (rng.random() < 0.6),
    )


def design(rng):
    """Five arcs with switches between three nodes and the outside, in rows of any sign and size."""
    arcs, nodes = 5, 3
    ends = np.array([rng.permutation(nodes + 1)[:2] for _ in range(arcs)])
    incidence = (np.eye(nodes + 1)[ends[:, 0]] - np.eye(nodes + 1)[ends[:, 1]]).T[:nodes]
    balance = incidence * rng.choice([1, 1, -1, 3, -0.1], (nodes, 1))
    capacity, base = rng.choice([4, 7, 30, 500], arcs), rng.choice([0, 0, 0, -1, 2], arcs)
    is_negated = rng.random(arcs) < 0.15
    sides = balance @ (base + rng.integers(0, 5, arcs))
    rows = np.block(
        [
            [balance, np.zeros((nodes, arcs))],
            [np.eye(arcs), np.diag(np.where(is_negated, capacity, -capacity))],
        ]
    )
    return make_model(
        np.append(rng.uniform(0, 1, arcs), rng.uniform(5, 20, arcs) * (1 - 2 * is_negated)),
        rows,
        np.append(sides, [-INF] * arcs),
        np.append(np.where(rng.random(nodes) < 0.2, INF, sides), base + capacity * is_negated),
        np.append(base, [0] * arcs),
        np.append([INF] * arcs, rng.choice([1, 1, 1, 1, 2], arcs)),
        np.arange(2 * arcs) >= arcs,
    )


FAMILIES = (mixed, binary, network, lot_sizing, design)


def cutting_stock():
    """922 pieces of three lengths, four to a roll, from two kinds of roll. 231 rolls are needed."""
    patterns = [cut for cut in itertools.product(range(5), repeat=3) if sum(cut) == 4]
    costs = np.repeat([56, 57], len(patterns))
    return make_model(costs, np.array(patterns * 2).T, row_lower=[328, 104, 490], integer=True)


def steiner_grid(seed, side=7):
    """One corner of a grid sends a unit to half of the nodes, through arcs with fixed charges."""
    rng, line = np.random.default_rng(seed), np.diff(np.eye(side))
    edges = np.hstack([np.kron(line, np.eye(side)), np.kron(np.eye(side), line)])
    flows, arcs = np.hstack([edges, -edges]), 2 * edges.shape[1]
    demand = (rng.random(side * side) < 0.5) * 1.0
    demand[0] = -demand[1:].sum()
    return make_model(
        np.append(np.zeros(arcs), np.tile(rng.integers(10, 99, arcs // 2), 2)),
        np.block([[flows, np.zeros_like(flows)], [np.eye(arcs), demand[0] * np.eye(arcs)]]),
        np.append(demand, [-INF] * arcs),
        np.append(demand, [0] * arcs),
        0,
        np.repeat([INF, 1], arcs),
        np.arange(2 * arcs) >= arcs,
    )


def _sides_around(rng, centre, width):
    kind = rng.choice(["at most", "at least", "range", "equal"], len(centre))
    lower = centre - rng.integers(0, 2 * width, len(centre)) / 2 * (kind != "equal")
    upper = centre + rng.integers(0, 2 * width, len(centre)) / 2 * (kind != "equal")
    return np.where(kind == "at most", -INF, lower), np.where(kind == "at least", INF, upper)


def badly_scaled(model, points, rng):
    """The same model and solutions in other units, and with the integers moved far from zero."""
    row_units = 10 ** rng.uniform(-3, 4, model.num_rows)
    units = np.where(model.integer, 1, 10 ** rng.uniform(-3, 4, model.num_columns))
    shift = rng.choice([0, 0, 0, -1000, 50_000], model.num_columns) * model.integer
    rows = to_scipy(model.matrix).toarray()
    scaled = make_model(
        model.objective / units,
        rows * row_units[:, None] / units,
        (model.row_lower + rows @ shift) * row_units,
        (model.row_upper + rows @ shift) * row_units,
        model.column_lower * units + shift,
        model.column_upper * units + shift,
        model.integer,
    )
    return scaled, points * units + shift
