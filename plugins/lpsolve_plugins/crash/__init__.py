"""Built-in plugins: crash."""
