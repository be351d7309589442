"""HiGHS as an oracle."""

import dataclasses

import highspy
import numpy as np
import scipy.sparse

from lpsolve import Status
from support.models import make_model

Kind = highspy.HighsVarType
KINDS = {
    (False, False): Kind.kContinuous,
    (True, False): Kind.kInteger,
    (False, True): Kind.kSemiContinuous,
    (True, True): Kind.kSemiInteger,
}


def quiet_highs():
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    highs.setOptionValue("mip_rel_gap", 1e-9)
    return highs


def to_highs(model):
    assert not model.sos, "HiGHS has no special ordered sets"
    lp = highspy.HighsLp()
    lp.num_row_, lp.num_col_ = model.num_rows, model.num_columns
    lp.col_cost_, lp.offset_ = model.objective, model.objective_constant
    lp.col_lower_, lp.col_upper_ = model.column_lower, model.column_upper
    lp.row_lower_, lp.row_upper_ = model.row_lower, model.row_upper
    lp.a_matrix_.start_ = model.matrix.start
    lp.a_matrix_.index_ = model.matrix.index
    lp.a_matrix_.value_ = model.matrix.value
    lp.sense_ = highspy.ObjSense.kMaximize if model.maximize else highspy.ObjSense.kMinimize
    if not model.is_lp:
        pairs = zip(model.integer.tolist(), model.semicontinuous.tolist(), strict=True)
        lp.integrality_ = [KINDS[pair] for pair in pairs]
    highs = quiet_highs()
    highs.passModel(lp)
    return highs


def solve_with_highs(model):
    """(Status, objective); the objective is None unless the status is OPTIMAL."""
    highs = to_highs(model)
    highs.setOptionValue("presolve", "off")  # its presolve confuses infeasible with unbounded
    highs.run()
    if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
        return Status.OPTIMAL, highs.getInfo().objective_function_value
    if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible or not model.objective.any():
        return Status.INFEASIBLE, None
    feasibility, _ = solve_with_highs(dataclasses.replace(model, objective=0 * model.objective))
    return (Status.UNBOUNDED if feasibility == Status.OPTIMAL else Status.INFEASIBLE), None


def read_with_highs(path):
    """The model in a file, as HiGHS reads it."""
    highs = quiet_highs()
    assert highs.readModel(str(path)) != highspy.HighsStatus.kError
    lp = highs.getLp()
    entries = (lp.a_matrix_.value_, lp.a_matrix_.index_, lp.a_matrix_.start_)
    kinds = list(lp.integrality_) or [Kind.kContinuous] * lp.num_col_
    return make_model(
        lp.col_cost_,
        scipy.sparse.csc_array(entries, shape=(lp.num_row_, lp.num_col_)),
        np.array(lp.row_lower_),
        np.array(lp.row_upper_),
        np.array(lp.col_lower_),
        np.array(lp.col_upper_),
        integer=[kind in (Kind.kInteger, Kind.kSemiInteger) for kind in kinds],
        semicontinuous=[kind in (Kind.kSemiContinuous, Kind.kSemiInteger) for kind in kinds],
        maximize=lp.sense_ == highspy.ObjSense.kMaximize,
        objective_constant=lp.offset_,
        row_names=list(lp.row_names_),
        column_names=list(lp.col_names_),
    )
