"""The bounded revised simplex method, dual and primal."""
