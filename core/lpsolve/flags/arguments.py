"""Reads a command line by the option table.

lp_solve's flags have one dash, and many have their value glued on, so no general parser fits.
A word is tried as a whole flag first, and then as a flag with a number glued to it.
"""

from __future__ import annotations

import os
import re
from collections import deque
from collections.abc import Sequence
from typing import Any

from lpsolve.errors import OptionError
from lpsolve.files.messages import quoted
from lpsolve.flags.table import DEFAULTS, OPTIONS, assignments, option_of
from lpsolve.flags.table.presolve import BARE_PRESOLVE, SCALE_CHANGE_OF_FLAGS
from lpsolve.flags.table.row import Choice, Form, Option
from lpsolve.flags.values import choice_from, combined, is_number, modes_from, nearest, number_from
from lpsolve.options import Degeneracy, Improve

_OPTION_OF_FLAG = {
    flag: option
    for option in OPTIONS
    for flag in (*option.flags.split(), option.long_flag, option.stem)
    if flag
}
_CHOICE_OF_FLAG = {
    flag: (option, choice)
    for option in OPTIONS
    for choice in option.choices
    for flag in choice.flags.split()
}
PASTED_DASHES = ("\u2010", "\u2011", "\u2013", "\u2014", "\u2212")
_NUMERIC = (Form.NUMBER, Form.WHOLE, Form.LEVEL)


