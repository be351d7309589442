"""A primal-dual interior point method.

method: form -> plan -> start -> path (each step solves with system) -> crossover
"""
