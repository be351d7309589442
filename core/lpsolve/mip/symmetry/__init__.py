"""Finds the permutations of the columns that leave a model as it is, and their orbits at a node."""
