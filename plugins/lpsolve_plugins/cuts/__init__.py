"""Built-in plugins: cuts."""
