"""Built-in plugins: xli."""
