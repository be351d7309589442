# What holds between any two iterations of either method. Only `assert` statements call these, and
# they are inline, so a build without assertions contains none of them.

from libc.math cimport INFINITY

from lpsolve.native.basis_status cimport AT_LOWER, AT_UPPER, BASIC
from lpsolve.simplex.tableau cimport Tableau


# `basic` and `position` are inverse to each other, and `status` names the same variables.
cdef inline bint basis_is_consistent(Tableau tableau) noexcept:
    cdef int variable, position, count = 0
    for variable in range(tableau.num_variables):
        position = tableau.position[variable]
        if tableau.status[variable] != BASIC:
            if position != -1:
                return False
        elif 0 <= position < tableau.num_rows and tableau.basic[position] == variable:
            count += 1
        else:
            return False
    return count == tableau.num_rows


# A basic variable has no reduced cost and no `move`, and its position has its working bounds.
cdef inline bint basic_variables_are_in_order(Tableau tableau) noexcept:
    cdef int position, variable
    for position in range(tableau.num_rows):
        variable = tableau.basic[position]
        if (
            tableau.reduced_cost[variable] != 0.0
            or tableau.move[variable] != 0
            or tableau.basic_lower[position] != tableau.lower[variable]
            or tableau.basic_upper[position] != tableau.upper[variable]
        ):
            return False
    return True


# A nonbasic variable has the working bound that its status names, and its `move` points to the
# other one; or it is free. It is exactly on that bound, or zero, unless the bounds count as
# modified: the primal method leaves one where it is if it has overstepped.
cdef inline bint nonbasic_variables_are_placed(Tableau tableau) noexcept:
    cdef int variable, status, move, can_move
    cdef double lower, upper, place
    cdef bint fits
    for variable in range(tableau.num_variables):
        status, move = tableau.status[variable], tableau.move[variable]
        lower, upper = tableau.lower[variable], tableau.upper[variable]
        can_move = lower < upper
        if status == BASIC:
            continue
        if status == AT_LOWER:
            place, fits = lower, lower > -INFINITY and move == can_move
        elif status == AT_UPPER:
            place, fits = upper, upper < INFINITY and move == -can_move
        else:
            place, fits = 0.0, lower == -INFINITY and upper == INFINITY and move == 0
        if not (fits and (tableau.value[variable] == place or tableau.bounds_are_modified)):
            return False
    return True


# The pivot row covers a column just if it can enter: if it is nonbasic and not fixed.
cdef inline bint movable_columns_are_priced(Tableau tableau) noexcept:
    cdef int column
    cdef bint can_enter
    for column in range(tableau.num_columns):
        can_enter = tableau.lower[column] < tableau.upper[column]
        can_enter &= tableau.status[column] != BASIC
        if can_enter != (tableau.priced_rows.is_priced[column] != 0):
            return False
    return True


# Working costs differ from the true ones only while a flag says so, and likewise the bounds.
# Otherwise a perturbed LP's optimum could pass for the true one.
cdef inline bint modifications_are_flagged(Tableau tableau) noexcept:
    cdef int variable
    for variable in range(tableau.num_variables):
        if not tableau.costs_are_modified and tableau.cost[variable] != tableau.true_cost[variable]:
            return False
        if not tableau.bounds_are_modified and (
            tableau.lower[variable] != tableau.true_lower[variable]
            or tableau.upper[variable] != tableau.true_upper[variable]
        ):
            return False
    return True


# The message of the first invariant that is broken, or None.
cdef inline str broken_invariant(Tableau tableau):
    if not basis_is_consistent(tableau):
        return "the basis, the positions and the statuses disagree"
    if not basic_variables_are_in_order(tableau):
        return "a basic variable has a reduced cost, a move, or stale bounds"
    if not nonbasic_variables_are_placed(tableau):
        return "a nonbasic variable is not where its status says"
    if not movable_columns_are_priced(tableau):
        return "the priced columns are not those that can enter"
    if not modifications_are_flagged(tableau):
        return "costs or bounds are modified without their flag"
    return None
