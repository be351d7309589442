"""The routines, by subject. Importing a module enters its routines in the table."""

from lpsolve55.routines import (
    absent,
    bases,
    callbacks,
    columns,
    duality,
    files,
    handles,
    matrix,
    names,
    parameters,
    printing,
    rows,
    solutions,
    solving,
)

__all__ = [
    "absent",
    "bases",
    "callbacks",
    "columns",
    "duality",
    "files",
    "handles",
    "matrix",
    "names",
    "parameters",
    "printing",
    "rows",
    "solutions",
    "solving",
]
