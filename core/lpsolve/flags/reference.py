"""The option table as text: -h, --help and docs/options.md.

`python -m lpsolve.flags.reference > docs/options.md` renews the page.
"""

from __future__ import annotations

import math
import textwrap
from collections.abc import Iterator

from lpsolve.flags.settings import fast_values
from lpsolve.flags.table import DEFAULTS, GROUPS, OPTIONS, value_of
from lpsolve.flags.table.row import Choice, Form, Option
from lpsolve.flags.values import long_text
from lpsolve.options import Options

LINE_WIDTH = 100
FLAG_WIDTH = 26
_FORMS_WITHOUT_DEFAULT = (Form.SWITCH, Form.TEXT, Form.TEXTS, Form.NAMES, Form.SETTINGS)
SUMMARY = """\
Solves a mixed integer linear program. With no file, the model is read from stdin.
A * marks a default. Any flag of -piv, -B, -s, -degen or -improve drops that family's default modes.
"""
USAGE = f"Usage of lp_solve:\nlp_solve [options] [model file]\n\n{SUMMARY}"
PAGE_START = """\
# Options

<!-- Made by `python -m lpsolve.flags.reference`. Edit core/lpsolve/flags/table/ instead. -->

    lp_solve [options] [model file]

| Rule | Example |
|---|---|
| Flags and the file come in any order. With no file, or `-`, the model is read from stdin | `lp_solve plan.lp -S3` |
| A number may be glued to its flag, or follow it. But `-o0` and `-o1` are flags of their own | `-e 1e-6`, `-e1e-6`, `-S 3` |
| Every option has a long flag. It takes the names in the tables, with commas between modes | `--pricing-modes=adaptive,randomize` |
| Any flag of `-piv`, `-B`, `-s`, `-degen` or `-improve` drops that family's default modes, as in lp_solve. The long flags do not | `-piv3 -piva`, or `--pricing steepest_edge` |
| Flags override `--fast`, which overrides a parameter file | `-piv1 --fast` |

"Field" is the attribute of `lpsolve.Options`, and "Key" the name in a
[parameter file](command.md#parameter-files).
"""  # noqa: E501


def short_help() -> str:
    """-h, which prefers lp_solve's spellings."""
    lines = [USAGE.rstrip()]
    for group in GROUPS:
        lines += ["", f"{group.title}:"]
        for option in group.options:
            lines += [line for row in help_rows(option, False) for line in _entry(*row)]
    lines += ["", "--help shows the long name of every flag."]
    return "\n".join(lines) + "\n"


def help_rows(option: Option, with_long_flags: bool) -> Iterator[tuple[str, str]]:
    """The flags and the meaning of an option, and then of each of its choices."""
    flags = _short_flags(option)
    if with_long_flags or not flags or option.choices:
        flags.append(option.long)
    default = "" if option.choices else _default(option)
    yield ", ".join(flags), option.help + f" Default: {default}." * bool(default)
    for choice in option.choices:
        label = ", ".join(choice.flags.split())
        if with_long_flags or not label:
            label = f"{label} ({choice.name})".lstrip()
        yield f"  {label}{' *' * _is_default(option, choice)}", choice.help


def _entry(label: str, text: str) -> list[str]:
    indent = " " * (FLAG_WIDTH + 3)
    lines = textwrap.wrap(
        text, LINE_WIDTH, initial_indent=indent, subsequent_indent=indent, break_on_hyphens=False
    )
    if len(label) > FLAG_WIDTH:
        return [f"  {label}", *lines]
    return [f"  {label:{FLAG_WIDTH}} {lines[0].lstrip()}", *lines[1:]]


def reference_page() -> str:
    lines = [PAGE_START.rstrip()]
    for group in GROUPS:
        lines += ["", f"## {group.title}", ""]
        lines += ["| Flag | Long flag | Default | Meaning | Field | Key |", "|---" * 6 + "|"]
        for option in group.options:
            lines += _page_rows(option)
    lines += ["", "## What `--fast` sets", "", "| Long flag | Value |", "|---|---|"]
    fast = fast_values()
    for option in OPTIONS:
        if option.field != "tuned" and option.field.split()[0] in fast:
            value = long_text(option, value_of(option, {**DEFAULTS, **fast}))
            lines.append(f"| `{option.long_flag}` | {value.replace(',', ', ')} |")
    return "\n".join(lines) + "\n"


def _page_rows(option: Option) -> Iterator[str]:
    fields = [field for field in option.field.split() if field in Options.__dataclass_fields__]
    start = _code(*_short_flags(option)), _code(option.long)
    default = _default(option).replace(",", ", ")
    yield _row(*start, default, option.help, _code(*fields), _code(option.key))
    for choice in option.choices:
        start = _code(*choice.flags.split()), _code(choice.name)
        yield _row(*start, "", choice.help, "", _code(choice.word))


def _row(*cells: str) -> str:
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


def _code(*words: str) -> str:
    return ", ".join(f"`{word}`" for word in words if word)


def _short_flags(option: Option) -> list[str]:
    if option.form is Form.LEVEL:
        return [f"{option.flags}[{option.metavar}]"]
    metavar = "" if option.form is Form.PLUGINS else option.metavar
    return [f"{flag} {metavar}".rstrip() for flag in option.flags.split()]


def _default(option: Option) -> str:
    value = value_of(option, DEFAULTS)
    if option.form in _FORMS_WITHOUT_DEFAULT or value in (None, math.inf):
        return ""
    return long_text(option, value)


def _is_default(option: Option, choice: Choice) -> bool:
    default = value_of(option, DEFAULTS)
    if option.form in (Form.MODES, Form.PLUGINS):
        return choice.value in default
    return bool(choice.value == default)


if __name__ == "__main__":
    print(reference_page(), end="")
