"""Translates lp_solve's spellings into long flags, which a general parser can read.

    -S3 -piv1 plan.lp -e1e-6   ->   --detail 3 --pricing dantzig --integer-tolerance 1e-6 -- plan.lp

A word is tried as a whole flag first, and then as a flag with a number glued to it.
"""

from __future__ import annotations

import os
import re
from collections import deque
from collections.abc import Sequence

from lpsolve.errors import OptionError
from lpsolve.files.messages import quoted
from lpsolve.flags.table import OPTIONS, option_of
from lpsolve.flags.table.presolve import BARE_PRESOLVE
from lpsolve.flags.table.row import Choice, Form, Option
from lpsolve.flags.values import is_number, long_text, nearest, number_from
from lpsolve.options import Improve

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
STEMS_THAT_TAKE_PLUGINS = ("-C", "-s")
_NUMERIC = (Form.NUMBER, Form.WHOLE, Form.LEVEL)


class Translation:
    """A command line in long flags, as far as the first word that has no translation."""

    def __init__(self, words: Sequence[str]) -> None:
        self.words: list[str] = []
        self.options: list[Option] = []  # of each flag in `words`
        self.spellings: list[str] = []  # and what the user wrote for it
        self.error: OptionError | None = None
        self._files: list[str] = []
        self._rest = deque(words)
        self._flag = ""
        try:
            while self._rest:
                self._take(self._rest.popleft())
        except OptionError as error:
            self.error = error
        self.words += ["--", *self._files]

    def _take(self, word: str) -> None:
        self._flag = word
        if word == "--":
            self._files += self._rest
            self._rest.clear()
        elif word.startswith(PASTED_DASHES) and not os.path.exists(word):
            raise OptionError(f"{quoted(word)} starts with a typographic dash; type a plain -")
        elif word == "-" or not word.startswith("-"):
            self._files.append(word.removeprefix("<"))
        elif word in _CHOICE_OF_FLAG:
            self._take_choice(*_CHOICE_OF_FLAG[word])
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
            self._take_numbered(option, value)
        else:
            self._rest.appendleft(value)
            self._take_values(option)

    def _take_option(self, option: Option) -> None:
        if self._flag == "-presolve":
            self._write(option, ",".join(BARE_PRESOLVE))
        elif self._flag == option.stem:
            self._take_stem(option)
        elif self._flag == option.flags and option.form is Form.LEVEL:
            self._write(option, self._next() if self._has_whole_number() else str(option.bare))
        else:
            self._take_values(option)

    def _take_values(self, option: Option) -> None:
        if len(self._rest) < option.num_values:
            raise OptionError(f"{self._flag} must be followed by {option.metavar}")
        self._write(option, *(self._next() for _ in range(option.num_values)))

    def _take_stem(self, option: Option) -> None:
        if option.stem in STEMS_THAT_TAKE_PLUGINS and self._rest and _is_plugin(self._rest[0]):
            self._take_named(option, self._next())
        elif option.field != "scaling" and self._has_whole_number():  # "-s 10" is a scale limit
            self._take_numbered(option, self._next())
        elif option.bare is not None:
            self._take_numbered(option, str(option.bare))

    def _take_numbered(self, option: Option, number: str) -> None:
        flag = option.stem + number
        if option.field == "improve" and number.isdecimal() and len(number) < 3:
            if int(number) > (~Improve(0)).value:
                raise OptionError(f"-improve must be from 0 to {(~Improve(0)).value}, not {number}")
            self._write(option, long_text(option, Improve(int(number))))
        elif flag in _CHOICE_OF_FLAG:
            self._take_choice(*_CHOICE_OF_FLAG[flag])
        else:
            flags = ", ".join(choice.flags.split()[0] for choice in option.choices)
            raise OptionError(f"unknown flag {quoted(flag)}; there are {flags}")

    def _take_choice(self, option: Option, choice: Choice) -> None:
        self._take_named(option, choice.name)

    def _take_named(self, option: Option, name: str) -> None:
        if option.field == "scaling" and self._rest and is_number(self._rest[0]):
            limit, text = option_of("scale_limit"), self._next()
            number_from(limit, text, f"the limit after {self._flag}")  # even where it is dropped
            if name.lower() != "none":
                self._write(limit, text)
        self._write(option, name)

    def _write(self, option: Option, *values: str) -> None:
        self.words += [option.long_flag, *values]
        self.options.append(option)
        self.spellings.append(self._flag)

    def _next(self) -> str:
        return self._rest.popleft()

    def _has_whole_number(self) -> bool:
        return bool(self._rest) and self._rest[0].isdecimal()


def _is_plugin(word: str) -> bool:
    """Whether the word after a bare -C or -s names a plugin. It may as well be the model."""
    if re.fullmatch(r"[^-<].*\.(py|so)(:\w+)?", word):
        return True
    is_name = re.fullmatch(r"[A-Za-z][\w-]*", word) is not None and not is_number(word)
    return is_name and (os.path.isdir(word) or not os.path.exists(word))


def _unknown(word: str) -> OptionError:
    hint = nearest(word.partition("=")[0], [*_OPTION_OF_FLAG, *_CHOICE_OF_FLAG])
    return OptionError(f"unknown flag {quoted(word)}{hint or '; -h lists the flags'}")
