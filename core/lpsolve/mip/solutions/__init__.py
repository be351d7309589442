"""Verifies candidates, and keeps the best."""
