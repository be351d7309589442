"""The words that open a section, in all their spellings."""

from __future__ import annotations

import enum
import re


class Section(enum.Enum):
    """Each value is the pattern of a heading. The first that matches counts."""

    UNSUPPORTED = r"general +constraints?|gen(?:eral)?constrs?|pwl(?:obj)?|multi-objectives?"
    MINIMIZE = r"min(?:imi[sz]e|imum)?"
    MAXIMIZE = r"max(?:imi[sz]e|imum)?"
    CONSTRAINTS = r"subject\s+to|such\s+that|s\.t\.?|st\.?"
    LAZY = r"lazy +constraints(?: +-?[123](?= *[\n\\]))?"  # Gurobi adds how lazy they are
    USER_CUTS = r"user +cuts"
    BOUNDS = r"bounds?"
    GENERALS = r"generals?|gen|integers?|int"
    BINARIES = r"binary|binaries|bin"
    SEMICONTINUOUS = r"semi[- ]?continuous|semis?"
    SOS = r"sos"
    END = r"end"


SENSES = (Section.MINIMIZE, Section.MAXIMIZE)
ROW_SECTIONS = (Section.CONSTRAINTS, Section.LAZY, Section.USER_CUTS)
ANY_HEADING = "|".join(section.value for section in Section)

_NAMED_HEADINGS = "|".join(f"(?P<{section.name}>{section.value})" for section in Section)
_HEADING = re.compile(rf"(?:{_NAMED_HEADINGS})(?=[\s\\]|\Z)".encode(), re.IGNORECASE)
# What follows a variable, and never a heading whose section starts with a name.
_AFTER_VARIABLE = re.compile(rb"[ \t]*(?:[<>=]|free[ \t]*(?:\n|\\))", re.IGNORECASE)
_SIGN = re.compile(rb"[ \t]*[-+]")
_MAY_START_WITH_SIGN = (*SENSES, *ROW_SECTIONS, Section.BOUNDS)
_MODEL_NAME = re.compile(rb"^\\\*? ?Problem(?: name)?: *(.*?)(?:\*\\)?$", re.MULTILINE)
_TITLE_BYTES = 2048


def heading_at(data: bytes, offset: int) -> tuple[Section, int] | None:
    """The section whose heading starts at `offset`, and where that heading ends."""
    match = _HEADING.match(data, offset)
    if match is None or _AFTER_VARIABLE.match(data, match.end()):
        return None
    section = Section[str(match.lastgroup)]
    if section not in _MAY_START_WITH_SIGN and _SIGN.match(data, match.end()):
        return None
    return section, match.end()


def model_name(data: bytes) -> str:
    """The format has no statement for it, but CPLEX and GLPK put it in an opening comment."""
    match = _MODEL_NAME.search(data, 0, _TITLE_BYTES)
    return match[1].decode(errors="ignore").strip() if match else ""
