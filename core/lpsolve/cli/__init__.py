"""The lp_solve command."""
