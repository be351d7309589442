# The declarations of terms.pxd, for mypy.
class Term:
    bound: int
    is_switched: bool
    weight: float
    value: float
    span: float
    squared_norm: float
    cut: float
