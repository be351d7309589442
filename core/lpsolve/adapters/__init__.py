"""The solver behind the interfaces of scipy.optimize, PuLP and Pyomo."""
