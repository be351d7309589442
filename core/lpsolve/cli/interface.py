"""The typer command with every row of the table, which prints --help and completes words."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterator
from typing import Any

import typer
from typer import completion
from typer.core import TyperCommand

from lpsolve import registry
from lpsolve.flags import reference
from lpsolve.flags.parser import PROGRAM, command_of, declaration
from lpsolve.flags.spellings import STEMS_THAT_TAKE_PLUGINS
from lpsolve.flags.table import GROUPS, OPTIONS
from lpsolve.flags.table.row import Form, Option
from lpsolve.registry import Kind
from lpsolve.registry.parameters import FIELDS, parameters_of
from lpsolve.registry.switches import SWITCHABLE

KINDS_OF_FIELD = {
    **{field: (kind,) for kind, field in FIELDS.items()},
    **dict.fromkeys(("format", "read_xli", "write_xli", "write_solution"), (Kind.FORMAT,)),
    **dict.fromkeys(("enable", "disable"), SWITCHABLE),
    "presolve": (Kind.PRESOLVE,),
}


class _GroupedCommand(TyperCommand):
    """Typer's own groups are boxes, too narrow for these texts and of no use to grep."""

    def format_options(self, ctx: Any, formatter: Any) -> None:
        for group in GROUPS:
            with formatter.section(group.title):
                rows = [
                    row for option in group.options for row in reference.help_rows(option, True)
                ]
                formatter.write_dl(rows, col_max=reference.FLAG_WIDTH + 6)


def long_help() -> str:
    command = _whole_command()
    width = reference.LINE_WIDTH
    return command.get_help(typer.Context(command, info_name=PROGRAM, terminal_width=width)) + "\n"


def completion_script(shell: str, variable: str) -> str:
    """What makes a shell ask us, with `variable` set, whenever Tab is pressed."""
    script_of = completion.get_completion_script  # type: ignore[attr-defined]
    return script_of(prog_name=PROGRAM, complete_var=variable, shell=shell) + "\n"


def complete(variable: str) -> int:
    """Answer the shell's question, which is in the environment."""
    completion.completion_init()  # type: ignore[attr-defined]
    try:
        _whole_command().main([], PROGRAM, complete_var=variable)
    except SystemExit as end:
        return int(end.code or 0)
    return 0


def _whole_command() -> TyperCommand:
    return command_of(
        (parameter for option in OPTIONS for parameter in _declarations(option)),
        _GroupedCommand,
        help=reference.SUMMARY,
        options_metavar="[options] [model file]",
        context_settings={"allow_extra_args": True, "ignore_unknown_options": True},
    )


def _declarations(option: Option) -> Iterator[inspect.Parameter]:
    """The option, and a switch for each of lp_solve's flags that take no value after them."""
    flags = option.flags.split()
    switches = [(flag, choice.help) for choice in option.choices for flag in choice.flags.split()]
    if option.form in (Form.LEVEL, Form.PLUGINS):
        switches.append((flags.pop(), option.help))
    if option.stem in STEMS_THAT_TAKE_PLUGINS:
        flags.append(option.stem)
    yield declaration(option, *flags, autocompletion=_completer(option))
    for flag, text in switches:
        yield declaration(Option("", flag, option.field, Form.SWITCH, text))


def _completer(option: Option) -> Callable[[str], list[tuple[str, str]]]:
    def values(incomplete: str) -> list[tuple[str, str]]:
        is_list = option.form in (Form.MODES, Form.PLUGINS)
        start = incomplete[: incomplete.rfind(",") + 1] if is_list else ""
        return [(start + name, " ".join(text.split())) for name, text in _names(option).items()]

    return values


def _names(option: Option) -> dict[str, str]:
    """What may follow a flag, with its meaning. For none, the shell offers files."""
    if option.form is Form.SETTINGS:
        plugins = ((kind, plugin) for kind in Kind for plugin in registry.installed(kind))
        return {f"{each.name}=": each.help for owner in plugins for each in parameters_of(*owner)}
    kinds = KINDS_OF_FIELD.get(option.field, ())
    names = {each.name: str(each.summary) for kind in kinds for each in registry.installed(kind)}
    return names | {choice.name: choice.help for choice in option.choices}
