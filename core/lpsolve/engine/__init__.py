"""Runs solves: the pipeline, its retries, the warm solver and batches."""
