"""Prepares a model for a search, without discarding any solution."""
