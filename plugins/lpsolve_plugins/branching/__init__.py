"""Built-in plugins: branching."""
