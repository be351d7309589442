"""Makes sure that an LP method's answer has the right form. Whether it is true, the check says."""

from __future__ import annotations

import numpy as np

from lpsolve.errors import PluginError
from lpsolve.model import Floats, Model
from lpsolve.result import Basis, Status
from lpsolve.simplex.crash import basis_fault
from lpsolve.simplex.points import Point
from lpsolve.solution import Solution

STOPPED = (Status.INTERRUPTED, Status.TIMEOUT)
# The arrays that belong to each claim. Only `farkas` may be missing, as bounds may cross.
ARRAYS = {
    Status.OPTIMAL: ("x", "duals"),
    Status.INFEASIBLE: ("farkas",),
    Status.UNBOUNDED: ("x", "ray"),
    Status.ACCURACY: (),
}


def well_formed(answer: object, model: Model, method: str, stop: Status | None) -> Solution:
    """A copy with only what belongs to its status, or a `PluginError` that names `method`.

    `stop` is why the method was asked to stop, if it was.
    """
    if not isinstance(answer, Solution):
        raise PluginError(f"{method} returned a {type(answer).__name__}, not a Solution")
    status = answer.status
    if not isinstance(status, Status) or not (status in ARRAYS or status in STOPPED):
        raise PluginError(f"{method} returned the status {status!r}, which no LP ends with")
    if status in STOPPED:
        if stop is None:
            raise PluginError(f"{method} returned {status.name}, but was not asked to stop")
        return Solution(stop)
    basis = None
    if answer.basis is not None:
        if fault := basis_fault(answer.basis, model):
            raise PluginError(f"{method} returned, for a basis, {fault}")
        basis = Basis(np.array(answer.basis.columns, np.int8), np.array(answer.basis.rows, np.int8))
    arrays = {field: _array(answer, field, model, method) for field in ARRAYS[status]}
    x, duals = arrays.get("x"), arrays.get("duals")
    doubt = ""
    if status == Status.ACCURACY:
        doubt = f"{method} gave up" + (f": {answer.doubt}" if answer.doubt else "")
    elif not all(array is None or np.isfinite(array).all() for array in arrays.values()):
        doubt = f"{method} returned numbers that are not finite"
    elif not (basis is None or x is None or duals is None):
        is_vertex = Point(model, x, duals).is_vertex_of(basis)
        doubt = "" if is_vertex else f"{method} returned a basis that is not that of its optimum"
    if doubt:
        return Solution(Status.ACCURACY, basis=basis, doubt=doubt)
    return Solution(status, x, duals, basis, arrays.get("farkas"), arrays.get("ray"))


def _array(answer: Solution, field: str, model: Model, method: str) -> Floats | None:
    given = getattr(answer, field)
    if given is None and field == "farkas":
        return None
    if given is None:
        raise PluginError(f"{method} returned {answer.status.name} without `{field}`")
    length = model.num_columns if field in ("x", "ray") else model.num_rows
    try:
        array = np.array(given, np.float64)
    except (TypeError, ValueError):
        raise PluginError(f"{method} returned `{field}` that is not numbers") from None
    if array.shape != (length,):
        raise PluginError(f"{method} returned `{field}` of shape {array.shape}, not ({length},)")
    return array
