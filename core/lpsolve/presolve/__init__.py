"""The loop that runs presolve passes, and postsolve."""
