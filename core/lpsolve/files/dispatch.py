"""Chooses the format plugin for a file, and runs it."""

from __future__ import annotations

import math
import os
import shlex
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import fields, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from lpsolve import registry
from lpsolve.errors import FileError, ModelError, OptionError, ParseError, PluginError
from lpsolve.files.messages import Messages, quoted
from lpsolve.files.numbers import INFINITE
from lpsolve.files.source import PACKED_SUFFIXES, PathOrFile, load, name_of
from lpsolve.hookspecs import Plugin
from lpsolve.interfaces.format import Format, FormatContext, Source
from lpsolve.model import Matrix, Model
from lpsolve.validation import validate_model

if TYPE_CHECKING:
    from lpsolve.result import Result

_FORMAT = registry.Kind.FORMAT
_DEFAULT_FORMAT = "lp"
_OWN_READERS = ("lpsolve_plugins.formats.", "lpsolve_xli_cplex_lp.")


def read(
    file: PathOrFile,
    format: object = None,
    *,
    options: str | Sequence[str] = (),
    data: PathOrFile | None = None,
) -> Model:
    """Read a model from a path or an open file, which may be packed with gzip, bzip2 or xz.

    `format` is a format's name or a `Format`. Without it the suffix decides, and failing that
    the file is taken to be in the LP format. A `.mps` file is read as fixed MPS, or as free MPS
    where it is not laid out in fixed columns. `options` and `data` are those of -rxliopt and
    -rxlidata. Doubtful input raises `LpSolveWarning`, and bad input `ParseError`.
    """
    choices = [format] if format is not None else _formats_for(name_of(file)) or [_DEFAULT_FORMAT]
    messages = Messages(name_of(file))
    first = registry.create(_FORMAT, choices[0], Format)
    if (
        hasattr(first, "read_path")
        and _is_plain_path(file)
        and (data is None or _is_plain_path(data))
    ):
        # A C library opens its files itself; they need not be text, or even files.
        context = FormatContext(_words(options), None, messages.warn, messages.note)
        with registry.naming_failures(format=choices[0]):
            model = first.read_path(name_of(file), data and name_of(data), context)
        model = _checked(model, first, choices[0])
    else:
        source, data_source = load(file), None if data is None else load(data)
        model, messages = _read_source(source, data_source, first, choices, _words(options))
    _warn_of_infinite_bounds(model, messages)
    messages.give_out()
    return model


def write(
    model: Model, file: PathOrFile, format: object = None, *, options: str | Sequence[str] = ()
) -> None:
    """Write a model to a path or an open file. A failure leaves an existing file as it was.

    `format` is a format's name or a `Format`. Without it the suffix decides; an open file or a
    path with no suffix gets the LP format. `options` are those of -wxliopt.
    """
    validate_model(model)

    def text_of(writer: Format, context: FormatContext) -> Iterable[str]:
        if model.indicators and not writer.holds_indicators:
            row = quoted(model.row_name(model.indicators[0].row))
            raise ModelError(
                f"this format cannot hold indicator constraints, such as the row {row}; "
                "MPS, xli_CPLEX and xli_json can"
            )
        if (model.lazy_rows or model.user_cuts) and not writer.holds_row_marks:
            context.warn("this format has no lazy rows or user cuts; they are ordinary rows", 0)
        return writer.write(_read_only(model), context)

    _write(text_of, file, format, options)


def write_solution(
    result: Result, file: PathOrFile, format: object = None, *, options: str | Sequence[str] = ()
) -> None:
    """Write a solution, in the manner of `write`. `options` are those of -wxlisolopt."""
    _write(lambda writer, context: writer.write_solution(result, context), file, format, options)


def _read_only(model: Model) -> Model:
    """A writer that works in place must fail, and not change the model that is then solved."""

    def views(holder: Model | Matrix) -> dict[str, Any]:
        arrays = {f.name: getattr(holder, f.name) for f in fields(holder)}
        locked = {name: a.view() for name, a in arrays.items() if isinstance(a, np.ndarray)}
        for view in locked.values():
            view.flags.writeable = False
        return locked

    return replace(model, matrix=replace(model.matrix, **views(model.matrix)), **views(model))


def _is_plain_path(file: PathOrFile) -> bool:
    is_packed = name_of(file).lower().endswith(tuple(PACKED_SUFFIXES))
    return isinstance(file, str | os.PathLike) and not is_packed


