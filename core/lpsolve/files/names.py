"""Maps a model's names onto those that a format can hold. No name is ever written raw."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from lpsolve.files.decoding import plain_text
from lpsolve.files.limits import MAX_NAME_BYTES
from lpsolve.files.messages import printable, quoted
from lpsolve.model import Model, default_column_name, default_row_name

_EXAMPLES = 3  # of replaced names, in the warning
_SUFFIX_BYTES = 12  # room for the "_123" that makes a name unique


@dataclass(frozen=True)
class NameRules:
    """The names that a format can hold.

    `first` and `rest` are regular expressions for one character, such as "[A-Za-z]"; `rest`
    must take digits and the underscore. `reserved` is one for whole names that would be misread,
    matched in any letter case. Control characters are never allowed.
    """

    format: str
    first: str
    rest: str
    reserved: str = "(?!)"
    max_bytes: int = MAX_NAME_BYTES

    def checker(self) -> Callable[[str], bool]:
        """A test of whether a name can be written as it is."""
        pattern = rf"(?!(?i:{self.reserved})\Z)(?:{self.first})(?:{self.rest})*"
        matches, max_bytes = re.compile(pattern).fullmatch, self.max_bytes

        def holds(name: str) -> bool:
            if not (name.isprintable() and matches(name)):
                return False
            if name.isascii():
                return len(name) <= max_bytes
            return len(name.encode()) <= max_bytes and plain_text(name) == name

        return holds


def row_names(model: Model) -> list[str]:
    """Each row's name, with R1, R2... where it has none."""
    return _filled(model.row_names, model.num_rows, default_row_name)


def column_names(model: Model) -> list[str]:
    """Each column's name, with C1, C2... where it has none."""
    return _filled(model.column_names, model.num_columns, default_column_name)


def _filled(names: Sequence[str], count: int, default: Callable[[int], str]) -> list[str]:
    given = names if len(names) else [""] * count
    return [name or default(index) for index, name in enumerate(given)]


def writable_names(
    names: Sequence[str],
    rules: NameRules,
    kind: str,
    warn: Callable[[str, int], None],
    taken: Iterable[str] = (),
) -> list[str]:
    """Distinct names that obey the rules and avoid `taken`, with one warning for all changes.

    Good names are kept. `kind` is "row", "column" or the like; its initial starts a name that
    needs a new start.
    """
    holds = rules.checker()
    used = set(taken)
    unfit = []
    for place, name in enumerate(names):
        if name not in used and holds(name):
            used.add(name)
        else:
            unfit.append(place)
    written = list(names)
    for place in unfit:
        written[place] = _substitute(names[place], kind[0].upper(), place, rules, holds, used)
        used.add(written[place])
    if unfit:
        changes = [f"{quoted(names[at])} as {quoted(written[at])}" for at in unfit[:_EXAMPLES]]
        rest = f", and {len(unfit) - _EXAMPLES} more" if len(unfit) > _EXAMPLES else ""
        count = f"{len(unfit)} {kind} name{'s' * (len(unfit) > 1)}"
        warn(f"{rules.format} cannot hold {count}; wrote {', '.join(changes)}{rest}", 0)
    return written


def _substitute(
    name: str,
    initial: str,
    place: int,
    rules: NameRules,
    holds: Callable[[str], bool],
    used: set[str],
) -> str:
    """The closest free name: underscores for bad characters, then an initial or a number."""
    stem = re.sub(rf"(?!{rules.rest}).", "_", printable(plain_text(name)))
    if stem not in used and holds(stem):
        return stem
    stem = stem.encode()[: max(0, rules.max_bytes - _SUFFIX_BYTES)].decode(errors="ignore")
    number = place + 1
    for candidate in (f"{initial}_{stem}", f"{stem}_{number}", f"{initial}_{stem}_{number}"):
        if stem and candidate not in used and holds(candidate):
            return candidate
    while f"{initial}{number}" in used:
        number += len(used)
    return f"{initial}{number}"


def comment_text(text: str) -> str:
    """Text that stays inside a comment or a title: one line, with no comment marks."""
    return printable(plain_text(text)).replace("*/", "* /").replace("/*", "/ *")
