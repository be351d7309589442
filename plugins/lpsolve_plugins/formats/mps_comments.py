"""Comments in MPS. They start with $ or *, but so may names."""

from __future__ import annotations

import re
from collections.abc import Callable

from lpsolve.files.messages import quoted
from lpsolve_plugins.formats.mps_headers import SET_TYPE, Section

_MARK = re.compile(rb"\s[$*]")
_SENSE = re.compile(rb"^\*[ \t]*(?:obj)?sense[ \t:=]+max[a-z]*", re.IGNORECASE | re.MULTILINE)
_TITLE_BYTES = 4096
# Where the three names of a fixed card start, and how many of a card's words may be new names.
_NAME_STARTS = (4, 14, 39)
_NAME_WIDTH = 8
_NEW_WORDS = {Section.ROWS: 2, Section.USERCUTS: 2, Section.LAZYCONS: 2, Section.BOUNDS: 2}
_SET_WORDS = 3


def may_have_comments(data: bytes) -> bool:
    """Whether any data card could end in a comment."""
    # A single byte is found much faster than a pair, and the last mark is usually in the title.
    ends = {mark: data.rfind(mark) + 1 for mark in (b"$", b"*")}
    return any(
        data.find(blank + mark, 0, end) >= 0
        for mark, end in ends.items()
        for blank in (b" ", b"\t")
    )


def comment_start(card: bytes, section: int, free: bool, is_known: Callable[[str], bool]) -> int:
    """The offset of the blank before a data card's comment, or else the card's length.

    A word that starts with a mark is a name where the card brings in a new one, or if it is known.
    """
    starts_set = section == Section.SOS and re.match(rf"\s+{SET_TYPE}\s".encode(), card)
    for mark in _MARK.finditer(card):
        blank = mark.start()
        if free or b"\t" in card[:blank].rstrip():
            new_words = _SET_WORDS if starts_set else _NEW_WORDS.get(Section(section), 1)
            is_new = len(card[:blank].split()) < new_words
            names = card[blank:].split()[:1]
        else:
            end = _NAME_STARTS[bool(starts_set)] + _NAME_WIDTH
            is_new = len(_text(card[:blank])) + 1 < end
            if section < Section.COLUMNS and blank > _NAME_STARTS[0]:
                # A row's name ends its card, so text that runs on past the field is a comment.
                is_new = is_new and _text(card)[end:].lstrip()[:1] in ("", "$", "*")
            names = _fields_at(card, blank + 1)
        if not (is_new or any(is_known(_text(name)) for name in names)):
            return blank
    return len(card)


def _fields_at(card: bytes, offset: int) -> list[bytes]:
    """The name field of a fixed card that an offset lies in, whole and up to a later mark.

    Its columns are counted in bytes or in characters; see `Cards.split`.
    """
    text, place = _text(card), len(_text(card[:offset]))
    fields = [card[at : at + _NAME_WIDTH] for at in _NAME_STARTS if 0 <= offset - at < _NAME_WIDTH]
    fields += [
        text[at : at + _NAME_WIDTH].encode() for at in _NAME_STARTS if 0 <= place - at < _NAME_WIDTH
    ]
    cut = [_MARK.split(field)[0] for field in fields] if place in _NAME_STARTS else []
    return [name.rstrip() for name in fields + cut]


def _text(data: bytes) -> str:
    return data.decode(errors="replace")


def without_comment(text: str, is_name: bool = False) -> str:
    """For what follows a section's name. If that is a name, a mark may be its first letter."""
    return re.sub(r"^[$*](?:\s.*|$)|\s+[$*].*" if is_name else r"(?:^|\s+)[$*].*", "", text)


def warn_of_sense(data: bytes, warn: Callable[[str, int], None]) -> None:
    """For a file without OBJSENSE. PuLP says only in a comment that it wants a maximum."""
    if found := _SENSE.search(data, 0, _TITLE_BYTES):
        cause = f"{quoted(found[0].decode())} is only a comment, so the file asks for a minimum"
        warn(f"{cause}; -max maximises", data.count(b"\n", 0, found.start()) + 1)
