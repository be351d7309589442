"""Built-in plugins: pricing."""
