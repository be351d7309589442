"""A supernodal sparse Cholesky factorization, for the systems of an interior point method.

matrix -> graph -> minimum_degree or dissection -> tree -> supernodes -> factor
"""
