"""What the LP and MPS writers share."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from lpsolve import Model, ModelError, RowKind
from lpsolve.files.messages import quoted
from lpsolve.files.names import NameRules, writable_names
from lpsolve.model import Bytes, default_column_name

Texts = NDArray[np.object_]


def texts(strings: Sequence[str]) -> Texts:
    """Strings in an array, so that numpy can pick and join them."""
    return np.array(strings, dtype=object)


def stated_kinds(model: Model) -> Bytes:
    """The operator to write each row with. The bounds decide; the row's kind breaks a tie."""
    lower, upper = model.row_lower, model.row_upper
    if (crossed := lower > upper).any():
        name = quoted(model.row_name(int(crossed.argmax())))
        raise ModelError(f"no file can hold the row {name}: its lower bound is above its upper")
    has_lower, has_upper = np.isfinite(lower), np.isfinite(upper)
    at_least = np.where(has_lower == has_upper, model.row_kinds == RowKind.AT_LEAST, has_lower)
    inequality = np.where(at_least, RowKind.AT_LEAST, RowKind.AT_MOST)
    return np.where(lower == upper, RowKind.EQUAL, inequality).astype(np.int8)


def names_with_defaults(
    names: Sequence[str],
    defaults: Callable[[int], str],
    rules: NameRules,
    kind: str,
    warn: Callable[[str, int], None],
) -> list[str]:
    """Writable names. An empty one gets its default, which gives way to the user's names."""
    given = writable_names([name for name in names if name], rules, kind, warn)
    if len(given) == len(names):
        return given
    wanted = [defaults(place) for place, name in enumerate(names) if not name]
    if given:
        wanted = writable_names(wanted, rules, kind, lambda message, line: None, taken=given)
    next_given, next_wanted = iter(given).__next__, iter(wanted).__next__
    return [next_given() if name else next_wanted() for name in names]


def writable_columns(model: Model, rules: NameRules, warn: Callable[[str, int], None]) -> list[str]:
    names = model.column_names or [""] * model.num_columns
    return names_with_defaults(names, default_column_name, rules, "column", warn)


def writable_sets(model: Model, rules: NameRules, warn: Callable[[str, int], None]) -> list[str]:
    """The names of the special ordered sets, which need not be distinct."""
    names = [sos.name or f"SOS{number}" for number, sos in enumerate(model.sos, 1)]
    distinct = list(dict.fromkeys(names))
    written = dict(zip(distinct, writable_names(distinct, rules, "set", warn), strict=True))
    return [written[name] for name in names]
