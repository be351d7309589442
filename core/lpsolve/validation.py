"""Refuses malformed models, bases and starting points before compiled code can index with them."""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable, Mapping, Sized
from dataclasses import replace
from typing import SupportsFloat, TypeGuard

import numpy as np
from numpy.typing import NDArray

from lpsolve.errors import ModelError, OptionError
from lpsolve.model import Bools, Floats, Indicator, Matrix, Model, RowKind, SosSet
from lpsolve.options import Options
from lpsolve.result import Basis, BasisStatus

NUMBER_TYPES = (float, int, numbers.Real, np.bool_)  # the first two only for speed


def validate_model(model: Model) -> None:
    """Raise ModelError unless `model` is well formed. Bounds may cross: that is infeasibility."""
    if not isinstance(model, Model):
        raise ModelError(f"expected a Model, not {type(model).__name__}")
    _validate_structure(model.matrix)
    _validate_lengths(model)
    _validate_entries(model)
    _validate_numbers(model)
    if not isinstance(model.sos, tuple | list):
        raise ModelError(f"sos must be a tuple of SosSet objects, not {type(model.sos).__name__}")
    for sos in model.sos:
        validate_sos(sos, model.num_columns)
    _validate_row_roles(model)


def validate_basis(basis: Basis, model: Model) -> None:
    """Any statuses of the right number will do, as the solver repairs a singular basis."""
    if not isinstance(basis, Basis):
        raise ModelError(f"expected a Basis, not {type(basis).__name__}")
    for field, length in (("columns", model.num_columns), ("rows", model.num_rows)):
        statuses = _require_array(f"basis.{field}", getattr(basis, field), np.int8, length)
        if ((statuses < min(BasisStatus)) | (statuses > max(BasisStatus))).any():
            raise ModelError(f"basis.{field} holds a value that is no BasisStatus")


def as_options(options: Options | None) -> Options:
    if options is None:
        return Options()
    if not isinstance(options, Options):
        hint = "; use Options.from_flags for flags" if isinstance(options, str) else ""
        raise OptionError(f"expected Options, not {type(options).__name__}{hint}")
    return options


def as_solved(model: Model, options: Options) -> Model:
    """Without its integer restrictions, if -noint asks for that."""
    if not options.ignore_integers:
        return model
    if model.indicators:
        raise OptionError("-noint (ignore_integers) cannot relax indicators, which need binaries")
    return replace(model, integer=np.zeros_like(model.integer))


def as_start(start: object, model: Model) -> Floats:
    """A starting solution as an array of its own, with NaN for what the search may choose."""
    try:
        if isinstance(start, Mapping):
            values = np.full(model.num_columns, np.nan)
            values[[model.column_index(column) for column in start]] = list(start.values())
        else:
            values = np.array(start, np.float64)
    except ModelError:
        raise
    except (TypeError, ValueError) as error:
        raise ModelError(f"start is not an array of numbers: {error}") from None
    _require_array("start", values, np.float64, model.num_columns)
    _refuse(np.isinf(values), model.column_name, "the start of column {} is infinite")
    return values


def _require_array(
    name: str, array: object, dtype: type[np.generic], length: int | None = None
) -> NDArray[np.int64]:
    if not isinstance(array, np.ndarray) or array.dtype != dtype or array.ndim != 1:
        found = type(array).__name__
        if isinstance(array, np.ndarray):
            found = f"an array of {array.dtype} with shape {array.shape}"
        raise ModelError(f"{name} must be a flat array of {np.dtype(dtype)}, not {found}")
    if length is not None and len(array) != length:
        raise ModelError(f"{name} has length {len(array)}, but must have length {length}")
    return array


def _refuse(faulty: Bools, name_of: Callable[[int], str], message: str) -> None:
    if faulty.any():
        raise ModelError(message.format(name_of(int(faulty.argmax()))))


def _validate_structure(matrix: Matrix) -> None:
    if not isinstance(matrix, Matrix):
        raise ModelError(f"matrix must be a Matrix, not {type(matrix).__name__}")
    if not isinstance(matrix.num_rows, numbers.Integral) or matrix.num_rows < 0:
        raise ModelError(f"matrix.num_rows must be a count, not {matrix.num_rows!r}")
    start = _require_array("matrix.start", matrix.start, np.int32)
    index = _require_array("matrix.index", matrix.index, np.int32)
    _require_array("matrix.value", matrix.value, np.float64, len(index))
    if not len(start) or start[0] != 0 or start[-1] != len(index) or (start[1:] < start[:-1]).any():
        raise ModelError("matrix.start must rise from 0 to the number of entries")
    if len(index) and (index.min() < 0 or index.max() >= matrix.num_rows):
        raise ModelError(f"matrix.index names a row outside the {matrix.num_rows} rows")


def _validate_lengths(model: Model) -> None:
    rows, columns = model.num_rows, model.num_columns
    for field, dtype, length in (
        ("objective", np.float64, columns),
        ("column_lower", np.float64, columns),
        ("column_upper", np.float64, columns),
        ("integer", np.bool_, columns),
        ("semicontinuous", np.bool_, columns),
        ("row_lower", np.float64, rows),
        ("row_upper", np.float64, rows),
        ("row_kinds", np.int8, rows),
    ):
        _require_array(field, getattr(model, field), dtype, length)
    for field, length in (("row_names", rows), ("column_names", columns)):
        names = getattr(model, field)
        is_list = isinstance(names, Sized) and not isinstance(names, np.ndarray | str)
        if not is_list or len(names) not in (0, length):
            raise ModelError(f"{field} must be empty, or a list of {length} names")


