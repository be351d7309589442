"""The option table, lp_solve's spellings, and parameter files."""
