"""-rpar and -wpar: INI files that lp_solve reads and writes too.

lp_solve refuses a key that it does not know, but passes over other sections. So what its keys
cannot say goes into a companion section, [NAME.lpsolve], under the options' long names.
`configparser` would lose the comments and the line numbers.
"""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from lpsolve.errors import OptionError, ParseError
from lpsolve.files.decoding import plain_text
from lpsolve.files.messages import Messages, printable, quoted
from lpsolve.files.output import write_text
from lpsolve.files.source import load
from lpsolve.flags import parameter_text as keys
from lpsolve.flags.arguments import Arguments
from lpsolve.flags.request import Request
from lpsolve.flags.settings import split
from lpsolve.flags.table import DEFAULTS, OPTIONS, value_of
from lpsolve.flags.table.row import Form, Option
from lpsolve.flags.values import is_number, long_text, nearest
from lpsolve.option_rules import with_tuned_method
from lpsolve.options import Options

DEFAULT_SECTION = "Default"
COMPANION_SUFFIX = ".lpsolve"
HEADING = "; lp_solve version 5.5 settings"
_ONE_MODEL_ONLY = ("ignore_integers", "solution_number")
_COMPANION_OPTIONS = {
    option.long_flag.removeprefix("--"): option
    for option in OPTIONS
    if option.field.split()[0] not in (*Request._fields, *_ONE_MODEL_ONLY)
}


class _Line(NamedTuple):
    number: int
    section: str  # in lower case; empty before the first header
    text: str
    content: str  # without its comment; empty for a header


def read_parameters(path: str, switches: str) -> dict[str, Any]:
    """The fields that a section sets."""
    name = _section_name(switches, "-rparopt")
    sections = (name.lower(), name.lower() + COMPANION_SUFFIX)
    lines = [line for line in _lines(path) if line.section in sections]
    messages = Messages(path)
    if not lines:
        messages.warn(f"there is no section [{name}], so no parameter was read")
    values: dict[str, Any] = {}
    for line in sorted(lines, key=lambda line: line.section):
        try:
            if line.content:
                _read_line(line, line.section == sections[1], values, messages)
        except OptionError as error:
            shown = printable(line.text.strip()[:100])
            raise ParseError(str(error), path, line.number, 0, shown) from None
    messages.give_out()
    return with_tuned_method(values)


def _read_line(line: _Line, is_companion: bool, values: dict[str, Any], messages: Messages) -> None:
    key, equals, text = (part.strip() for part in line.content.partition("="))
    key, text = key.lower(), text.strip("\"'")
    known = _COMPANION_OPTIONS if is_companion else keys.KEYS
    if not equals:
        raise OptionError("expected key=value")
    if key not in known:
        raise OptionError(f"unknown parameter {quoted(key)}{nearest(key, known)}")
    if is_companion:
        _read_companion(_COMPANION_OPTIONS[key], text, values)
    elif key in keys.IDLE_KEYS:
        if not is_number(text):
            raise OptionError(f"{key} must be a number, not {quoted(text)}")
        if float(text) != float(keys.IDLE_KEYS[key]):
            messages.warn(f"{key} has no counterpart here, and is ignored", line.number)
            values["idle_parameters"] = (*values.get("idle_parameters", ()), (key, text))
    else:
        values |= keys.values_of(key, text, lambda message: messages.warn(message, line.number))


def _read_companion(option: Option, text: str, values: dict[str, Any]) -> None:
    if option.form is Form.SWITCH:
        if text.upper() not in keys.TRUTHS:
            raise OptionError(f"expected 0 or 1, not {quoted(text)}")
        values[option.field] = DEFAULTS[option.field] != keys.TRUTHS[text.upper()]
        return
    if _is_path(option, text):
        raise OptionError("a parameter file may name only installed plugins, not files of code")
    arguments = Arguments()
    arguments.plugin_settings.add(values)
    arguments.take(option, text, option.long_flag)
    values |= arguments.values | arguments.plugin_settings.values()
    if arguments.added_passes:
        values["presolve"] = tuple(arguments.added_passes)


