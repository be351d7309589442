"""Checking an answer, sensitivity, and explanations."""
