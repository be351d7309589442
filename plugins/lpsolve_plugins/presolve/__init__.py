"""Built-in plugins: presolve."""
