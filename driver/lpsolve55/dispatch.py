"""The table of routines. A routine's annotations say how its arguments and its result convert.

One name may have several forms, which differ in their number of arguments.
"""

from __future__ import annotations

import copy
import difflib
import inspect
import typing
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any, TypeAlias, TypeVar

from lpsolve import LpSolveError
from lpsolve55.constants import IMPORTANT
from lpsolve55.errors import RefusedError, error
from lpsolve55.lines import Column, Row
from lpsolve55.output import log
from lpsolve55.problem import Problem
from lpsolve55.session import SESSION
from lpsolve55.values import as_items, as_number, as_text, as_whole
from lpsolve55.words import Group

F = TypeVar("F", bound=Callable[..., Any])
Converter: TypeAlias = Callable[[Any, Any], Any]  # takes the problem, if any, and the argument
RowOrObjective: TypeAlias = Annotated[Row, "or the objective"]

CONVERTERS: dict[object, Converter] = {
    Problem: lambda _, value: SESSION.find(value),
    Column: lambda lp, value: lp.draft.columns.at(as_whole(value)),
    Row: lambda lp, value: lp.draft.rows.at(as_whole(value)),
    RowOrObjective: lambda lp, value: lp.draft.row(as_whole(value)),
    bool: lambda _, value: as_number(value) != 0,
    int: lambda _, value: as_whole(value),
    float: lambda _, value: as_number(value),
    str: lambda _, value: "" if value is None else as_text(value),
    object: lambda _, value: value,
}


@dataclass(frozen=True)
class Form:
    function: Callable[..., Any]
    refused: object  # what it returns when it refuses; None for the zero of its result's type

    @cached_property
    def hints(self) -> dict[str, Any]:
        return typing.get_type_hints(self.function, include_extras=True)

    @cached_property
    def converters(self) -> list[Converter]:
        return [_converter(hint) for name, hint in self.hints.items() if name != "return"]

    @cached_property
    def counts(self) -> range:
        most = len(self.converters)
        return range(most - len(self.function.__defaults__ or ()), most + 1)

    def usage(self) -> list[str]:
        names = list(inspect.signature(self.function).parameters)
        return [name if k < self.counts.start else f"{{{name}}}" for k, name in enumerate(names)]

    def call(self, name: str, arguments: Sequence[object]) -> Any:
        taken: list[Any] = []
        try:
            for convert, argument in zip(self.converters, arguments, strict=False):
                taken.append(convert(taken[0] if taken else None, argument))
            result = self.function(*taken)
        except RefusedError as cause:
            log(taken[0], IMPORTANT, f"{name}: {cause}")
            if self.refused is not None:
                return copy.deepcopy(self.refused)
            kind = self.hints["return"]
            return int(kind()) if kind is bool else kind()
        if SESSION.spells_constants and (group := _group(self.hints["return"])):
            return "|".join(group.words(result))
        return int(result) if isinstance(result, bool) else result


@dataclass(frozen=True)
class VectorForm:
    """Does for every row or column what `single` does for one. Its values come as vectors."""

    single: Form

    @property
    def counts(self) -> range:
        return range(self.single.counts.stop - 2, self.single.counts.stop - 1)

    def usage(self) -> list[str]:
        return ["lp", *(f"[{name}]" for name in self.single.usage()[2:])]

    def call(self, name: str, arguments: Sequence[object]) -> Any:
        lp = SESSION.find(arguments[0])
        count = len(lp.draft.columns if "column" in self.single.hints else lp.draft.rows)
        # Converted first, so that a bad element changes nothing.
        vectors = [
            [convert(lp, item) for item in as_items(vector, count)]
            for convert, vector in zip(self.single.converters[2:], arguments[1:], strict=True)
        ]
        calls = zip(range(1, count + 1), *vectors, strict=True)
        results = [self.single.call(name, (lp.handle, *each)) for each in calls]
        return int(all(results)) if vectors else results


ROUTINES: dict[str, list[Form | VectorForm]] = {}
ABSENT: dict[str, str] = {}  # the routines that are refused, and why


def routine(*names: str, vector: bool = False, refused: object = None) -> Callable[[F], F]:
    """Enter a function under `names`, or else under its own. `vector` adds a `VectorForm`."""

    def enter(function: F) -> F:
        form = Form(function, refused)
        for name in names or [function.__name__]:
            ROUTINES.setdefault(name, []).extend([form, VectorForm(form)] if vector else [form])
        return function

    return enter


def call(name: object, arguments: Sequence[object]) -> Any:
    if not isinstance(name, str):
        raise error(f"the first argument must be the name of a routine, not {name!r:.60}")
    if name in ABSENT:
        raise error(f"{name} is not available: {ABSENT[name]}")
    if name not in ROUTINES:
        hints = (f"; did you mean {near}?" for near in difflib.get_close_matches(name, ROUTINES))
        raise error(f"no routine is named {name!r}{next(hints, '')}")
    for form in ROUTINES[name]:
        if len(arguments) in form.counts:
            try:
                return form.call(name, arguments)
            except error:
                raise
            except LpSolveError as cause:
                raise error(f"{name}: {cause}") from cause
    usages = (", ".join([repr(name), *form.usage()]) for form in ROUTINES[name])
    raise error("wrong number of arguments: call " + " or ".join(f"lpsolve({u})" for u in usages))


def _group(hint: object) -> Group | None:
    return next((each for each in typing.get_args(hint) if isinstance(each, Group)), None)


def _converter(hint: object) -> Converter:
    group = _group(hint)
    if group is None:
        return CONVERTERS[hint]
    return lambda _, value: group.number(value) if isinstance(value, str) else as_whole(value)
