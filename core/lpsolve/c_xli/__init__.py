"""Runs the C XLI libraries of lp_solve 5.5, through the user's own liblpsolve55."""
