"""The independent check of an answer. It shares no algorithm with the solvers."""
