"""Points from HiGHS and SCIP. They may be wrong, so the judge verifies each one exactly."""

import math

import numpy as np
import pyscipopt

from support.highs import to_highs

# An oracle only has to find a point, and need prove nothing.
NODES = 300
SECONDS = 1.0


def ask_highs(model, cutoff):
    """Points that may beat the objective `cutoff`, which is None if no solution is known."""
    if model.sos:
        return []
    highs = to_highs(model)
    settings = {
        "mip_max_nodes": NODES,
        "time_limit": SECONDS,
        "mip_rel_gap": 0.0,
        "mip_abs_gap": 0.0,
        "mip_heuristic_run_feasibility_jump": False,
        "mip_heuristic_run_rins": False,
        "mip_heuristic_run_rens": False,
        "mip_heuristic_run_root_reduced_cost": False,
        "mip_allow_restart": False,
    }
    if cutoff is not None and not model.is_lp:
        settings["objective_bound"] = -cutoff if model.maximize else cutoff
    for name, value in settings.items():
        highs.setOptionValue(name, value)
    highs.run()
    solution = highs.getSolution()
    return [np.array(solution.col_value)] if solution.value_valid else []


def ask_scip(model, cutoff):
    scip = pyscipopt.Model()
    scip.hideOutput()
    for set_emphasis in (scip.setHeuristics, scip.setSeparating):
        set_emphasis(pyscipopt.SCIP_PARAMSETTING.OFF)
    scip.setPresolve(pyscipopt.SCIP_PARAMSETTING.FAST)
    scip.setParams({"limits/totalnodes": 10 * NODES, "limits/time": SECONDS})
    columns = [_add_column(scip, model, j) for j in range(model.num_columns)]
    rows, matrix = [[] for _ in range(model.num_rows)], model.matrix
    for i, j, value in zip(matrix.index, matrix.entry_columns(), matrix.value, strict=True):
        rows[i].append(float(value) * columns[j])
    for terms, lower, upper in zip(rows, model.row_lower, model.row_upper, strict=True):
        scip.addCons(pyscipopt.ExprCons(pyscipopt.quicksum(terms), _side(lower), _side(upper)))
    for sos in model.sos:
        # Members that stand too far apart exclude each other, whatever the order.
        for place, j in enumerate(sos.columns):
            for other in sos.columns[place + sos.order :]:
                scip.addConsSOS1([columns[j], columns[other]])
    if model.maximize:
        scip.setMaximize()
    if cutoff is not None:
        scip.setObjlimit(cutoff)
    scip.optimize()
    points = [np.array([found[column] for column in columns]) for found in scip.getSols()[:2]]
    scip.freeProb()
    return points


def _add_column(scip, model, j):
    lower, is_semi = float(model.column_lower[j]), model.semicontinuous[j]
    column = scip.addVar(
        vtype="I" if model.integer[j] else "C",
        lb=0 if is_semi else _side(lower),
        ub=_side(model.column_upper[j]),
        obj=float(model.objective[j]),
    )
    if is_semi:
        shortfall = scip.addVar(ub=lower)
        scip.addCons(column + shortfall >= lower)
        scip.addConsSOS1([column, shortfall])
    return column


def _side(bound):
    return float(bound) if math.isfinite(bound) else None


ORACLES = {"HiGHS": ask_highs, "SCIP": ask_scip}