def _validate_entries(model: Model) -> None:
    matrix = model.matrix
    columns = matrix.entry_columns()

    def place(entry: int) -> str:
        column, row = model.column_name(columns[entry]), model.row_name(matrix.index[entry])
        return f"column {column} in row {row}"

    _refuse(~np.isfinite(matrix.value), place, "the coefficient of {} is not finite")
    keys = columns * np.int64(matrix.num_rows) + matrix.index
    if (keys[1:] > keys[:-1]).all():
        return
    ordered = np.sort(keys)
    repeated = ordered[1:][ordered[1:] == ordered[:-1]]
    if len(repeated):
        _refuse(keys == repeated[0], place, "the matrix has more than one entry for {}")


def _validate_numbers(model: Model) -> None:
    _refuse(~np.isfinite(model.objective), model.column_name, "the cost of {} is not finite")
    constant = model.objective_constant
    if not isinstance(constant, numbers.Real) or not math.isfinite(constant):
        raise ModelError(f"objective_constant must be a finite number, not {constant!r}")
    for lower, upper, name_of in (
        (model.column_lower, model.column_upper, model.column_name),
        (model.row_lower, model.row_upper, model.row_name),
    ):
        _refuse(~(lower < np.inf), name_of, "the lower bound of {} is NaN or plus infinity")
        _refuse(~(upper > -np.inf), name_of, "the upper bound of {} is NaN or minus infinity")
    unknown = (model.row_kinds < RowKind.AT_MOST.value) | (model.row_kinds > RowKind.EQUAL.value)
    _refuse(unknown, model.row_name, "the kind of row {} is no RowKind")


def validate_sos(sos: SosSet, num_columns: int) -> None:
    if not isinstance(sos, SosSet):
        raise ModelError(f"sos must hold SosSet objects, not {type(sos).__name__}")
    if not isinstance(sos.order, numbers.Integral) or sos.order < 1:
        raise ModelError(f"the order of set {sos.name} must be 1 or more, not {sos.order!r}")
    if not all(_is_index(j, num_columns) for j in sos.columns):
        raise ModelError(f"set {sos.name} names a column outside the {num_columns} columns")
    if len(set(sos.columns)) != len(sos.columns):
        raise ModelError(f"set {sos.name} lists a column twice")
    if len(sos.weights) != len(sos.columns) or not np.isfinite(sos.weights).all():
        raise ModelError(f"set {sos.name} needs one finite weight for each member")


def _validate_row_roles(model: Model) -> None:
    for field in ("indicators", "lazy_rows", "user_cuts"):
        if not isinstance(found := getattr(model, field), tuple | list):
            raise ModelError(f"{field} must be a tuple, not {type(found).__name__}")
    for each in model.indicators:
        if not isinstance(each, Indicator):
            raise ModelError(f"indicators must hold Indicator objects, not {type(each).__name__}")
    seen = set()
    for row in (*(each.row for each in model.indicators), *model.lazy_rows, *model.user_cuts):
        if not _is_index(row, model.num_rows):
            cause = f"names row {row!r}, which is none of the {model.num_rows} rows"
            raise ModelError(f"an indicator, or the mark of a lazy row or a user cut, {cause}")
        if row in seen:
            cause = "more than one indicator or mark as a lazy row or a user cut"
            raise ModelError(f"row {model.row_name(row)} has {cause}")
        seen.add(row)
    for each in model.indicators:
        if fault := indicator_fault(model, each):
            raise ModelError(fault)


def indicator_fault(model: Model, indicator: Indicator) -> str:
    """What is wrong with the condition of an indicator, in words; empty if nothing is."""
    column, subject = indicator.column, f"the indicator of row {model.row_name(indicator.row)}"
    if not _is_index(column, model.num_columns):
        return f"{subject} names a column outside the {model.num_columns} columns"
    if not (is_number(indicator.when) and float(indicator.when) in (0, 1)):
        return f"{subject} must ask for 0 or 1, not {indicator.when!r}"
    lower, upper = model.column_lower[column], model.column_upper[column]
    if model.integer[column] and lower >= 0 and upper <= 1:
        return ""
    return f"{subject}, {model.column_name(column)}, must be binary: an integer from 0 to 1"


def _is_index(value: object, count: int) -> bool:
    return isinstance(value, int | np.integer) and bool(0 <= value < count)


def as_number(value: object, role: str) -> float:
    """A float that may be infinite, but is not NaN."""
    if not is_number(value) or math.isnan(value):
        raise ModelError(f"{role} must be a number, not {value!r}")
    return float(value)


def is_number(value: object) -> TypeGuard[SupportsFloat]:
    if isinstance(value, NUMBER_TYPES):
        return True
    return isinstance(value, numbers.Number) and not isinstance(value, numbers.Complex)  # Decimal