class Arguments:
    """What a command line sets, to be laid over the defaults, --fast or a parameter file."""

    def __init__(self, words: Sequence[str]) -> None:
        self.values: dict[str, Any] = {}  # by field
        self.flag_of_field: dict[str, str] = {}
        # These add to what lies beneath, where all other values replace it.
        self.added_passes: list[str] = []
        self.added_degeneracy = Degeneracy(0)
        self._words = deque(words)
        self._flag = ""
        while self._words:
            self._take(self._words.popleft())

    def _take(self, word: str) -> None:
        self._flag = word
        if word == "--":
            self._add_files(*self._words)
            self._words.clear()
        elif word.startswith(PASTED_DASHES) and not os.path.exists(word):
            raise OptionError(f"{quoted(word)} starts with a typographic dash; type a plain -")
        elif word == "-" or not word.startswith("-"):
            self._add_files(word.removeprefix("<"))
        elif word in _CHOICE_OF_FLAG:
            self._choose(*_CHOICE_OF_FLAG[word])
        elif word in _OPTION_OF_FLAG:
            self._take_option(_OPTION_OF_FLAG[word])
        else:
            self._take_glued(word)

    def _take_glued(self, word: str) -> None:
        flag, equals, value = word.partition("=")
        if not (equals and word.startswith("--")):
            flag = re.split(r"(?<=[A-Za-z])(?=[-+.\d])", word, maxsplit=1)[0]
            value = word[len(flag) :]
        option = _OPTION_OF_FLAG.get(flag)
        if option is not None and equals and option.form is Form.SWITCH:
            raise OptionError(f"{flag} takes no value")
        if option is None or not (equals or option.form in _NUMERIC or flag == option.stem):
            raise _unknown(word)
        self._flag = flag
        if flag == option.stem:
            self._choose_number(option, value)
        else:
            self._words.appendleft(value)
            self._take_value(option)

    def _take_option(self, option: Option) -> None:
        if option.form is Form.SWITCH:
            self._set(option, not DEFAULTS[option.field])
        elif self._flag == "-presolve":
            self._add_passes(option, *BARE_PRESOLVE)
        elif self._flag == option.stem:
            # In "-s 10" the number is the scale limit.
            has_number = option.field != "scaling" and self._has_whole_number()
            if has_number or option.bare is not None:
                self._choose_number(option, self._next() if has_number else str(option.bare))
        elif self._flag == option.flags and option.form is Form.LEVEL:
            text = self._next() if self._has_whole_number() else str(option.bare)
            self._set(option, _level_from(option, text, self._flag))
        else:
            self._take_value(option)

    def _take_value(self, option: Option) -> None:
        if len(self._words) < (2 if option.form is Form.PAIR else 1):
            raise OptionError(f"{self._flag} must be followed by {option.metavar}")
        text = self._next()
        match option.form:
            case Form.NUMBER | Form.WHOLE:
                self._set(option, number_from(option, text, self._flag))
            case Form.LEVEL:
                self._set(option, _level_from(option, text, self._flag))
            case Form.TEXT:
                self._set(option, text)
            case Form.PAIR:
                self._set(option, (text, self._next()))
            case Form.TEXTS:
                self._set(option, (*self.values.get(option.field, ()), text))
            case Form.MODES:
                self._set(option, modes_from(option, text, self._flag))
            case Form.PLUGINS if text.lower() == "none":
                self._set(option, ())
                self.added_passes.clear()
            case Form.PLUGINS:
                names = text.split(",")
                self.added_passes += [choice_from(option, name, self._flag) for name in names]
            case _:
                self._set(option, choice_from(option, text, self._flag))

    def _choose_number(self, option: Option, number: str) -> None:
        flag = option.stem + number
        if option.field == "improve" and number.isdecimal() and len(number) < 3:
            if int(number) > (~Improve(0)).value:
                raise OptionError(f"-improve must be from 0 to {(~Improve(0)).value}, not {number}")
            self._set(option, self.values.get(option.field, Improve(0)) | Improve(int(number)))
        elif flag in _CHOICE_OF_FLAG:
            self._choose(*_CHOICE_OF_FLAG[flag])
        else:
            flags = ", ".join(choice.flags.split()[0] for choice in option.choices)
            raise OptionError(f"unknown flag {quoted(flag)}; there are {flags}")

    def _choose(self, option: Option, choice: Choice) -> None:
        if choice.value is Degeneracy.PERTURB:
            self.added_degeneracy = choice.value
            return
        # As in lp_solve, any flag of a family such as -piv drops the family's default modes.
        for modes in OPTIONS:
            if modes.form is Form.MODES and modes.key == option.key:
                self.values.setdefault(modes.field, combined(modes))
        if option.form is Form.MODES:
            self._set(option, self.values[option.field] | choice.value)
        elif option.form is Form.PLUGINS:
            self._add_passes(option, choice.value)
        else:
            self._set(option, choice.value)
        if option.field == "scaling":
            self._take_scale_limit(is_used=choice.value != "none")

    def _take_scale_limit(self, is_used: bool) -> None:
        option = option_of("scale_limit")
        limit = self.values.get(option.field, DEFAULTS[option.field])
        if self._words and is_number(self._words[0]):
            limit = number_from(option, self._next(), f"the limit after {self._flag}")
        if is_used:
            self._set(option, limit + SCALE_CHANGE_OF_FLAGS * limit.is_integer())

    def _add_passes(self, option: Option, *names: str) -> None:
        self._set(option, (*self.values.get(option.field, ()), *names))

    def _add_files(self, *paths: str) -> None:
        self.values["files"] = (*self.values.get("files", ()), *paths)

    def _set(self, option: Option, value: Any) -> None:
        self.values |= assignments(option, value)
        self.flag_of_field[option.field] = self._flag

    def _next(self) -> str:
        return self._words.popleft()

    def _has_whole_number(self) -> bool:
        return bool(self._words) and self._words[0].isdecimal()


def _level_from(option: Option, text: str, flag: str) -> int:
    """lp_solve takes any level beyond the highest, so -S9 is -S7."""
    highest = {"detail": "7", "verbosity": "6"}[option.field]
    is_beyond = text.isdecimal() and float(text) > float(highest)
    level: int = number_from(option, highest if is_beyond else text, flag)
    return level


def _unknown(word: str) -> OptionError:
    hint = nearest(word.partition("=")[0], [*_OPTION_OF_FLAG, *_CHOICE_OF_FLAG])
    return OptionError(f"unknown flag {quoted(word)}{hint or '; -h lists the flags'}")
