"""The routines of the C API that have no meaning here."""

from lpsolve55.dispatch import ABSENT

_REASONS = {
    "add_lag_con str_add_lag_con get_Lrows get_lambda get_ptr_lambda lag_solve is_lag_trace "
    "set_lag_trace": "there is no Lagrangian solver; use add_constraint and solve",
    "get_ptr_constraints get_ptr_dual_solution get_ptr_dualsolution get_ptr_primal_solution "
    "get_ptr_sensitivity_obj get_ptr_sensitivity_objex get_ptr_sensitivity_rhs "
    "get_ptr_variables": "Python has no pointers; leave out ptr_",
    "str_add_column str_add_constraint str_set_obj_fn str_set_rh_vec": (
        "leave out str_, and pass a list"
    ),
    "set_outputstream write_lpex": "it takes a C stream or function; name a file instead",
    "reset_basis": "each solve factorizes afresh; default_basis gives the slack basis",
    "set_negrange": "no column is ever split into a positive and a negative part",
}
ABSENT.update({name: reason for names, reason in _REASONS.items() for name in names.split()})