def _read_source(
    source: Source,
    data: Source | None,
    first: Format,
    choices: Sequence[object],
    options: tuple[str, ...],
) -> tuple[Model, Messages]:
    """Try each format in turn. Only the one that succeeds has its warnings heard."""
    failures: list[ParseError] = []
    for choice in choices:
        reader = registry.create(_FORMAT, choice, Format) if failures else first
        messages = Messages(source.name)
        context = FormatContext(options, data, messages.warn, messages.note)
        try:
            with registry.naming_failures(format=choice):
                model = reader.read(source, context)
        except ParseError as error:
            failures.append(error)
        else:
            return _checked(model, reader, choice), messages
    # The format that got furthest is the likeliest to be the file's own.
    furthest = max(reversed(failures), key=lambda error: error.line or math.inf)
    raise _with_format_hint(furthest, source, choices)


def _checked(model: Model, reader: Format, choice: object) -> Model:
    """Compiled code indexes with a model, so one from someone else's reader is checked."""
    if not type(reader).__module__.startswith(_OWN_READERS):
        try:
            validate_model(model)
        except ModelError as error:
            cause = f"gave a malformed model: {error}"
            raise PluginError(f"{registry.describe(_FORMAT, choice)} {cause}") from error
    return model


def _warn_of_infinite_bounds(model: Model, messages: Messages) -> None:
    for lower, upper, name_at in (
        (model.column_lower, model.column_upper, model.column_name),
        (model.row_lower, model.row_upper, model.row_name),
    ):
        if (unreachable := (lower >= INFINITE) | (upper <= -INFINITE)).any():
            name = quoted(name_at(int(unreachable.argmax())))
            messages.warn(f"a bound asks {name} to be infinite; it is taken as 1e30 in size")


def _write(
    text_of: Callable[[Format, FormatContext], Iterable[str]],
    file: PathOrFile,
    choice: object,
    options: str | Sequence[str],
) -> None:
    from lpsolve.files.output import write_text

    name = name_of(file)
    if choice is None:
        choice = _format_to_write(name)
    writer = registry.create(_FORMAT, choice, Format)
    messages = Messages(name)
    context = FormatContext(_words(options), None, messages.warn, messages.note)

    def pieces() -> Iterator[str]:
        with registry.naming_failures(format=choice):
            for piece in text_of(writer, context):
                if not isinstance(piece, str):
                    cause = f"gave a {type(piece).__name__} in place of text"
                    raise PluginError(f"{registry.describe(_FORMAT, choice)} {cause}")
                yield piece

    write_text(file, pieces())
    messages.give_out(stacklevel=3)


def _suffix_of(name: str) -> str:
    stem, suffix = os.path.splitext(name.lower())
    return os.path.splitext(stem)[1] if suffix in PACKED_SUFFIXES else suffix


def _formats_for(name: str) -> list[object]:
    suffix = _suffix_of(name)
    return [each for each in registry.installed(_FORMAT) if suffix in each.suffixes]


def _format_to_write(name: str) -> object:
    if choices := _formats_for(name):
        return choices[0]
    if not _suffix_of(name):
        return _DEFAULT_FORMAT
    plugins = registry.installed(_FORMAT)
    known = ", ".join(sorted({suffix for plugin in plugins for suffix in plugin.suffixes}))
    raise FileError(f"cannot write {name}: name a format, or use one of the suffixes {known}")


def _words(options: str | Sequence[str]) -> tuple[str, ...]:
    try:
        return tuple(shlex.split(options) if isinstance(options, str) else options)
    except ValueError as error:
        raise OptionError(f"cannot split the format options {options!r}: {error}") from None


def _with_format_hint(error: ParseError, source: Source, tried: Sequence[object]) -> ParseError:
    """Name the flag for the format that the file seems to be in, unless that one was tried."""
    from lpsolve.files.sniffing import HINTS, guess_format, lookalikes

    guess = guess_format(source.data)
    plugins = [registry.find(_FORMAT, each) if isinstance(each, str) else each for each in tried]
    names = {plugin.name.lower() for plugin in plugins if isinstance(plugin, Plugin)}
    hint = HINTS[guess] if guess and names.isdisjoint(lookalikes(guess)) else error.hint
    file = error.file or source.name
    return ParseError(error.cause, file, error.line, error.column, error.source_line, hint)