def write_parameters(job: Request, options: Options, maximize: bool) -> None:
    """Replace one section and its companion. All else stays, as do the user's comments."""
    path = job.write_parameters
    assert path is not None
    name = _section_name(job.write_parameters_options, "-wparopt")
    sections = (name.lower(), name.lower() + COMPANION_SUFFIX)
    is_device = os.path.abspath(path).startswith(("/dev/std", "/dev/fd/", "/proc/"))
    old = list(_lines(path)) if os.path.isfile(path) and not is_device else []
    place = next((i for i, line in enumerate(old) if line.section in sections), len(old))
    before = [line.text for line in old[:place]]
    after = [line.text for line in old[place:] if line.section not in sections or _is_users(line)]
    values = job._asdict() | vars(options)
    section = [f"[{name}]", HEADING, ""]
    section += [f"{key}={keys.text_of(key.lstrip(';'), values, maximize)}" for key in keys.LAYOUT]
    companion = list(_companion_lines(values, path))
    if companion:
        companion.insert(0, f"[{name}{COMPANION_SUFFIX}]")
    blocks = ("\n".join(block).strip("\n") for block in (before, section, companion, after))
    write_text(path, ["\n\n".join(block for block in blocks if block) + "\n"])


def _companion_lines(values: Mapping[str, Any], path: str) -> Iterator[str]:
    messages = Messages(path)
    for key, option in _COMPANION_OPTIONS.items():
        value = value_of(option, values)
        is_default = value == value_of(option, DEFAULTS)
        # Beside `fast`, no word on the method would mean the best one.
        if (is_default and not (key == "method" and values["tuned"])) or _has_words(option, value):
            continue
        for text in _texts(option, value):
            if _is_path(option, text):
                messages.warn(f"{key} {quoted(text)} is not an installed name, and is left out")
            elif option.form is Form.SETTINGS and not _reads_back(text):
                messages.warn(f"{key} {quoted(text)} would not be read back, and is left out")
            else:
                yield f"{key}={text}"
    messages.give_out()


def _texts(option: Option, value: Any) -> list[str]:
    """What follows the key, on each of an option's lines."""
    if option.form is Form.SETTINGS:
        return [long_text(option, {name: each}) for name, each in value.items()]
    if option.form is Form.NAMES:
        return [str(name) for name in value]
    return ["1" if option.form is Form.SWITCH else long_text(option, value)]


def _reads_back(text: str) -> bool:
    """A line loses its comment, and the quotes at its end."""
    return text.isprintable() and text == plain_text(text) and not re.search("[;#]|['\"]$", text)


def _has_words(option: Option, value: Any) -> bool:
    """Whether lp_solve's own key says all of a value."""
    if option.form is Form.PLUGINS:
        return all(keys.choice_of(option, name) for name in value)
    if option.form is Form.MODES:
        return all(choice.word for choice in option.choices if choice.value in value)
    if option.choices:
        return any(choice.word for choice in option.choices if choice.value == value)
    return bool(option.key)


def _is_path(option: Option, text: str) -> bool:
    names_plugins = option.form in (Form.PLUGIN, Form.PLUGINS, Form.NAMES)
    return names_plugins and not re.fullmatch(r"[\w,-]+", text)


def _is_users(line: _Line) -> bool:
    """Whether a line is a comment that we would not write ourselves."""
    text = line.text.strip()
    is_ours = text == HEADING or text.partition("=")[0].lower() in keys.LAYOUT
    return text.startswith((";", "#")) and not is_ours


def _lines(path: str) -> Iterator[_Line]:
    section = ""
    for number, text in enumerate(load(path).text.split("\n"), 1):
        content = plain_text(text).strip()
        if content.startswith("[") and "]" in content:
            section, content = content[1 : content.index("]")].strip().lower(), ""
        yield _Line(number, section, text, re.split("[;#]", content)[0].strip())


def _section_name(switches: str, flag: str) -> str:
    words = split(switches)
    if not words:
        return DEFAULT_SECTION
    name = " ".join(words[1:]).strip()
    if words[0] not in ("-h", "-H") or not name or not name.isprintable() or "]" in name:
        raise OptionError(f"{flag} takes '-h NAME', not {quoted(switches)}")
    return name
