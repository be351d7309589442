"""Compiled building blocks that the core and compiled plugins share."""
