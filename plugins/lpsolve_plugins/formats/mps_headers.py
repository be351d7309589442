"""The parts of an MPS file that come once or seldom: section headers, and the SOS section."""

from __future__ import annotations

import enum
import math
import re
from collections.abc import Callable

from lpsolve import ParseError
from lpsolve.files.messages import quoted
from lpsolve.files.sos import MAX_COUNT, SosDraft


class Section(enum.IntEnum):
    NAME = enum.auto()
    OBJSENSE = enum.auto()
    OBJNAME = enum.auto()
    ROWS = enum.auto()
    USERCUTS = enum.auto()
    LAZYCONS = enum.auto()
    COLUMNS = enum.auto()
    RHS = enum.auto()
    RANGES = enum.auto()
    BOUNDS = enum.auto()
    SOS = enum.auto()
    INDICATORS = enum.auto()
    ENDATA = enum.auto()


_SYNONYMS = {"OBJSENS": "OBJSENSE", "OBJSENCE": "OBJSENSE", "SETS": "SOS"}
_UNSUPPORTED = {
    **dict.fromkeys(("QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX"), "quadratic terms"),
    "CSECTION": "cones",
    "GENCONS": "general constraints",
    "PWLOBJ": "piecewise linear costs",
}
SET_TYPE = r"[Ss][0-9]{1,9}"
SENSES = {
    **dict.fromkeys(("MAX", "MAXIMIZE", "MAXIMISE"), True),
    **dict.fromkeys(("MIN", "MINIMIZE", "MINIMISE"), False),
}


def section_named(word: str) -> Section:
    name = _SYNONYMS.get(word.upper(), word.upper())
    if name in _UNSUPPORTED:
        raise ParseError(f"the section {name} holds {_UNSUPPORTED[name]}, which are not supported")
    if name not in Section.__members__:
        hint = "only a section's name starts in column 1; a data line starts with a blank"
        raise ParseError(f"{quoted(word)} is not a section of an MPS file", hint=hint)
    return Section[name]


class SosSection:
    """Reads a set's card, `S2 case name priority`, and its members', `case column weight`.

    Other solvers leave out the case, the priority or the weight, or write `column:weight`.
    """

    def __init__(self, find_column: Callable[[str], int], warn: Callable[[str, int], None]) -> None:
        self.drafts: list[SosDraft] = []
        self._find_column = find_column
        self._warn = warn

    def read_card(self, words: list[str], line: int) -> None:
        if ":" in words[-1] and self._find_column(words[-1]) < 0:
            name, _, number = words[-1].rpartition(":")
            if _number(number) is not None:
                words = [*words[:-1], name, number]
        if len(words) > 4:
            raise ParseError("a line of the SOS section has at most four fields")
        value = _number(words[-1]) if len(words) > 1 else None
        names = words if value is None else words[:-1]
        is_member = len(names) <= 2 and self._find_column(names[-1]) >= 0
        if re.fullmatch(SET_TYPE, words[0]) and not (is_member and self.drafts):
            self._start_set(int(words[0][1:]), names[1:], value)
        elif not self.drafts:
            raise ParseError("a set must start with its type, such as S1 or S2")
        elif len(names) > 2:
            raise ParseError(f"{quoted(words[-1])} is not a weight")
        elif value is not None and not is_member and self._find_column(words[-1]) >= 0:
            self._add_member(words[-1], None, line)
        else:
            self._add_member(names[-1], value, line)

    def _start_set(self, order: int, names: list[str], priority: float | None) -> None:
        if order < 1:
            raise ParseError("the type of a set must be at least 1")
        if len(names) > 2 or abs(priority or 0) > MAX_COUNT:
            raise ParseError(f"the priority of a set must be a number up to {MAX_COUNT}")
        place = len(self.drafts) + 1
        name = names[-1] if names and names != ["SOS"] else f"SOS{place}"
        self.drafts.append(SosDraft(name, order, place if priority is None else int(priority)))

    def _add_member(self, name: str, weight: float | None, line: int) -> None:
        column = self._find_column(name)
        weights = self.drafts[-1].weights
        if column < 0:
            raise ParseError(f"the set names the unknown column {quoted(name)}")
        if column in weights:
            self._warn(f"{quoted(name)} is in the set already; ignored", line)
        else:
            weights[column] = len(weights) + 1.0 if weight is None else weight


def _number(word: str) -> float | None:
    try:
        value = float(word.lower().replace("d", "e"))
    except ValueError:
        return None
    return value if math.isfinite(value) and word.isascii() and "_" not in word else None
