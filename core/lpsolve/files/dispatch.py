"""Chooses the format plugin for a file, and runs it."""

from __future__ import annotations

import contextlib
import os
import shlex
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from lpsolve import registry
from lpsolve.errors import FileError, LpSolveError, OptionError, ParseError, PluginError
from lpsolve.files.messages import Messages
from lpsolve.files.source import PACKED_SUFFIXES, PathOrFile, load, name_of
from lpsolve.hookspecs import Plugin
from lpsolve.interfaces.format import Format, FormatContext, Source
from lpsolve.model import Model

if TYPE_CHECKING:
    from lpsolve.result import Result

_DEFAULT_FORMAT = "lp"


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
    source = load(file)
    data_source = None if data is None else load(data)
    failures: list[ParseError] = []
    for choice in choices:
        messages = Messages(source.name)
        context = FormatContext(_words(options), data_source, messages.warn, messages.note)
        try:
            model = _read_as(choice, source, context)
        except ParseError as error:
            failures.append(error)
        else:
            messages.give_out()
            return model
    # The format that got furthest is the likeliest to be the file's own.
    furthest = max(reversed(failures), key=lambda error: error.line)
    raise _with_format_hint(furthest, source, choices)


def write(
    model: Model, file: PathOrFile, format: object = None, *, options: str | Sequence[str] = ()
) -> None:
    """Write a model to a path or an open file. A failure leaves an existing file as it was.

    `format` is a format's name or a `Format`. Without it the suffix decides; an open file or a
    path with no suffix gets the LP format. `options` are those of -wxliopt.
    """
    _write(lambda writer, context: writer.write(model, context), file, format, options)


def write_solution(
    result: Result, file: PathOrFile, format: object = None, *, options: str | Sequence[str] = ()
) -> None:
    """Write a solution, in the manner of `write`. `options` are those of -wxlisolopt."""
    _write(lambda writer, context: writer.write_solution(result, context), file, format, options)


def _read_as(choice: object, source: Source, context: FormatContext) -> Model:
    reader = registry.create(registry.Kind.FORMAT, choice, Format)
    with _blaming(choice):
        model = reader.read(source, context)
    if not isinstance(model, Model):
        kind = type(model).__name__
        raise PluginError(f"the format {_label(choice)} gave a {kind} in place of a Model")
    return model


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
    writer = registry.create(registry.Kind.FORMAT, choice, Format)
    messages = Messages(name)
    context = FormatContext(_words(options), None, messages.warn, messages.note)

    def pieces() -> Iterator[str]:
        with _blaming(choice):
            for piece in text_of(writer, context):
                if not isinstance(piece, str):
                    raise TypeError(f"it gave a {type(piece).__name__} in place of text")
                yield piece

    write_text(file, pieces())
    messages.give_out(stacklevel=3)


def _suffix_of(name: str) -> str:
    stem, suffix = os.path.splitext(name.lower())
    return os.path.splitext(stem)[1] if suffix in PACKED_SUFFIXES else suffix


def _formats_for(name: str) -> list[object]:
    suffix = _suffix_of(name)
    return [each for each in registry.installed(registry.Kind.FORMAT) if suffix in each.suffixes]


def _format_to_write(name: str) -> object:
    if choices := _formats_for(name):
        return choices[0]
    if not _suffix_of(name):
        return _DEFAULT_FORMAT
    plugins = registry.installed(registry.Kind.FORMAT)
    known = ", ".join(sorted({suffix for plugin in plugins for suffix in plugin.suffixes}))
    raise FileError(f"cannot write {name}: name a format, or use one of the suffixes {known}")


def _words(options: str | Sequence[str]) -> tuple[str, ...]:
    try:
        return tuple(shlex.split(options) if isinstance(options, str) else options)
    except ValueError as error:
        raise OptionError(f"cannot split the format options {options!r}: {error}") from None


def _label(choice: object) -> str:
    if isinstance(choice, Plugin):
        return choice.name
    if isinstance(choice, str | os.PathLike):
        return os.fspath(choice)
    return getattr(choice, "__name__", type(choice).__name__)


@contextlib.contextmanager
def _blaming(choice: object) -> Iterator[None]:
    """Turn a plugin's own failure into an error that names it."""
    try:
        yield
    except (LpSolveError, MemoryError):
        raise
    except Exception as error:
        cause = f"{type(error).__name__}: {error}"
        raise PluginError(f"the format {_label(choice)} failed: {cause}") from error


def _with_format_hint(error: ParseError, source: Source, tried: Sequence[object]) -> ParseError:
    """Name the flag for the format that the file seems to be in, unless that one was tried."""
    from lpsolve.files.sniffing import HINTS, guess_format

    guess = guess_format(source.data)
    names = {_label(choice).lower().removeprefix("lib").removeprefix("xli_") for choice in tried}
    # Telling the two MPS formats apart is left to their readers, which can try.
    family = {"mps", "fmps"} if guess in ("mps", "fmps") else {str(guess).lower()}
    hint = HINTS[guess] if guess and names.isdisjoint(family) else error.hint
    file = error.file or source.name
    return ParseError(error.cause, file, error.line, error.column, error.source_line, hint)
