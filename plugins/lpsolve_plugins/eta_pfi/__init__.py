"""Built-in plugins: eta_pfi."""
