"""The xli_cplex_lp plugin."""
