"""The base class of presets."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, ClassVar

from lpsolve.options import Options
from lpsolve.parameters import Value


class Preset:
    """A named choice of settings, for `Options.from_preset`."""

    fields: ClassVar[Mapping[str, Any]] = {}  # of `Options`, which may include `parameters`

    def options(self) -> Options:
        return Options(**self.fields)


class Tuning(Preset):
    """The preset named "fast". It also makes the choices for which the core would name plugins."""

    # While `Options.tuned` is set: values for the parameters that the user leaves alone, and
    # those of the passes in `fields` that run on an LP.
    parameter_values: ClassVar[Mapping[str, Value]]
    lp_passes: ClassVar[tuple[str, ...]]
    # Always: the fields of `Options` for a search that a search starts, and the scaling rule for
    # an answer that has failed the check.
    nested_fields: ClassVar[Mapping[str, Any]]
    thorough_scaling: ClassVar[str]
