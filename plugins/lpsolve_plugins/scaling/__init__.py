"""Built-in plugins: scaling."""
