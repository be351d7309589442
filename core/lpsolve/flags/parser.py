"""The typer command, made from rows of the option table, and the parsing of a command line by it.

words -> spellings.Translation -> typer's parser -> arguments.Arguments
"""

from __future__ import annotations

import inspect
from collections.abc import Iterable, Sequence
from typing import Any, cast

import typer
from typer.core import TyperCommand

from lpsolve.flags.arguments import Arguments
from lpsolve.flags.spellings import Translation
from lpsolve.flags.table.row import Option

PROGRAM = "lp_solve"
# By the number of values. Any flag may be repeated, and a list keeps each of its values.
_TYPES: tuple[Any, ...] = (bool, list[str], tuple[str, str])


def parse(words: Sequence[str]) -> Arguments:
    """What a command line sets. Raises `OptionError` for the first word that is wrong."""
    line = Translation(words)
    # Only the rows in use: all of them would add several per cent to the time of a small solve.
    options = {name_of(option.long_flag): option for option in line.options}
    command = command_of(declaration(option) for option in options.values())
    # The parser alone. Typer's conversion of values would import pydantic, and lose their order.
    values, files, order = command.make_parser(typer.Context(command)).parse_args(line.words)
    arguments = Arguments(files)
    for parameter, spelling in zip(order, line.spellings, strict=True):
        option, given = options[parameter.name], values[parameter.name]
        arguments.take(option, given.pop(0) if parameter.multiple else given, spelling)
    if line.error is not None:
        raise line.error
    return arguments


def command_of(
    declarations: Iterable[inspect.Parameter], cls: type[TyperCommand] = TyperCommand, **extra: Any
) -> TyperCommand:
    """Typer reads a function's signature, so this makes up a function that has these parameters."""

    def lp_solve() -> None:
        """Solves a mixed integer linear program."""

    parameters = list(declarations)
    lp_solve.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    lp_solve.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    app = typer.Typer(add_completion=False, rich_markup_mode=None)
    app.command(PROGRAM, cls=cls, add_help_option=False, **extra)(lp_solve)
    return cast(TyperCommand, typer.main.get_command(app))


def declaration(option: Option, *other_flags: str, **extra: Any) -> inspect.Parameter:
    """A row of the table as a parameter for `command_of`. `extra` goes to `typer.Option`."""
    default = None if option.num_values else False
    return inspect.Parameter(
        name_of(option.long_flag),
        inspect.Parameter.KEYWORD_ONLY,
        default=typer.Option(default, *other_flags, option.long_flag, help=option.help, **extra),
        annotation=_TYPES[option.num_values],
    )


def name_of(flag: str) -> str:
    return "flag" + flag.replace("-", "_")
