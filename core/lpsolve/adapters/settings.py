"""Turns the settings that modelling libraries have in common into `Options`."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from lpsolve.options import Options


def options_for(flags: str, **fields: Any) -> Options:
    """The best settings that we know, changed by lp_solve's flags and then by the fields given."""
    given = {field: value for field, value in fields.items() if value is not None}
    return replace(Options.from_flags(f"--fast {flags}"), **given)
