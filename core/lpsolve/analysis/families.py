"""Names that differ only in their indices, such as cover[mon] and cover[tue], form a family."""

from __future__ import annotations

import re

_INDEXED = (
    (re.compile(r"([^\[(]+)\[.*\]"), "[*]"),
    (re.compile(r"([^\[(]+)\(.*\)"), "(*)"),
    (re.compile(r"(.*?\D)\d[\d_.,]*"), "*"),
)


def family_of(name: str) -> str:
    """A pattern for the name and its kin, as `relax` takes it; or the name, if it has no index."""
    for pattern, wildcard in _INDEXED:
        if match := pattern.fullmatch(name):
            return match[1] + wildcard
    return name
