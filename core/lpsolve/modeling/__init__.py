"""Building a model in Python: from arrays, or by name with operators."""
