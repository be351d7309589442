"""What a row of the option table holds."""

from __future__ import annotations

import enum
from typing import Any, NamedTuple


class Form(enum.Enum):
    """How an option is given, which is also its type."""

    SWITCH = enum.auto()  # no value: sets the opposite of the default
    NUMBER = enum.auto()  # the value follows, or is glued on
    WHOLE = enum.auto()
    LEVEL = enum.auto()  # as WHOLE, but the value may be left out
    TEXT = enum.auto()
    PAIR = enum.auto()  # two words
    TEXTS = enum.auto()  # may be repeated
    CHOICE = enum.auto()  # one of the choices' flags, or the long flag and a choice's name
    PLUGIN = enum.auto()  # as CHOICE, and the name may be any plugin's
    PLUGINS = enum.auto()  # any number of those
    MODES = enum.auto()  # any number of choices, which are members of one enum.Flag
    NAMES = enum.auto()  # one plugin each time that it is given
    SETTINGS = enum.auto()  # one NAME=VALUE each time that it is given


class Choice(NamedTuple):
    flags: str  # separated by spaces
    value: Any
    word: str  # in a parameter file
    help: str

    @property
    def name(self) -> str:
        """What the long flag calls this choice."""
        if isinstance(self.value, enum.Flag):
            return str(self.value.name).lower()
        if isinstance(self.value, tuple):
            return "-".join(self.value)
        return str(self.value).lower()


class Option(NamedTuple):
    """One option. Its default is that of its field, in `Options` or in `Request`."""

    flags: str  # lp_solve's own, separated by spaces
    long: str  # the flag, then what its values are called
    field: str  # two fields, separated by a space, take a pair of values
    form: Form
    help: str
    key: str = ""  # in a parameter file; a rule and its modes share one
    choices: tuple[Choice, ...] = ()
    stem: str = ""  # takes the place of a numbered choice's flag, with the number apart: -C 2
    bare: int | None = None  # what a LEVEL or a stem means with no number
    zero: Any = 0  # what the value 0 stands for

    @property
    def long_flag(self) -> str:
        return self.long.partition(" ")[0]

    @property
    def metavar(self) -> str:
        return self.long.partition(" ")[2]

    @property
    def num_values(self) -> int:
        """How many words follow the long flag."""
        return {Form.SWITCH: 0, Form.PAIR: 2}.get(self.form, 1)


class Group(NamedTuple):
    title: str
    options: tuple[Option, ...]
