"""Turns the text of a flag's value, or of a parameter, into an option's value."""

from __future__ import annotations

import enum
import functools
import math
import operator
import re
from collections.abc import Iterable
from typing import Any

from lpsolve.errors import OptionError
from lpsolve.files.messages import quoted
from lpsolve.flags.table import DEFAULTS, rule_of
from lpsolve.flags.table.row import Form, Option

_NUMBER = r"(?i)[-+]?((\d+\.?\d*|\.\d+)(e[-+]?\d+)?|inf(inity)?)"


def is_number(text: str) -> bool:
    return text.isascii() and re.fullmatch(_NUMBER, text) is not None


def nearest(word: str, known: Iterable[str]) -> str:
    """The end of a message that suggests one of the known words; empty if none is near."""
    import difflib

    by_lower = {name.lower(): name for name in sorted(known)}
    matches = difflib.get_close_matches(word[:100].lower(), by_lower, n=1, cutoff=0.5)
    return f"; did you mean {by_lower[matches[0]]}?" if matches else ""


def number_from(option: Option, text: str, label: str) -> Any:
    """A checked number. `label` is what the user called the option."""
    value: Any = float(text) if is_number(text) else math.nan
    if value == 0:
        value = option.zero
        if value != 0:
            return value
    value = float(value)
    if option.form is not Form.NUMBER and value.is_integer():
        value = int(value)
    rule = rule_of(option)
    assert rule is not None
    if not rule.holds(value):
        hint = "; write a decimal point" if re.fullmatch(r"[-+]?\d+,\d\S*", text) else ""
        raise OptionError(f"{label} must be {rule.wanted}, not {quoted(text)}{hint}")
    return value


def choice_from(option: Option, name: str, label: str) -> Any:
    """The value of the choice with a name. Any other name may be a plugin's."""
    for choice in option.choices:
        if choice.name == name.lower():
            return choice.value
    if option.form in (Form.PLUGIN, Form.PLUGINS, Form.NAMES) and name:
        return name
    names = [choice.name for choice in option.choices]
    if not names:
        raise OptionError(f"{label} needs a name")
    hint = nearest(name, names) or "; it takes " + ", ".join(names)
    raise OptionError(f"{label} cannot be {quoted(name)}{hint}")


def modes_from(option: Option, names: str, label: str) -> enum.Flag:
    """The modes in a list of names with commas between them."""
    wanted = [name.strip() for name in names.split(",") if name.strip().lower() not in ("", "none")]
    return combined(option, (choice_from(option, name, label) for name in wanted))


def combined(option: Option, modes: Iterable[enum.Flag] = ()) -> enum.Flag:
    none: enum.Flag = type(DEFAULTS[option.field])(0)
    return functools.reduce(operator.or_, modes, none)


def parameter_text(value: object) -> str:
    """The value of a plugin's parameter as --set takes it."""
    return str(value).lower() if isinstance(value, bool) else str(value)


def long_text(option: Option, value: Any) -> str:
    """A value as its long flag takes it."""
    if option.form is Form.MODES:
        return ",".join(choice.name for choice in option.choices if choice.value in value) or "none"
    if option.form in (Form.PLUGINS, Form.NAMES):
        return ",".join(map(str, value)) or "none"
    if option.form is Form.SETTINGS:
        return ",".join(f"{name}={parameter_text(each)}" for name, each in value.items())
    for choice in option.choices:
        if choice.value == value:
            return choice.name
    return f"{value:g}" if isinstance(value, float) and float(f"{value:g}") == value else str(value)
